package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TermsTest {
    private static final double[] X =
            IntStream.rangeClosed(1, 96).asDoubleStream().toArray();
    private static final double[] Y = noisy(X, 0.2, 1, x -> 20 + 0.1 * x - 0.25 * Math.max(x - 50, 0) + wave(x));
    private static final Model BEND = Model.of("LL");

    @Test
    void allTheHarmonicsOfWholeMonthsAreTheFactorOfMonths() {
        String[] months = Arrays.stream(X).mapToObj(x -> "m" + (int) x % 12).toArray(String[]::new);
        Curve waves = Curve.of(X, Y).withSeason(12, 9);
        Curve levels = Curve.of(X, Y).withFactor("month", months);
        assertThat(waves.covariateNames()).hasSize(11).endsWith("season_cos_5", "season_cos_6");
        assertThat(levels.covariateNames()).hasSize(11).startsWith("month=m1", "month=m10");
        assertThat(NATIVE.fit(BEND, waves).fittedValues(waves))
                .containsExactly(NATIVE.fit(BEND, levels).fittedValues(levels), within(1e-9));
        Engines.assertAllAgree(BEND, waves);
    }

    @Test
    void termsThatCannotBeFittedSayWhy() {
        assertThat(NATIVE.fit(BEND, Curve.of(X, Y).withSeason(1, 2)).message()).contains("no season can be seen");
        String[] each = Arrays.stream(X).mapToObj(String::valueOf).toArray(String[]::new);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Curve.of(X, Y).withFactor("row", each))
                .withMessageContaining("row has 96 levels");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CurveBatch.of(
                        List.of(Curve.of(X, Y).withSeason(12, 1), Curve.of(X, Y).withSeason(7, 1))))
                .withMessageContaining("another period");
    }

    /** Covariates that are zero at a place make the plain prediction there the seasonal one. */
    @ParameterizedTest
    @EnumSource(Log.class)
    void aPredictionAndItsIntervalIncludeTheSeason(Log log) {
        Curve seasonal = Curve.of(X, Y).withSeason(12, 2);
        Fit fit = NATIVE.fit(BEND.withLog(log), seasonal);
        for (int point : new int[] {2, 50, 92}) {
            Curve centred = Curve.of(X, Y);
            for (int c = 0; c < 4; c++) {
                int own = c;
                centred = centred.withCovariate(
                        "z" + c,
                        IntStream.range(0, X.length)
                                .mapToDouble(i -> seasonal.covariate(own, i) - seasonal.covariate(own, point))
                                .toArray());
            }
            Quantity expected =
                    Summary.of(NATIVE.fit(fit.model(), centred), centred, 0.9).prediction(X[point]);
            Quantity found = Summary.of(fit, seasonal, 0.9).prediction(X[point]);
            assertThat(figures(found)).containsExactly(figures(expected), within(1e-7));
            assertThat(found.estimate()).isCloseTo(fit.fittedValues(seasonal)[point], within(1e-9));
        }
        Fit detected = BicDetector.of("L").withLog(log).detect(NATIVE, seasonal).fit();
        assertThat(detected.predict(X[2])).isCloseTo(detected.fittedValues(seasonal)[2], within(1e-9));
    }

    @Test
    void aJumpBetweenConstantsIsADifferenceOfMeans() {
        Curve curve = Curve.of(Arrays.copyOf(X, 6), new double[] {1, 2, 3, 7, 9, 11});
        Fit fit = NATIVE.fit(Model.of("CC").withJoin(Join.FREE).withChangePoints(3), curve);
        assertThat(fit.breaks()).containsExactly(3);
        Summary summary = Summary.of(fit, curve, 0.95);
        assertThat(summary.jump(0).estimate()).isCloseTo(7, within(1e-12));
        assertThat(summary.jump(0).standardError()).isCloseTo(Math.sqrt(10.0 / 4 * 2 / 3), within(1e-12));
        assertThat(summary.slopeChange(0).estimate()).isZero();
    }

    @Test
    void anAverageOverARangeIsTheSteadyChangeBetweenItsEnds() {
        Curve curve = Curve.of(X, Y);
        Fit fit = NATIVE.fit(BEND.withLog(Log.Y), curve);
        Summary summary = Summary.of(fit, curve, 0.95);
        assertThat(summary.averagePercentChange(new Interval(36, 200), 12).estimate())
                .isCloseTo(100 * (Math.pow(fit.predict(96) / fit.predict(36), 12.0 / 60) - 1), within(1e-10));
        assertThat(figures(summary.averagePercentChange(new Interval(70, 90), 12)))
                .containsExactly(figures(summary.percentChange(1, 12)), within(1e-9));
        assertThat(summary.averagePercentChange(new Interval(100, 200), 1).estimate())
                .isNaN();
    }

    @Test
    void anyNumberOfStepsIsFoundUnderASeasonAndADriftingCovariate() {
        double[] x = IntStream.range(0, 600).asDoubleStream().toArray();
        double[] drift = noisy(x, 0.3, 2, at -> at / 60);
        double[] y = noisy(x, 0.3, 3, at -> 3 * Math.floor(at / 50) + 4 * wave(at) + 2 * drift[(int) at]);
        Fit fit = BicDetector.of("C")
                .withAnyNumberOfChanges()
                .detect(NATIVE, Curve.of(x, y).withCovariate("drift", drift).withSeason(12, 1))
                .fit();
        assertThat(fit.breaks())
                .containsExactly(IntStream.range(1, 12).map(c -> 50 * c).toArray());
        assertThat(fit.isExact()).isFalse();
    }

    private static double wave(double x) {
        return Math.sin(2 * Math.PI * x / 12 + 1);
    }

    private static double[] noisy(double[] x, double deviation, int seed, DoubleUnaryOperator signal) {
        Random random = new Random(seed);
        return Arrays.stream(x)
                .map(at -> signal.applyAsDouble(at) + deviation * random.nextGaussian())
                .toArray();
    }

    private static double[] figures(Quantity q) {
        return new double[] {
            q.estimate(), q.standardError(), q.interval().lower(), q.interval().upper()
        };
    }
}
