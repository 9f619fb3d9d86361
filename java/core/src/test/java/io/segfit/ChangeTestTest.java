package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChangeTestTest {
    private static final Model LL = Model.of("LL");

    @Test
    void mildlyOverdispersedCountsAreRejectedAtTheStatedRate() {
        Random random = new Random(1);
        double[] x = IntStream.range(0, 16).asDoubleStream().toArray();
        int rejected = 0;
        for (int c = 0; c < 300; c++) {
            double[] y = Arrays.stream(x)
                    .map(at -> Math.rint(200 + 20 * random.nextGaussian()))
                    .toArray();
            Curve curve = Curve.of(x, y);
            Fit fit = NATIVE.fit(LL.withFamily(Family.POISSON), curve);
            rejected += ChangeTest.create()
                                    .withReplicates(19)
                                    .withSeed(c)
                                    .test(NATIVE, fit, curve)
                                    .pValue()
                            <= 0.05
                    ? 1
                    : 0;
        }
        // Three standard deviations about 15.
        assertThat(rejected).isBetween(4, 26);
    }

    @Test
    void correlationIsNoticedOnMostShortCurvesAndSeldomInvented() {
        assertThat(calledCorrelated(0.6)).isGreaterThan(320);
        assertThat(calledCorrelated(0)).isLessThan(33);
    }

    @Test
    void aTestWithinALimitIsFinishedOrAbandoned() {
        Curve curve = Data.noise(300, 1).curve();
        Fit fit = NATIVE.fit(LL, curve);
        ChangeTest brief = ChangeTest.create().withReplicates(19);
        ChangeTest endless = brief.withReplicates(10_000_000);
        assertThat(NATIVE.within(Duration.ofMillis(20), timed -> endless.test(timed, fit, curve)))
                .isEmpty();
        assertThat(NATIVE.within(Duration.ofDays(1), timed -> brief.test(timed, fit, curve)))
                .contains(brief.test(NATIVE, fit, curve));
    }

    /** Of 400 curves with 45 points. */
    private static long calledCorrelated(double rho) {
        return IntStream.range(0, 400)
                .mapToObj(seed -> {
                    Data data = Data.noise(45, seed * 7919L);
                    IntStream.range(1, 45).forEach(i -> data.y()[i] += rho * data.y()[i - 1]);
                    return data.curve();
                })
                .filter(curve -> NATIVE.fit(LL, curve).isAutocorrelated(curve))
                .count();
    }
}
