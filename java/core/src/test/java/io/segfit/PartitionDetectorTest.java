package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.PartitionPosterior.Point;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionDetectorTest {
    private static final double INTERCEPT = 0.5;
    private static final double SLOPE = -0.2;
    private static final double TAU = 2;
    private static final double GAMMA = 0.7;
    private static final double A = 0.3;

    @AutoClose
    private final Fitter fitter = Fitter.create();

    /** A jump of 1e9 under a firm prior spreads the sums so far that they must be taken in logarithms. */
    @ParameterizedTest
    @CsvSource({"0, 2.5", "3, 2.5", "1e9, 30"})
    void equalsTheEnumerationOfEveryPartition(double jump, double d) {
        int n = 11;
        Curve curve = jumping(n, jump, 1);
        double[] logs = new double[1 << (n - 1)];
        for (int mask = 0; mask < logs.length; mask++) {
            int[] cuts = cuts(mask, n);
            logs[mask] = LogBeta.value(2 + cuts.length - 2, 6 + n - (cuts.length - 1));
            for (int b = 1; b < cuts.length; b++) {
                logs[mask] += block(curve, cuts[b - 1], cuts[b], d)[0];
            }
        }
        double max = Arrays.stream(logs).max().orElseThrow();
        double total = Arrays.stream(logs).map(l -> Math.exp(l - max)).sum();
        double[] counts = new double[n];
        double[][] means = new double[4][n];
        int[] mode = {};
        for (int mask = 0; mask < logs.length; mask++) {
            double p = Math.exp(logs[mask] - max) / total;
            int[] cuts = cuts(mask, n);
            mode = logs[mask] == max ? Arrays.copyOfRange(cuts, 1, cuts.length - 1) : mode;
            counts[cuts.length - 2] += p;
            for (int b = 1; b < cuts.length; b++) {
                double[] block = block(curve, cuts[b - 1], cuts[b], d);
                means[0][cuts[b] - 1] += cuts[b] < n ? p : 0;
                for (int figure = 1; figure < 4; figure++) {
                    for (int i = cuts[b - 1]; i < cuts[b]; i++) {
                        means[figure][i] += p * block[figure];
                    }
                }
            }
        }
        var found = detector(d).detect(fitter, curve);
        PartitionPosterior posterior = found.evidence();
        assertThat(found.fit().breaks()).containsExactly(mode);
        assertThat(posterior.probability()).isCloseTo(1 / total, within(1e-10));
        assertThat(Arrays.copyOf(posterior.blockCounts(), n)).containsExactly(counts, within(1e-10));
        assertThat(each(posterior, Point::changeProbability)).containsExactly(means[0], within(1e-10));
        double error = 1e-10 * (1 + jump);
        assertThat(each(posterior, Point::intercept)).containsExactly(means[1], within(error));
        assertThat(each(posterior, Point::slope)).containsExactly(means[2], within(error));
        assertThat(each(posterior, Point::variance)).containsExactly(means[3], within(error * (1 + jump)));
        assertThat(posterior.pMean()).isCloseTo((2 + posterior.meanCount()) / (2 + 6 + n - 1), within(1e-10));
        assertThat(IntStream.range(0, 1000)
                        .mapToDouble(i -> posterior.pDensity((i + 0.5) / 1000))
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(1e-4));
    }

    @Test
    void theGibbsSamplerAgreesWithTheExactPosterior() {
        Curve curve = jumping(40, 1.5, 2);
        PartitionPosterior exact = detector(2.5).detect(fitter, curve).evidence();
        PartitionPosterior sampled =
                detector(2.5).withGibbsSampler(1).detect(fitter, curve).evidence();
        // Four standard errors of a share of 1,000 draws.
        double error = 4 * 0.5 / Math.sqrt(1000);
        assertThat(sampled.probability()).isCloseTo(exact.probability(), within(error));
        assertThat(Arrays.copyOf(sampled.blockCounts(), 40))
                .containsExactly(Arrays.copyOf(exact.blockCounts(), 40), within(error));
        assertThat(each(sampled, Point::changeProbability))
                .containsExactly(each(exact, Point::changeProbability), within(error));
        assertThat(each(sampled, Point::intercept)).containsExactly(each(exact, Point::intercept), within(1.5 * error));
    }

    @Test
    void theDefaultPriorHasNoUnitsAndThreadsChangeNothing() {
        double[] x = Simulation.trapezoid().x(600);
        double[] y = Simulation.trapezoid().y(x, 1, 0);
        PartitionPosterior plain =
                PartitionDetector.create().detect(fitter, Curve.of(x, y)).evidence();
        Curve rescaled = Curve.of(
                Arrays.stream(x).map(v -> 1e5 + 60 * v).toArray(),
                Arrays.stream(y).map(v -> 7 + v / 1000).toArray());
        PartitionPosterior other =
                PartitionDetector.create().detect(fitter, rescaled).evidence();
        assertThat(each(other, Point::changeProbability))
                .containsExactly(each(plain, Point::changeProbability), within(1e-8));
        assertThat(each(other, point -> point.slope() * 60_000))
                .containsExactly(each(plain, Point::slope), within(1e-6));
        assertThat(Arrays.stream(each(plain, Point::changeProbability)).sum())
                .isCloseTo(plain.meanCount(), within(1e-9));
        try (Fitter single = Fitter.builder().threads(1).build()) {
            assertThat(PartitionDetector.create()
                            .detect(single, Curve.of(x, y))
                            .evidence()
                            .points())
                    .isEqualTo(plain.points());
        }
    }

    @Test
    void aBlockOfOnePointIsRefittedAsAConstant() {
        double[] x = IntStream.range(0, 40).asDoubleStream().toArray();
        double[] y = new Random(1).doubles(40).toArray();
        y[20] = 1000;
        Fit fit = detector(2.5).detect(fitter, Curve.of(x, y)).fit();
        assertThat(fit.model().segments()).isEqualTo("LCL");
        assertThat(fit.predict(20)).isCloseTo(1000, within(1e-9));
    }

    private static PartitionDetector detector(double d) {
        return PartitionDetector.create()
                .withBlockPrior(INTERCEPT, SLOPE, TAU, GAMMA, A, d)
                .withChangePrior(2, 6);
    }

    private static Curve jumping(int n, double jump, long seed) {
        Random random = new Random(seed);
        double[] y = IntStream.range(0, n)
                .mapToDouble(i -> random.nextGaussian() / 2 + (i < n / 2 ? 0 : jump))
                .toArray();
        return Curve.of(random.doubles(n, -2, 2).toArray(), y)
                .withOrder(IntStream.range(0, n).asDoubleStream().toArray());
    }

    private static int[] cuts(int mask, int n) {
        return IntStream.rangeClosed(0, n)
                .filter(at -> at % n == 0 || (mask >> (at - 1) & 1) != 0)
                .toArray();
    }

    /** The log marginal and the means of intercept, slope and variance, from the paper's normal equations. */
    private static double[] block(Curve curve, int begin, int end, double d) {
        double s0 = 1 / (TAU * TAU) + (end - begin);
        double s1 = 0;
        double s2 = 1 / (GAMMA * GAMMA);
        double r0 = INTERCEPT / (TAU * TAU);
        double r1 = SLOPE / (GAMMA * GAMMA);
        for (int i = begin; i < end; i++) {
            s1 += curve.x(i);
            s2 += curve.x(i) * curve.x(i);
            r0 += curve.y(i);
            r1 += curve.x(i) * curve.y(i);
        }
        double determinant = s0 * s2 - s1 * s1;
        double intercept = (s2 * r0 - s1 * r1) / determinant;
        double slope = (s0 * r1 - s1 * r0) / determinant;
        double squares = A + Math.pow((intercept - INTERCEPT) / TAU, 2) + Math.pow((slope - SLOPE) / GAMMA, 2);
        for (int i = begin; i < end; i++) {
            squares += Math.pow(curve.y(i) - intercept - slope * curve.x(i), 2);
        }
        double freedom = d + end - begin;
        double log = d / 2 * Math.log(A)
                + LogGamma.value(freedom / 2)
                - LogGamma.value(d / 2)
                - Math.log(TAU * GAMMA * Math.sqrt(determinant))
                - freedom / 2 * Math.log(squares);
        return new double[] {log, intercept, slope, squares / (freedom - 2)};
    }

    private static double[] each(PartitionPosterior posterior, ToDoubleFunction<Point> figure) {
        return posterior.points().stream().mapToDouble(figure).toArray();
    }
}
