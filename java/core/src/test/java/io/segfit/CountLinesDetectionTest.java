package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.BicDetector.Criterion;
import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.Counts;
import io.segfit.internal.methods.counts.FreeLineBound;
import io.segfit.internal.model.Noise;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bends in counts, and counts that vary more than their family allows. */
class CountLinesDetectionTest {
    private static final Fitter FITTER = Fitter.builder().threads(1).build();

    @AfterAll
    static void close() {
        FITTER.close();
    }

    @ParameterizedTest
    @CsvSource({"POISSON, 1000, 1", "POISSON, 0.4, 1", "POISSON, 2, 300", "BINOMIAL, 0.3, 1", "BINOMIAL, 0.95, 60"})
    void theBoundLiesJustAboveTheBestFreeLines(Family family, double rate, int largest) {
        for (int seed = 0; seed < 3; seed++) {
            Curve curve = counts(seed, family, 30, largest, 1, i -> i < 12 ? rate : rate / 2);
            double[][] bounds = new double[1][];
            TaskGroup.runHere(tasks -> bounds[0] = FreeLineBound.of(
                    Noise.of(family), new SortedCurve(curve.points(), 0), 6, 5, new Deadline(tasks, 0)));
            for (int changes = 0; changes <= 3; changes++) {
                Model free = BicDetector.of("L")
                        .withFamily(family)
                        .withJoin(Join.FREE)
                        .model(changes);
                double best = FITTER.fit(free, curve).logLikelihood();
                assertThat(bounds[0][changes]).isBetween(best - 1e-6, best + (rate * largest > 10 ? 0.5 : 5));
            }
            assertThat(bounds[0][6]).isEqualTo(Double.NEGATIVE_INFINITY);
        }
    }

    @ParameterizedTest
    @CsvSource({"POISSON, 1", "POISSON, 6", "BINOMIAL, 4"})
    void theWinnerIsTheBestOfAllNumbersAtItsOwnDispersion(Family family, double inflation) {
        Curve curve = counts(3, family, 36, 3000, inflation, i -> 0.2 * Math.exp(0.04 * Math.abs(i - 20)));
        BicDetector detector = BicDetector.of("L").withFamily(family);
        Detection<List<Criterion>> found = detector.detect(FITTER, curve);
        assertThat(found.fit().changePoints()).hasSize(1);
        assertThat(found.fit().changePoints()[0]).isCloseTo(20, within(2.0));
        assertThat(found.fit().isExact()).isTrue();
        assertThat(found.evidence()).hasSize(6).anyMatch(Criterion::bound);
        double dispersion = Math.max(1, found.fit().dispersion().orElseThrow());
        for (Criterion row : found.evidence()) {
            double value = -2 * FITTER.fit(detector.model(row.changes()), curve).logLikelihood() / dispersion
                    + 1.5 * (2 + 2 * row.changes()) * Math.log(36);
            assertThat(row.value())
                    .isBetween(row.bound() ? found.evidence().get(1).value() : value - 1e-6, value + 1e-6);
        }
    }

    @Test
    void overdispersionBreedsNoSteps() {
        BicDetector steps = BicDetector.of("C").withFamily(Family.POISSON);
        for (BicDetector detector : List.of(steps, steps.withAnyNumberOfChanges())) {
            assertThat(IntStream.range(0, 100)
                            .mapToObj(seed -> counts(seed, Family.POISSON, 200, 20, 6, i -> 5))
                            .filter(curve ->
                                    detector.detect(FITTER, curve).fit().breaks().length > 0))
                    .hasSizeLessThanOrEqualTo(3);
        }
    }

    @ParameterizedTest
    @CsvSource({"POISSON, C", "BINOMIAL, C", "POISSON, L"})
    void noiseThatIsAShareOfTheRateBreedsNoChangesAndHidesNone(Family family, String shape) {
        BicDetector detector = BicDetector.of(shape).withFamily(family).withMaxChanges(2);
        int right = 0;
        for (int seed = 0; seed < 20; seed++) {
            UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create((long) seed);
            int changes = seed % 2;
            double[] x = IntStream.range(0, 80).asDoubleStream().toArray();
            double[] sizes = random.doubles(80, 5, 12)
                    .map(log -> Math.rint(Math.exp(log)))
                    .toArray();
            double[] y = IntStream.range(0, 80)
                    .mapToDouble(i -> {
                        double rise = i < 40 ? 0 : shape.equals("C") ? 0.4 : 0.03 * (i - 40);
                        double rate = 0.1 * Math.exp(changes * rise) * random.nextDouble(0.7, 1.3);
                        return Counts.draw(random, family, sizes[i], sizes[i] * rate, 1);
                    })
                    .toArray();
            Detection<List<Criterion>> found =
                    detector.detect(FITTER, Curve.of(x, y).withWeights(sizes));
            right += found.fit().breaks().length == changes ? 1 : 0;
            Criterion least = Collections.min(found.evidence(), Comparator.comparingDouble(Criterion::value));
            assertThat(least.changes()).isEqualTo(found.fit().breaks().length);
            assertThat(least.logLikelihood()).isCloseTo(found.fit().logLikelihood(), within(1e-6));
        }
        assertThat(right).isGreaterThanOrEqualTo(18);
    }

    @Test
    void largeStepsDoNotPassForDispersion() {
        Curve curve = counts(1, Family.POISSON, 60, 1, 1, i -> i >= 50 ? 130 : i / 5 % 2 == 0 ? 5000 : 50);
        BicDetector detector = BicDetector.of("C").withFamily(Family.POISSON).withAnyNumberOfChanges();
        assertThat(detector.detect(FITTER, curve).fit().breaks())
                .containsExactly(5, 10, 15, 20, 25, 30, 35, 40, 45, 50);
    }

    /** With exposures or trials from 1 to the largest. */
    private static Curve counts(
            int seed, Family family, int n, int largest, double inflation, IntToDoubleFunction rate) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create((long) seed);
        double[] sizes = IntStream.range(0, n)
                .mapToDouble(i -> 1 + random.nextInt(largest))
                .toArray();
        double[] y = IntStream.range(0, n)
                .mapToDouble(i -> Counts.draw(random, family, sizes[i], sizes[i] * rate.applyAsDouble(i), inflation))
                .toArray();
        return Curve.of(IntStream.range(0, n).asDoubleStream().toArray(), y).withWeights(sizes);
    }
}
