package io.segfit;

import static io.segfit.Engines.NATIVE;
import static io.segfit.Engines.REFERENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.segfit.MixedOptions.Errors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseAndConstraintsTest {
    private static final Curve TRAPEZOID =
            Data.trapezoid(60, 1).map(x -> x + 1, y -> y + 10).curve();

    @ParameterizedTest
    @EnumSource(names = {"NORMAL", "AUTOREGRESSIVE", "POISSON", "BINOMIAL"})
    void theKernelsFindWhatTheReferenceDoes(Errors errors) {
        for (int seed = 0; seed < 32; seed++) {
            MixedOptions given = MixedOptions.of(errors, seed);
            Fit fit = NATIVE.fit(given.model(), given.curve());
            Fit reference = REFERENCE.fit(given.model(), given.curve());
            assertThat(fit.status()).as("seed %d", seed).isEqualTo(reference.status());
            if (fit.isOk()) {
                assertThat(fit.breaks()).as("seed %d", seed).isEqualTo(reference.breaks());
                assertThat(fit.warnings()).isEqualTo(reference.warnings());
                assertThat(fit.logLikelihood()).isCloseTo(reference.logLikelihood(), within(1e-6));
                assertThat(fit.fittedValues(given.curve()))
                        .containsExactly(reference.fittedValues(given.curve()), within(1e-3));
            }
            Engines.EVERY_ISA.forEach(other -> Engines.assertIdentical(other.fit(given.model(), given.curve()), fit));
            assertThat(Model.parse(given.model().options())).isEqualTo(given.model());
        }
    }

    @Test
    void countsThatRunOffUnderSeveralConstraintsGetTheReferencesLikelihood() {
        for (int seed = 50; seed < 90; seed++) {
            MixedOptions given = MixedOptions.sparse(seed);
            Fit fit = NATIVE.fit(given.model(), given.curve());
            Fit reference = REFERENCE.fit(given.model(), given.curve());
            assertThat(fit.status()).as("seed %d", seed).isEqualTo(reference.status());
            if (fit.isOk()) {
                assertThat(fit.isExact()).as("seed %d", seed).isTrue();
                assertThat(fit.logLikelihood()).as("seed %d", seed).isCloseTo(reference.logLikelihood(), within(1e-6));
            }
        }
    }

    @Test
    void aParabolaThatDipsThroughZerosDoesNotHideTheBestBreak() {
        double[] x = IntStream.rangeClosed(1, 30).asDoubleStream().toArray();
        double[] y = Arrays.stream(x)
                .map(t -> t < 15 ? 0 : Math.floor(20 - (t - 15) * 0.8 + t % 3))
                .toArray();
        Model model =
                Model.of("QL").withFamily(Family.POISSON).withThrough(1, 0.05).withSlopes(Slope.ANY, Slope.UP);
        Fit fit = NATIVE.fit(model, Curve.of(x, y));
        assertThat(fit.changePoints()).containsExactly(15);
        assertThat(fit.isExact()).isTrue();
        assertThat(fit.logLikelihood())
                .isCloseTo(REFERENCE.fit(model, Curve.of(x, y)).logLikelihood(), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 17, 19, 26})
    void oneEventIsFittedExactly(int at) {
        double[] y = new double[30];
        y[at] = 1;
        Fit fit = NATIVE.fit(
                Model.of("LL").withFamily(Family.POISSON),
                Curve.of(IntStream.range(0, 30).asDoubleStream().toArray(), y));
        assertThat(fit.changePoints()).containsExactly(at);
        assertThat(fit.logLikelihood()).isCloseTo(-1, within(1e-9));
        assertThat(fit.warnings()).contains(Warning.SEPARATION);
    }

    @ParameterizedTest
    @CsvSource({"QL, SMOOTH, 1", "LQ, SMOOTH, 4e9", "LL, CONTINUOUS, 1", "LL, CONTINUOUS, 4e9"})
    void aPointToPassThroughMayLieFarFromTimestamps(String shapes, Join join, double x) {
        Curve curve = Data.of(16, Data.Grid.TIMESTAMPS, Data.Signal.WEAK, 3).curve();
        Model model = Model.of(shapes).withJoin(join).withKnots(Knots.ANYWHERE).withThrough(x, 1);
        Fit fit = NATIVE.fit(model, curve);
        assertThat(fit.isExact()).isTrue();
        assertThat(fit.logLikelihood()).isCloseTo(REFERENCE.fit(model, curve).logLikelihood(), within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(names = {"STUDENT", "UNKNOWN_AUTOCORRELATION"})
    void aReweightedSearchClaimsNoProofAndSeldomFallsShort(Errors errors) {
        int shortfalls = 0;
        for (int seed = 0; seed < 16; seed++) {
            MixedOptions given = MixedOptions.of(errors, seed);
            Fit fit = NATIVE.fit(given.model(), given.curve());
            if (fit.isOk()) {
                assertThat(fit.isExact()).isFalse();
                shortfalls += fit.logLikelihood()
                                < REFERENCE.fit(given.model(), given.curve()).logLikelihood() - 1e-6
                        ? 1
                        : 0;
            }
        }
        assertThat(shortfalls).isLessThanOrEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"NORMAL", "AUTOREGRESSIVE", "POISSON", "BINOMIAL"})
    void profilesAndTheirIntervalsAgreeToo(Errors errors) {
        for (int seed = 100; seed < 112; seed++) {
            MixedOptions given = MixedOptions.of(errors, seed);
            Fit fit = NATIVE.fit(given.model(), given.curve());
            if (!fit.isOk()
                    || fit.breaks().length != 1
                    || given.model().options().containsKey("at")) {
                continue;
            }
            assertThat(NATIVE.profile(given.model(), given.curve()).get(0).logLikelihoods())
                    .containsExactly(
                            REFERENCE
                                    .profile(given.model(), given.curve())
                                    .get(0)
                                    .logLikelihoods(),
                            within(1e-6));
            Interval found = Intervals.profile()
                    .around(NATIVE, fit, given.curve())
                    .changePoints()
                    .get(0);
            Interval judged = Intervals.profile()
                    .around(REFERENCE, fit, given.curve())
                    .changePoints()
                    .get(0);
            assertThat(new double[] {found.lower(), found.upper()})
                    .containsExactly(new double[] {judged.lower(), judged.upper()}, within(1e-4));
        }
    }

    @Test
    void aBadCountOnASharedGridStopsOnlyItsOwnCurve() {
        double[] x = {1, 2, 3, 4, 5, 6, 7, 8};
        double[] good = {3, 2, 4, 3, 9, 20, 41, 80};
        double[] bad = {3, 2, -4, 3, 9, 20, 41, 80};
        try (Fitter fitter = Fitter.builder().threads(1).build()) {
            assertThat(fitter.fitAll(
                            Model.of("LL").withFamily(Family.POISSON),
                            CurveBatch.sharedX(x, new double[][] {bad, good, bad, good})))
                    .extracting(Fit::status)
                    .containsExactly(Status.BAD_COUNT, Status.OK, Status.BAD_COUNT, Status.OK);
        }
    }

    @Test
    void constraintsThatDoNotBindAndAnAutocorrelationOfZeroChangeNothing() {
        Curve curve = Data.trapezoid(3000, 5).curve();
        Model common = Model.of("LLL").withVariance(Variance.COMMON);
        Engines.assertClose(NATIVE.fit(common.withAutocorrelation(0), curve), NATIVE.fit(common, curve), curve);
        Model anywhere = Model.of("LLL").withKnots(Knots.ANYWHERE);
        Engines.assertClose(
                NATIVE.fit(anywhere.withSlopes(Slope.UP, Slope.ANY, Slope.DOWN), curve),
                NATIVE.fit(anywhere, curve),
                curve);
    }

    /** Flat curves and spare bends leave many breaks nearly as good as the best, so any bound that is too high shows. */
    @ParameterizedTest
    @CsvSource({"LLL, 45, 0", "LLL, 45, 2", "CLC, 45, 1", "LLLLL, 21, 2"})
    void theBoundsOfOpenKnotsDismissNoBetterFit(String shapes, int n, double rise) {
        double[] x = IntStream.range(0, n).mapToDouble(i -> Math.pow(i, 1.5)).toArray();
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            double[] y = IntStream.range(0, n)
                    .mapToDouble(
                            i -> Math.rint(20 + 30 * rise * Math.min(1.0 * i / n, 0.4) + 4 * random.nextGaussian()))
                    .toArray();
            Curve curve = Curve.of(x, y);
            Model common = Model.of(shapes).withVariance(Variance.COMMON);
            for (Model model : List.of(common.withFamily(Family.POISSON), common.withAutocorrelation(0.5))) {
                assertThat(NATIVE.fit(model, curve).logLikelihood())
                        .isCloseTo(bestAtGivenBreaks(model, curve, new int[shapes.length() - 1], 0), within(1e-6));
            }
        }
    }

    private static double bestAtGivenBreaks(Model model, Curve curve, int[] breaks, int given) {
        if (given == breaks.length) {
            Fit fit = NATIVE.fit(model.withBreaks(breaks), curve);
            return fit.status() == Status.OK ? fit.logLikelihood() : Double.NEGATIVE_INFINITY;
        }
        double best = Double.NEGATIVE_INFINITY;
        for (int at = given == 0 ? 2 : breaks[given - 1] + 3; at < curve.size() - 1; at++) {
            breaks[given] = at;
            best = Math.max(best, bestAtGivenBreaks(model, curve, breaks, given + 1));
        }
        return best;
    }

    @Test
    void theFitMeetsItsConstraints() {
        Model model = Model.of("LQL")
                .withJoin(Join.SMOOTH)
                .withThrough(1, 9)
                .withSlopes(Slope.of(21), Slope.ANY, Slope.UP)
                .withRanges(new Interval(1.5, 2.5), new Interval(4, Double.POSITIVE_INFINITY));
        Engines.both().map(fitter -> fitter.fit(model, TRAPEZOID)).forEach(fit -> {
            List<Piece> pieces = fit.pieces();
            assertThat(fit.predict(1)).isCloseTo(9, within(1e-9));
            assertThat(pieces.get(0).coefficients()[1]).isEqualTo(21);
            assertThat(pieces.get(1).localCoefficients()[1]).isCloseTo(21, within(1e-9));
            assertThat(pieces.get(2).coefficients()[1]).isCloseTo(0, within(1e-12));
            assertThat(fit.changePoints()[0]).isBetween(1.5, 2.5);
            // Seven coefficients less six conditions, two change points and two variances.
            assertThat(fit.bic()).isCloseTo(-2 * fit.logLikelihood() + 5 * Math.log(60), within(1e-9));
        });
    }

    @Test
    void logarithmsAreTakenOnTheWayInAndUndoneOnTheWayOut() {
        Data data = Data.trapezoid(60, 1).map(x -> Math.exp(x) + 0.1, y -> Math.exp(y / 10));
        Fit plain = NATIVE.fit(Model.of("LLL"), data.map(Math::log, Math::log).curve());
        Model model = Model.of("LLL").withLog(Log.XY);
        Engines.both().forEach(fitter -> {
            Fit fit = fitter.fitAll(model, CurveBatch.sharedX(data.x(), new double[][] {data.y(), data.y()}))
                    .get(1);
            assertThat(fit.logLikelihood()).isCloseTo(plain.logLikelihood(), within(1e-8));
            assertThat(fit.changePoints())
                    .containsExactly(data.x()[plain.breaks()[0] - 1], data.x()[plain.breaks()[1] - 1]);
            assertThat(fit.predict(20)).isCloseTo(Math.exp(plain.predict(Math.log(20))), within(1e-8));
            assertThat(Intervals.profile()
                            .around(fitter, fit, data.curve())
                            .changePoints()
                            .get(1)
                            .contains(Math.exp(5)))
                    .isTrue();
        });
    }

    @Test
    void spikesDoNotMoveStudentsFit() {
        Data data = Data.trapezoid(120, 2);
        Model model = Model.of("LLL").withFamily(Family.STUDENT);
        Fit clean = NATIVE.fit(model, data.curve());
        data.y()[7] += 500;
        data.y()[60] -= 40;
        Fit spiked = NATIVE.fit(model, data.curve());
        assertThat(spiked.changePoints()).containsExactly(clean.changePoints(), within(0.051));
        assertThat(spiked.outliers(data.curve())).containsExactly(7, 60);
    }

    @ParameterizedTest
    @CsvSource({
        "poisson, none, -1, 9, BAD_COUNT, not a whole number",
        "poisson, none, 2.5, 9, BAD_COUNT, not a whole number",
        "poisson, none, NaN, 9, NOT_FINITE, NaN",
        "poisson, none, 1, 0, BAD_WEIGHT, not a positive number",
        "binomial, none, 10, 9, BAD_COUNT, more successes than trials",
        "binomial, none, 1, 8.5, BAD_COUNT, trials that are not",
        "normal, y, 0, 9, NOT_POSITIVE, a y that is not positive"
    })
    void aBadValueIsNamed(String family, String log, double y, double weight, Status status, String cause) {
        double[] x = IntStream.range(0, 12).asDoubleStream().toArray();
        Curve curve = Curve.of(x, new double[] {1, 2, 4, 3, y, 6, 8, 5, 4, 2, 2, 1})
                .withWeights(new double[] {9, 9, 9, 9, weight, 9, 9, 9, 9, 9, 9, 9});
        Model model = Model.parse(Map.of("segments", "LL", "family", family, "log", log));
        Engines.both().map(fitter -> fitter.fit(model, curve)).forEach(fit -> {
            assertThat(fit.status()).isEqualTo(status);
            assertThat(fit.culprit()).hasValue(4);
            assertThat(fit.message()).contains("point 5", cause);
        });
    }

    @Test
    void changePointsThatLeaveNoRoomGetAStatus() {
        Engines.both().forEach(fitter -> {
            Fit given = fitter.fit(Model.of("LL").withChangePoints(40), TRAPEZOID);
            Fit ranged = fitter.fit(Model.of("LL").withRanges(new Interval(2.01, 2.02)), TRAPEZOID);
            assertThat(List.of(given.status(), ranged.status())).containsOnly(Status.NO_ADMISSIBLE_BREAKS);
            assertThat(ranged.message()).contains("within 2.01..2.02");
        });
    }

    @Test
    void separationAndOverdispersionAreWarnedOf() {
        double[] x = IntStream.range(0, 14).asDoubleStream().toArray();
        Model model = Model.of("LL").withFamily(Family.POISSON);
        Curve zeros = Curve.of(x, new double[] {0, 0, 0, 0, 0, 0, 20, 21, 19, 22, 20, 23, 22, 21});
        Curve wild = Curve.of(x, new double[] {90, 5, 120, 14, 70, 200, 20, 310, 19, 220, 20, 130, 9, 77});
        Engines.both().forEach(fitter -> {
            assertThat(Checks.run(fitter, fitter.fit(model, zeros), zeros).warnings())
                    .contains(Warning.SEPARATION)
                    .doesNotContain(Warning.OVERDISPERSED);
            assertThat(Checks.run(fitter, fitter.fit(model, wild), wild).warnings())
                    .contains(Warning.OVERDISPERSED)
                    .doesNotContain(Warning.SEPARATION);
        });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "join=smooth|join: two lines or constants",
                "segments=LQL join=smooth knots=anywhere|knots: a smooth join",
                "family=poisson variance=ends|variance: the variance of a count",
                "family=poisson log=y|log: the family poisson",
                "family=student autocorrelation=0.5|autocorrelation: the family student",
                "autocorrelation=1|autocorrelation: the autocorrelation must",
                "df=3|df: only the family student",
                "family=binomial through=0,1|through: the curve cannot pass",
                "log=x through=0,1|through: the point",
                "slopes=1,2|slopes: LLL needs 3",
                "segments=LC slopes=up,up|slopes: segment 2",
                "at=3,2|at: LLL needs 2 rising",
                "at=2,3 knots=anywhere|at: change points that are given",
                "within=3..4,1..2|within: the range 1.0..2.0",
                "method=bayes family=student|family: the method bayes"
            })
    void whatDoesNotCombineIsRefusedByName(String options, String complaint) {
        Map<String, String> typed = Stream.of(options.split(" ", -1))
                .map(option -> option.split("=", 2))
                .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Model.parse(typed))
                .withMessageStartingWith(complaint);
    }
}
