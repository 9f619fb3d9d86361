package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.segfit.BicDetector.Criterion;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shared change points, held to the engine's fits at every vector of places. */
class TogetherTest {
    private static final Fitter FITTER = Fitter.builder().threads(1).build();
    private static final int SEEDS = 3;

    private record Best(double[] places, double logLikelihood) {}

    @AfterAll
    static void close() {
        FITTER.close();
    }

    @ParameterizedTest
    @CsvSource({
        "LL, continuous, common, 90",
        "LC, continuous, separate, 50",
        "CC, free, separate, 90",
        "CCC, free, common, 44",
        "LLL, continuous, ends, 36",
        "LLL, continuous, common, 44",
        "LLL, free, ends, 36",
        "CLC, continuous, separate, 24",
        "LQL, continuous, ends, 26",
        "QQ, free, common, 50",
        "LLLL, continuous, common, 20",
        "CLCL, free, common, 18",
        "CCCCC, free, common, 16"
    })
    void findsTheBestOfAllPlaces(String segments, String join, String variance, int points) {
        Model model = Model.parse(Map.of("segments", segments, "join", join, "variance", variance));
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Curve> curves = assorted(seed, points);
            assertIsBest(FITTER.fitTogether(model, CurveBatch.of(curves)), bruteForce(model, curves));
        }
    }

    /** No steps suit these, so the bound for a common variance is loose until the search has been halved. */
    @Test
    void findsTheBestStepsInWaves() {
        Model model = Model.of("CCCC").withJoin(Join.FREE);
        for (int seed = 0; seed < SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<Curve> waves = random.doubles(3, 3, 9).boxed().toList().stream()
                    .map(period -> noisy(random, 24, x -> 30 * Math.sin(x / period)))
                    .toList();
            assertIsBest(FITTER.fitTogether(model, CurveBatch.of(waves)), bruteForce(model, waves));
        }
    }

    @Test
    void keepsToRangesAndWidthsAndTakesLogarithms() {
        for (Map<String, String> options : List.of(
                Map.of("segments", "LLL", "within", "..9.5,20..22"),
                Map.of("segments", "LL", "min-width", "13"),
                Map.of("segments", "LL", "min-points", "40%"),
                Map.of("segments", "LL", "log", "xy"))) {
            List<Curve> curves = assorted(1, 30);
            Model model = Model.parse(options);
            assertIsBest(FITTER.fitTogether(model, CurveBatch.of(curves)), bruteForce(model, curves));
        }
    }

    /** Some of these suit the curves, and some bind so hard that the bounds say little. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LLL | slopes  | 0,any,0      | ends
            LLL | slopes  | up,down,any  | common
            LL  | slopes  | 3,any        | separate
            LL  | through | 1,49         | common
            QC  | join    | smooth       | common
            LQL | join    | smooth       | ends
            """)
    void keepsToConstraints(String segments, String option, String value, String variance) {
        Model model = Model.parse(Map.of("segments", segments, option, value, "variance", variance));
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Curve> curves = assorted(seed, 24);
            assertIsBest(FITTER.fitTogether(model, CurveBatch.of(curves)), bruteForce(model, curves));
        }
    }

    @Test
    void manyDifferentXDoAtLeastAsWellAsTheirQuantiles() {
        List<Curve> bent = jittered(x -> Math.abs(x - 40.3));
        CurveBatch batch = CurveBatch.of(bent);
        double[] all = allX(bent).toArray();
        double[] quantiles = IntStream.range(0, 2048)
                .mapToDouble(i -> all[i * all.length / 2048])
                .toArray();
        Model narrow = Model.parse(Map.of("segments", "LL", "within", "39..42"));
        Best ofAll = bruteForce(narrow, bent);
        List<Fit> thinned = FITTER.fitTogether(Model.of("LL"), batch).stream().toList();
        assertThat(thinned).noneMatch(Fit::isExact);
        assertThat(thinned.stream().mapToDouble(Fit::logLikelihood).sum())
                .isBetween(
                        bruteForce(narrow, batch, quantiles, new double[0]).logLikelihood() - 1e-6,
                        ofAll.logLikelihood() + 1e-6);
        // A range that holds few enough x has them all.
        assertIsBest(FITTER.fitTogether(narrow, batch), ofAll);
    }

    @ParameterizedTest
    @ValueSource(doubles = {30.1, 40.3, 50.5, 60.7})
    void aSharpStepIsPlacedBetweenTheQuantiles(double step) {
        List<Curve> curves = jittered(x -> x > step ? 30 : 0);
        double last = allX(curves).filter(x -> x <= step).max().orElseThrow();
        List<Detection<List<Criterion>>> found =
                BicDetector.of("C").withMaxChanges(2).together().detectAll(FITTER, CurveBatch.of(curves));
        List<Fit> fits = found.stream().map(Detection::fit).toList();
        assertThat(fits).noneMatch(Fit::isExact);
        fits.forEach(fit -> assertThat(fit.changePoints()).containsExactly(last));
        assertThat(fits.stream().mapToDouble(Fit::logLikelihood).sum())
                .isCloseTo(found.get(0).evidence().get(1).logLikelihood(), within(1e-6));
    }

    /** Too long for brute force, and long enough for many lattices. */
    @ParameterizedTest
    @CsvSource({"LLL, continuous, ends", "LLLL, continuous, common", "CCCCC, free, common", "LLLL, free, separate"})
    void copiesOfOneCurveShareItsOwnChangePoints(String segments, String join, String variance) {
        Model model = Model.parse(Map.of("segments", segments, "join", join, "variance", variance));
        Curve curve = noisy(
                new SplittableRandom(5),
                600,
                x -> Math.abs(x - 200) / 20 - Math.abs(x - 350) / 10 + Math.abs(x - 500) / 10);
        Fit own = FITTER.fit(model, curve);
        assertIsBest(
                FITTER.fitTogether(model, CurveBatch.of(List.of(curve, curve))),
                new Best(own.changePoints(), 2 * own.logLikelihood()));
    }

    @ParameterizedTest
    @CsvSource({"C, free, common", "C, free, separate", "L, continuous, common", "L, free, common"})
    void choosesTheNumberWithTheLeastCriterion(String shape, String join, String variance) {
        BicDetector detector = BicDetector.of(shape)
                .withJoin(join.equals("free") ? Join.FREE : Join.CONTINUOUS)
                .withVariance(variance.equals("common") ? Variance.COMMON : Variance.SEPARATE)
                .withPenalty(0.7)
                .withMaxChanges(3);
        for (int seed = 0; seed < SEEDS; seed++) {
            List<Curve> curves = assorted(seed, 28);
            List<Detection<List<Criterion>>> found = detector.together().detectAll(FITTER, CurveBatch.of(curves));
            double place = Math.log(curves.stream().mapToInt(Curve::size).sum());
            double least = Double.POSITIVE_INFINITY;
            Best winner = null;
            for (Criterion row : found.get(0).evidence()) {
                Best best = bruteForce(detector.model(row.changes()), curves);
                Model given = at(detector.model(row.changes()), best.places());
                double value = -2 * best.logLikelihood() + 0.7 * row.changes() * place;
                for (Fit fit : FITTER.fitAll(given, CurveBatch.of(curves))) {
                    value += 0.7 * (fit.bic() + 2 * fit.logLikelihood());
                }
                assertThat(row.value()).isBetween(row.bound() ? -Double.MAX_VALUE : value - 1e-6, value + 1e-6);
                winner = value < least ? best : winner;
                least = Math.min(least, value);
            }
            assertThat(found.get(0).evidence()).hasSize(4);
            assertIsBest(found.stream().map(Detection::fit).toList(), winner);
        }
    }

    @Test
    void findsInAllAChangeThatMostMissAlone() {
        SplittableRandom random = new SplittableRandom(2);
        CurveBatch sensors = CurveBatch.of(IntStream.range(0, 20)
                .mapToObj(c -> noisy(random, 200, x -> x > 120 ? (c % 2 == 0 ? 0.45 : -0.45) : 0))
                .toList());
        BicDetector steps = BicDetector.of("C");
        assertThat(steps.detectAll(FITTER, sensors))
                .filteredOn(alone -> Arrays.stream(alone.fit().changePoints()).anyMatch(x -> Math.abs(x - 120) <= 2))
                .hasSizeLessThan(10);
        assertThat(steps.together().detectAll(FITTER, sensors)).allSatisfy(found -> {
            assertThat(found.fit().changePoints()).containsExactly(new double[] {120}, within(2.0));
            assertThat(found.fit().isExact()).isTrue();
        });
    }

    @Test
    void badCurvesDoNotMoveTheOthers() {
        SplittableRandom random = new SplittableRandom(3);
        DoubleUnaryOperator step = x -> x > 70 ? 6 : 0;
        List<Curve> curves = new ArrayList<>();
        for (int points : new int[] {100, 100, 100, 100, 80, 50, 2, 0}) {
            curves.add(noisy(random, points, step));
        }
        curves.add(noisy(random, 100, x -> x == 9 ? Double.NaN : 0));
        curves.add(Curve.of(IntStream.range(0, 100).asDoubleStream().toArray(), new double[100]));
        Model model = Model.of("CC").withJoin(Join.FREE);

        List<Fit> fits = FITTER.fitTogether(model, CurveBatch.of(curves));
        assertIsBest(fits.subList(0, 5), bruteForce(model, curves.subList(0, 5)));
        assertThat(fits.subList(5, 10))
                .extracting(Fit::status)
                .containsExactly(
                        Status.NO_ADMISSIBLE_BREAKS,
                        Status.TOO_SHORT,
                        Status.TOO_SHORT,
                        Status.NOT_FINITE,
                        Status.FLAT);
        assertThat(BicDetector.of("C").together().detectAll(FITTER, CurveBatch.of(curves)))
                .extracting(found -> found.isOk() ? Arrays.toString(found.fit().changePoints()) : "failed")
                .containsExactly(
                        "[70.0]", "[70.0]", "[70.0]", "[70.0]", "[70.0]", "failed", "[]", "failed", "failed", "[]");
    }

    @Test
    void saysWhenTheCurvesHaveNoRoomInCommon() {
        double[] y = {1, 5, 2, 7, 3, 1, 8, 2};
        List<Curve> apart = List.of(
                Curve.of(new double[] {1, 2, 3, 4, 5, 6, 7, 8}, y),
                Curve.of(new double[] {11, 12, 13, 14, 15, 16, 17, 18}, y));
        assertThat(FITTER.fitTogether(Model.of("LL"), CurveBatch.of(apart)))
                .allSatisfy(fit -> assertThat(fit.message()).startsWith("no shared change points"));
        assertThat(FITTER.fitTogether(Model.of("LL"), CurveBatch.of(List.of()))).isEmpty();
    }

    @Test
    void claimsNoProofAtATimeLimit() {
        try (Fitter hurried = Fitter.builder().timeLimit(Duration.ofNanos(1)).build()) {
            assertThat(hurried.fitTogether(Model.of("LLL"), CurveBatch.of(assorted(0, 40))))
                    .allSatisfy(fit -> {
                        assertThat(fit.isExact()).isFalse();
                        assertThat(fit.warnings()).contains(Warning.TIME_LIMIT);
                    });
        }
    }

    @Test
    void refusesWhatItCannotSearch() {
        CurveBatch curves = CurveBatch.of(assorted(0, 20));
        for (Model model : List.of(
                Model.of("LL").withFamily(Family.STUDENT),
                Model.of("LL").withKnots(Knots.ANYWHERE),
                Model.of("LL").withChangePoints(9))) {
            assertThatIllegalArgumentException().isThrownBy(() -> FITTER.fitTogether(model, curves));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        BicDetector.of("C").together().withAnyNumberOfChanges().detectAll(FITTER, curves))
                .withMessageContaining("at most 31");
    }

    private static void assertIsBest(List<Fit> fits, Best best) {
        assertThat(fits).allSatisfy(fit -> {
            assertThat(fit.changePoints()).containsExactly(best.places());
            assertThat(fit.isExact()).isTrue();
        });
        assertThat(fits.stream().mapToDouble(Fit::logLikelihood).sum()).isCloseTo(best.logLikelihood(), within(1e-6));
    }

    private static Curve noisy(SplittableRandom random, int points, DoubleUnaryOperator truth) {
        double[] x = IntStream.rangeClosed(1, points).asDoubleStream().toArray();
        return Curve.of(
                x,
                Arrays.stream(x)
                        .map(at -> truth.applyAsDouble(at) + random.nextGaussian())
                        .toArray());
    }

    /** By turns on one grid, with x that differ, and with weights and ties; and by turns clear, faint and noise. */
    private static List<Curve> assorted(int seed, int points) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Curve> curves = new ArrayList<>();
        for (int c = 0; c < 3; c++) {
            double[] x = new double[points];
            double[] y = new double[points];
            double height = random.nextDouble(-1, 1) * new double[] {20, 4, 0, 2}[seed % 4];
            for (int i = 0; i < points; i++) {
                x[i] = i + 1 + (random.nextInt(6) > 0 ? 0 : new double[] {0, 0.5, 1}[seed % 3]);
                double ramp = Math.min(Math.max(3.0 * x[i] / points - 1, 0), 1);
                y[i] = 50 + height * ramp + (1 + c) * (i > points / 2 ? 1 : 0.4) * random.nextGaussian();
            }
            Curve curve = Curve.of(x, y);
            curves.add(
                    seed % 3 == 2
                            ? curve.withWeights(random.doubles(points, 0.2, 5).toArray())
                            : curve);
        }
        return curves;
    }

    /** With 6,000 different x in all. */
    private static List<Curve> jittered(DoubleUnaryOperator truth) {
        SplittableRandom random = new SplittableRandom(4);
        List<Curve> curves = new ArrayList<>();
        for (int c = 0; c < 60; c++) {
            double[] x = IntStream.range(0, 100)
                    .mapToDouble(i -> i + random.nextDouble())
                    .toArray();
            curves.add(Curve.of(
                    x,
                    Arrays.stream(x)
                            .map(at -> truth.applyAsDouble(at) + random.nextGaussian())
                            .toArray()));
        }
        return curves;
    }

    private static DoubleStream allX(List<Curve> curves) {
        return curves.stream()
                .flatMapToDouble(curve -> IntStream.range(0, curve.size()).mapToDouble(curve::x))
                .sorted();
    }

    private static Model at(Model model, double[] places) {
        return new Model(model.inside().with(o -> {
            o.within = List.of();
            o.at = places;
        }));
    }

    /** Spares the engine most of the places that it would refuse. */
    private static boolean holdsEnough(Model model, Curve curve, int segment, double from, double to) {
        return IntStream.range(0, curve.size())
                        .filter(i -> curve.x(i) > from && curve.x(i) <= to)
                        .count()
                >= model.inside().spec(curve.columns()).minPoints(segment, curve.size());
    }

    private static Best bruteForce(Model model, List<Curve> curves) {
        double[] keys = allX(curves).distinct().toArray();
        return bruteForce(model, CurveBatch.of(curves), keys, new double[0]);
    }

    private static Best bruteForce(Model model, CurveBatch curves, double[] keys, double[] places) {
        int placed = places.length;
        if (placed == model.segments().length() - 1) {
            FitBatch fits = FITTER.fitAll(at(model, places), curves);
            return new Best(
                    places,
                    IntStream.range(0, fits.size())
                            .mapToDouble(fits::logLikelihood)
                            .sum());
        }
        double[] ranges = model.inside().rangeEnds();
        Best best = new Best(places, Double.NEGATIVE_INFINITY);
        for (double key : keys) {
            if (holdsEnough(model, curves.get(0), placed, placed == 0 ? 0 : places[placed - 1], key)
                    && holdsEnough(model, curves.get(0), placed + 1, key, Double.POSITIVE_INFINITY)
                    && (ranges.length == 0 || (key >= ranges[2 * placed] && key <= ranges[2 * placed + 1]))) {
                double[] more = Arrays.copyOf(places, placed + 1);
                more[placed] = key;
                Best next = bruteForce(model, curves, keys, more);
                best = next.logLikelihood() > best.logLikelihood() + 1e-8 ? next : best;
            }
        }
        return best;
    }
}
