package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.DifferenceDetector.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DifferenceDetectorTest {
    private static final DifferenceDetector TRACED = DifferenceDetector.create().withTraces(true);

    @AutoClose
    private final Fitter fitter = Fitter.create();

    @Test
    void anInterceptIsMinusTheErrorOfPrediction() {
        Random random = new Random(1);
        double[] x = random.doubles(30).sorted().toArray();
        double[] y = random.doubles(30).toArray();
        double[] z = random.doubles(30).toArray();
        List<Trace> traces = TRACED.detect(fitter, Curve.of(x, y).withCovariate("z", z))
                .evidence()
                .traces();
        assertThat(traces.get(3).interceptAscending()).isNaN();
        for (int k = 4; k < x.length; k++) {
            Curve earlier = Curve.of(Arrays.copyOf(x, k), Arrays.copyOf(y, k)).withCovariate("z", Arrays.copyOf(z, k));
            Fit fit = fitter.fit(Model.of("L"), earlier);
            double predicted = fit.predict(x[k]) + fit.covariateCoefficients()[0] * z[k];
            assertThat(traces.get(k).interceptAscending()).isCloseTo(predicted - y[k], within(1e-9));
        }
    }

    @Test
    void everyPrefixIsTestedWithMidRanks() {
        double[] x = IntStream.range(0, 40).asDoubleStream().toArray();
        // The first intercepts are all zero, and tie.
        double[] y = Arrays.stream(x).map(t -> t < 12 ? t : t + Math.sin(t * t)).toArray();
        List<Trace> traces = TRACED.detect(fitter, Curve.of(x, y)).evidence().traces();
        assertThat(traces.get(11).pAscending()).isEqualTo(1);
        for (int k = 12; k < x.length; k++) {
            double[] prefix = traces.subList(4, k + 1).stream()
                    .mapToDouble(Trace::interceptAscending)
                    .toArray();
            assertThat(traces.get(k).pAscending()).isCloseTo(bartels(prefix), within(1e-12));
        }
    }

    @Test
    void theMarksAreWherePStaysBelowTheLevel() {
        Simulation hinge =
                Simulation.of(new double[] {0, 5, 10}, new double[][] {{2, 0}, {-23, 5}}, new double[] {1, 1});
        int crossed = 0;
        for (var found : TRACED.detectAll(fitter, hinge.batch(100, 80, 3))) {
            List<Trace> traces = found.evidence().traces();
            int up = traces.size() - 1;
            while (traces.get(up - 1).pAscending() < 0.05) {
                up--;
            }
            int down = 0;
            while (traces.get(down + 1).pDescending() < 0.05) {
                down++;
            }
            if (up >= down) {
                crossed++;
                assertThat(found.fit().breaks()[0]).isEqualTo((up + down) / 2 + 1);
                assertThat(found.evidence().brackets().get(0))
                        .isEqualTo(new DifferenceDetector.Bracket(
                                traces.get(down).position(), traces.get(up).position(), true));
            }
        }
        assertThat(crossed).isGreaterThan(80);
    }

    @Test
    void findsSeveralChanges() {
        Simulation zigzag = Simulation.of(
                new double[] {0, 5, 12, 20}, new double[][] {{5, -2}, {-10, 1}, {26, -2}}, new double[] {0.2, 0.2, 0.2
                });
        long right = DifferenceDetector.create().detectAll(fitter, zigzag.batch(100, 100, 1)).stream()
                .map(found -> found.fit().changePoints())
                .filter(at -> at.length == 2 && Math.abs(at[0] - 5) < 1.5 && Math.abs(at[1] - 12) < 1.5)
                .count();
        assertThat(right).isGreaterThan(75);
    }

    private static double bartels(double[] values) {
        int n = values.length;
        double[] ranks = Arrays.stream(values)
                .map(v -> Arrays.stream(values)
                        .map(other -> Math.signum(v - other) / 2)
                        .sum())
                .toArray();
        double steps = IntStream.range(1, n)
                .mapToDouble(t -> Math.pow(ranks[t] - ranks[t - 1], 2))
                .sum();
        double ratio = steps / Arrays.stream(ranks).map(r -> r * r).sum();
        return 2 * NormalDistribution.of(0, 2 * Math.sqrt(5.0 / (5 * n + 7))).survivalProbability(Math.abs(ratio - 2));
    }
}
