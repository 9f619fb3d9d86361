package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

class BayesianTest {
    private static final Model BAYES = Model.of(Method.BAYES);

    @Property(seed = "1", tries = 400, shrinking = ShrinkingMode.OFF)
    void theEnginesAgree(
            @ForAll @IntRange(min = 9, max = 70) int n, @ForAll Grid grid, @ForAll Signal signal, @ForAll long seed) {
        Curve plain = Data.of(n, grid, signal, seed).curve();
        Curve curve = seed % 3 == 0
                ? plain.withWeights(new Random(seed).doubles(n, 1, 9).toArray())
                : plain;
        Engines.assertAllAgree(Model.of(Method.MMP), curve);
        Engines.assertAllAgree(BAYES, curve);
        if (Engines.NATIVE.fit(BAYES, curve).isOk()) {
            Posterior actual = Engines.NATIVE.fit(BAYES, curve).posterior().orElseThrow();
            Posterior expected = Engines.REFERENCE.fit(BAYES, curve).posterior().orElseThrow();
            assertThat(actual.modeProbability()).isCloseTo(expected.modeProbability(), withinPercentage(1e-3));
            assertThat(actual.length().mean()).isCloseTo(expected.length().mean(), withinPercentage(1e-3));
            assertThat(actual.changePoints().get(0).interval(0.9))
                    .isEqualTo(expected.changePoints().get(0).interval(0.9));
        }
    }

    @Example
    void theLawsAreConsistent() {
        Posterior posterior = Engines.NATIVE
                .fit(BAYES, Data.of(90, Grid.IRREGULAR, Signal.CLEAR, 1).curve())
                .posterior()
                .orElseThrow();
        Law first = posterior.changePoints().get(0);
        assertThat(posterior.length().mean())
                .isCloseTo(posterior.changePoints().get(1).mean() - first.mean(), within(1e-12));
        Interval interval = first.interval(0.8);
        assertThat(IntStream.range(0, first.values().length)
                        .filter(i -> interval.contains(first.values()[i]))
                        .mapToDouble(i -> first.probabilities()[i])
                        .sum())
                .isBetween(0.8, 0.99);
    }

    @Example
    void theDefaultPriorDoesNotDependOnUnits() {
        Data data = Data.trapezoid(60, 1);
        Fit plain = Engines.NATIVE.fit(Model.of(Method.MMP), data.curve());
        Fit scaled = Engines.NATIVE.fit(
                Model.of(Method.MMP), data.map(x -> x, y -> y * 1e-6).curve());
        assertThat(scaled.breaks()).isEqualTo(plain.breaks());
        assertThat(scaled.pieces().get(0).variance() * 1e12)
                .isCloseTo(plain.pieces().get(0).variance(), withinPercentage(1e-7));
    }

    /** The paper's Table 1: means and root mean squared errors of the two variances and the two change points. */
    @Example
    void tableOneIsReproduced() {
        List<Model> models = List.of(
                Model.of("LLL").withJoin(Join.FREE),
                Model.of("LLL"),
                Model.of(Method.MMP).withPriors(Prior.gamma(12, 40), Prior.gamma(12, 80)));
        double[][] means = {{1.465, 4.715, 1.008, 4.911}, {1.622, 4.832, 1.005, 4.997}, {2.590, 5.629, 1.054, 4.864}};
        double[][] errors = {{0.778, 1.149, 0.158, 0.178}, {0.702, 1.106, 0.068, 0.069}, {0.650, 0.935, 0.153, 0.197}};
        double[] truth = {2, 5, 1, 5};
        for (int m = 0; m < models.size(); m++) {
            FitBatch fits =
                    Engines.NATIVE.fitAll(models.get(m), Simulation.trapezoid().batch(2000, 60, 1));
            for (int p = 0; p < truth.length; p++) {
                int index = p;
                double[] values = IntStream.range(0, fits.size())
                        .mapToDouble(c -> index < 2 ? fits.variance(c, index) : fits.changePoint(c, index - 2))
                        .toArray();
                assertThat(Arrays.stream(values).average().orElseThrow()).isCloseTo(means[m][p], withinPercentage(5));
                assertThat(Math.sqrt(Arrays.stream(values)
                                .map(v -> Math.pow(v - truth[index], 2))
                                .average()
                                .orElseThrow()))
                        .isCloseTo(errors[m][p], withinPercentage(15));
            }
        }
    }
}
