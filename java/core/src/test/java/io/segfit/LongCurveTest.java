package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From 65,536 points on the search bounds its boxes twice. It is held here to scans that dismiss nothing. */
class LongCurveTest {
    private static final int DISTINCT = 128;

    /** Under a common variance, points that share an x act as their mean, so a short curve has the same best pair. */
    @ParameterizedTest
    @CsvSource({"65536, LLL, CONTINUOUS, 1", "65664, LCL, CONTINUOUS, 1", "65536, LLL, CONTINUOUS, 0"})
    void everyPairOfATiedCurveIsBeaten(int n, String segments, Join join, double signal) {
        int ties = n / DISTINCT;
        Data data = trapezoid(n, i -> 6.0 * Math.floorDiv(i, ties) / DISTINCT, signal);
        double[] x = new double[DISTINCT];
        double[] means = new double[DISTINCT];
        for (int i = 0; i < n; i++) {
            x[i / ties] = data.x()[i];
            means[i / ties] += data.y()[i] / ties;
        }
        Model model = Model.of(segments).withJoin(join).withVariance(Variance.COMMON);
        Fit expected = Engines.REFERENCE.fit(model.withMinPoints(5), Curve.of(x, means));
        Fit fit = Engines.NATIVE.fit(model.withMinPoints(5 * ties), data.curve());
        assertThat(fit.isExact()).isTrue();
        assertThat(fit.changePoints()).containsExactly(expected.changePoints());
    }

    /** The nearest rivals of the best pair are those that a bound with too small a margin would prefer. */
    @ParameterizedTest
    @CsvSource({
        "65536, LLL, CONTINUOUS, ENDS, 1",
        "65536, LLL, CONTINUOUS, COMMON, 0.1",
        "70001, LQL, CONTINUOUS, SEPARATE, 0.3",
        "100000, LCL, FREE, SEPARATE, 0.1"
    })
    void noPairNearTheAnswerBeatsIt(int n, String segments, Join join, Variance variance, double signal) {
        Data data = trapezoid(n, i -> 6.0 * i / n, signal);
        Model model = Model.of(segments).withJoin(join).withVariance(variance);
        Fit fit = Engines.NATIVE.fit(model, data.curve());
        double[] found = fit.changePoints();
        double reach = 8 * 6.0 / n;
        Fit scanned = Engines.REFERENCE.fit(
                model.withRanges(
                        new Interval(found[0] - reach, found[0] + reach),
                        new Interval(found[1] - reach, found[1] + reach)),
                data.curve());
        Engines.EVERY_ISA.forEach(fitter -> Engines.assertIdentical(fitter.fit(model, data.curve()), fit));
        assertThat(fit.isExact()).isTrue();
        assertThat(fit.breaks()).containsExactly(scanned.breaks());
        assertThat(fit.logLikelihood()).isCloseTo(scanned.logLikelihood(), within(1e-10 * n));
    }

    /** Every point that the middle takes from the noiseless half gains more than any join can cost. */
    @Test
    void aStuckSensorIsCutWhereItSticks() {
        int n = 10_000;
        Data data = trapezoid(n, i -> 6.0 * i / n, 1);
        Arrays.fill(data.y(), n / 2, n, 17.3);
        Fit fit = Engines.NATIVE.fit(Model.of("LLL"), data.curve());
        assertThat(fit.isExact()).isTrue();
        assertThat(fit.breaks()).containsExactly(n / 2, n - 3);
    }

    private static Data trapezoid(int n, IntToDoubleFunction grid, double signal) {
        Random random = new Random(n);
        double[] x = new double[n];
        double[] y = new double[n];
        for (int i = 0; i < n; i++) {
            x[i] = grid.applyAsDouble(i);
            y[i] = signal * 20 * Math.min(Math.min(x[i], 1), 6 - x[i]) + random.nextGaussian();
        }
        return new Data(x, y);
    }
}
