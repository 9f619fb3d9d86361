package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.BicDetector.Criterion;
import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** The pruned searches for many changes lose nothing. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class ChangeCountTest {
    @Property(seed = "1", tries = 500)
    void theChoiceIsThatOfTheReference(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        Random random = new Random(seed);
        Curve curve = weighSometimes(Data.of(12 + random.nextInt(14), grid, signal, seed), random);
        BicDetector detector = anyDetector(random).withMinPoints(3 + random.nextInt(2));
        var expected = detector.detect(Engines.REFERENCE, curve);
        var first = detector.detect(Engines.EVERY_ISA.get(0), curve);
        assertThat(first.status()).isEqualTo(expected.status());
        if (expected.isOk()) {
            Engines.assertClose(first.fit(), expected.fit(), curve);
            assertThat(first.fit().isExact()).isTrue();
            assertThat(first.evidence()).hasSameSizeAs(expected.evidence());
            for (Criterion row : expected.evidence()) {
                assertBoundsOrEquals(first.evidence().get(row.changes()), row.logLikelihood());
            }
            Engines.EVERY_ISA.forEach(other ->
                    Engines.assertIdentical(detector.detect(other, curve).fit(), first.fit()));
        }
    }

    @Property(seed = "2", tries = 60)
    void freeSegmentsAreThoseOfUnprunedDynamicProgramming(@ForAll long seed, @ForAll boolean lines) {
        Random random = new Random(seed);
        Data data = wandering(450 + random.nextInt(300), random);
        Curve curve = data.curve();
        String shape = lines ? "L" : "C";
        int fewest = 3 + random.nextInt(20);
        double[] best = unprunedLogLikelihoods(data, lines, fewest);
        var found = BicDetector.of(shape)
                .withJoin(Join.FREE)
                .withMinPoints(fewest)
                .withAnyNumberOfChanges()
                .detect(Engines.NATIVE, curve);
        double price = 1.5 * (lines ? 3 : 2) * Math.log(curve.size());
        int chosen = found.fit().breaks().length;
        for (int changes = 0; changes < best.length; changes++) {
            assertThat(price * changes - 2 * best[changes]).isGreaterThanOrEqualTo(price * chosen - 2 * best[chosen]);
        }
        assertThat(found.fit().logLikelihood()).isCloseTo(best[chosen], within(1e-6));
        found.evidence().forEach(row -> assertBoundsOrEquals(row, best[row.changes()]));

        int changes = 3 + random.nextInt(12);
        Model model = Model.of(shape.repeat(changes + 1)).withJoin(Join.FREE).withMinPoints(fewest);
        assertThat(Engines.NATIVE.fit(model, curve).logLikelihood()).isCloseTo(best[changes], within(1e-6));
    }

    @Property(seed = "3", tries = 25)
    void joinedLinesAreThoseOfTheSearchForEachNumber(@ForAll long seed) {
        Random random = new Random(seed);
        Curve curve = weighSometimes(wandering(60 + random.nextInt(100), random), random);
        var found = BicDetector.of("L").withAnyNumberOfChanges().detect(Engines.NATIVE, curve);
        int chosen = found.fit().breaks().length;
        assertThat(found.fit().isExact()).isTrue();
        assertThat(found.evidence())
                .allMatch(row -> row.value() >= found.evidence().get(chosen).value());
        for (Criterion row :
                found.evidence().subList(0, Math.min(found.evidence().size(), chosen + 3))) {
            Model model = Model.of("L".repeat(row.changes() + 1)).withVariance(Variance.COMMON);
            assertBoundsOrEquals(
                    row, Engines.NATIVE.fit(model.withMinPoints(5), curve).logLikelihood());
        }
    }

    @Property(seed = "4", tries = 25)
    void crossingInBlocksLosesNothing(@ForAll long seed, @ForAll Grid grid) {
        Random random = new Random(seed);
        double[] x =
                Data.of(150 + random.nextInt(100), grid, Signal.NOISE, seed).x();
        Arrays.sort(x);
        double wander = random.nextDouble();
        double[] y = new double[x.length];
        double level = 0;
        for (int i = 0; i < y.length; i++) {
            level += (i / 12 % 2 == 0 ? 1 : -1) + wander * random.nextGaussian();
            y[i] = level + random.nextGaussian();
        }
        Curve curve = weighSometimes(new Data(x, y), random);
        var found = BicDetector.of("L").withAnyNumberOfChanges().detect(Engines.NATIVE, curve);
        int chosen = found.fit().breaks().length;
        for (int changes = Math.max(chosen - 1, 0); changes <= chosen + 1; changes++) {
            Model model = Model.of("L".repeat(changes + 1)).withVariance(Variance.COMMON);
            Fit alone = Engines.NATIVE.fit(model.withMinPoints(5), curve);
            assertBoundsOrEquals(found.evidence().get(changes), alone.logLikelihood());
            assertThat(changes != chosen
                            || Arrays.equals(alone.breaks(), found.fit().breaks()))
                    .isTrue();
        }
    }

    @Property(seed = "5", tries = 200)
    void freeParabolasAreThoseOfTheReference(@ForAll long seed, @ForAll Grid grid, @ForAll Signal signal) {
        Random random = new Random(seed);
        Model model = Model.of(List.of("QQQQ", "CQLQ", "LLQC").get(random.nextInt(3)))
                .withJoin(Join.FREE)
                .withVariance(random.nextBoolean() ? Variance.SEPARATE : Variance.COMMON);
        Engines.assertAllAgree(model, weighSometimes(Data.of(20 + random.nextInt(20), grid, signal, seed), random));
    }

    @Property(seed = "6", tries = 12)
    void bendsThatFitOnlyNoiseAreThoseOfTheSearchForPairs(@ForAll long seed, @ForAll Grid grid) {
        Curve curve = weighSometimes(Data.of(700, grid, Signal.NOISE, seed), new Random(seed));
        var found = BicDetector.of("L").withPenalty(0.01).withMaxChanges(2).detect(Engines.NATIVE, curve);
        Fit pair =
                Engines.NATIVE.fit(Model.of("LLL").withVariance(Variance.COMMON).withMinPoints(5), curve);
        assertThat(found.fit().breaks()).isEqualTo(pair.breaks());
        assertThat(found.fit().isExact()).isTrue();
    }

    @Property(seed = "7", tries = 4)
    void longSegmentsInRoundedReadingsLoseNothing(@ForAll long seed) {
        Random random = new Random(seed);
        double[] x = IntStream.range(0, 840).asDoubleStream().toArray();
        double[] y = Arrays.stream(x)
                .map(at -> at < 120 || at > 720 ? Math.abs((at + 30) % 60 - 30) : 0)
                .map(level -> 5 * Math.rint((level + 1.2 * random.nextGaussian()) / 5))
                .toArray();
        Curve curve = Curve.of(x, y);
        Fit found = BicDetector.of("L")
                .withAnyNumberOfChanges()
                .detect(Engines.NATIVE, curve)
                .fit();
        assertThat(found.breaks()).hasSizeGreaterThan(6);
        Fit alone = Engines.NATIVE.fit(BicDetector.of("L").model(found.breaks().length), curve);
        assertThat(found.breaks()).isEqualTo(alone.breaks());
    }

    @Property(seed = "8", tries = 60)
    void clearStepsBoundTheFewerNumbers(@ForAll long seed, @ForAll boolean lines) {
        Random random = new Random(seed);
        int width = 20 + random.nextInt(30);
        double height = 2 + 20 * random.nextDouble();
        double[] x = IntStream.range(0, 240).asDoubleStream().toArray();
        double[] y = Arrays.stream(x)
                .map(at -> height * (Math.floor(at / width) % 3) + random.nextGaussian())
                .toArray();
        int fewest = 3 + random.nextInt(4);
        double[] best = unprunedLogLikelihoods(new Data(x, y), lines, fewest);
        BicDetector.of(lines ? "L" : "C")
                .withJoin(Join.FREE)
                .withMinPoints(fewest)
                .withAnyNumberOfChanges()
                .detect(Engines.NATIVE, Curve.of(x, y))
                .evidence()
                .forEach(row -> assertBoundsOrEquals(row, best[row.changes()]));
    }

    @Example
    void aThousandStepsAreFound() {
        Random random = new Random(1);
        double[] x = IntStream.range(0, 50_000).asDoubleStream().toArray();
        double[] y = Arrays.stream(x)
                .map(at -> 12 * (Math.floor(at / 50) % 2) + random.nextGaussian())
                .toArray();
        Fit fit = BicDetector.of("C")
                .withAnyNumberOfChanges()
                .detect(Engines.NATIVE, Curve.of(x, y))
                .fit();
        assertThat(fit.breaks())
                .isEqualTo(IntStream.range(1, 1000).map(b -> 50 * b).toArray());
        assertThat(fit.isExact()).isTrue();
    }

    private static void assertBoundsOrEquals(Criterion row, double best) {
        if (row.bound()) {
            assertThat(row.logLikelihood()).as("%s", row).isGreaterThan(best - 1e-6);
        } else {
            assertThat(row.logLikelihood()).as("%s", row).isCloseTo(best, within(1e-6));
        }
    }

    private static BicDetector anyDetector(Random random) {
        int kind = random.nextInt(3);
        BicDetector detector = BicDetector.of(kind == 0 ? "C" : "L")
                .withJoin(kind == 2 ? Join.CONTINUOUS : Join.FREE)
                .withVariance(kind < 2 && random.nextInt(3) == 0 ? Variance.SEPARATE : Variance.COMMON)
                .withPenalty(0.1 + random.nextDouble())
                .withMinShare(random.nextInt(6) == 0 ? 0.2 : 0)
                .withMinWidth(random.nextInt(5) == 0 ? 0.8 : 0);
        return random.nextInt(3) == 0
                ? detector.withMaxChanges(1 + random.nextInt(4))
                : detector.withAnyNumberOfChanges();
    }

    private static Curve weighSometimes(Data data, Random random) {
        double[] weights = new double[data.x().length];
        Arrays.setAll(weights, i -> Math.exp(random.nextGaussian()));
        return random.nextInt(3) == 0 ? data.curve().withWeights(weights) : data.curve();
    }

    /** Noise around a level that now and then jumps or turns, or never does. */
    private static Data wandering(int n, Random random) {
        double rate = random.nextInt(4) * 0.01;
        double[] y = new double[n];
        double level = 0;
        double slope = 0;
        for (int i = 0; i < n; i++) {
            level += slope + (random.nextDouble() < rate ? 2 * random.nextGaussian() : 0);
            slope = random.nextDouble() < rate ? 0.2 * random.nextGaussian() : slope;
            y[i] = level + random.nextGaussian();
        }
        return new Data(IntStream.range(0, n).asDoubleStream().toArray(), y);
    }

    /** By number of changes. */
    private static double[] unprunedLogLikelihoods(Data data, boolean lines, int fewest) {
        int n = data.y().length;
        double[][] least = new double[n + 1][n / fewest + 1];
        Arrays.stream(least).forEach(bySegments -> Arrays.fill(bySegments, Double.POSITIVE_INFINITY));
        least[0][0] = 0;
        for (int begin = 0; begin < n; begin++) {
            double sum = 0;
            double squares = 0;
            double moment = 0;
            for (int size = 1; begin + size <= n; size++) {
                double y = data.y()[begin + size - 1] - data.y()[begin];
                sum += y;
                squares += y * y;
                moment += y * size;
                double tilt = lines ? moment - sum * (size + 1) / 2 : 0;
                double rss = squares - sum * sum / size - 12 * tilt * tilt / (size * (size * size - 1.0));
                for (int segments = 0; size >= fewest && segments <= begin / fewest; segments++) {
                    double[] ends = least[begin + size];
                    ends[segments + 1] = Math.min(ends[segments + 1], least[begin][segments] + rss);
                }
            }
        }
        return Arrays.stream(least[n])
                .skip(1)
                .map(rss -> -n / 2.0 * (Math.log(2 * Math.PI * rss / n) + 1))
                .toArray();
    }
}
