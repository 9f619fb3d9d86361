package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.internal.inference.Counts;
import io.segfit.internal.inference.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryTest {
    private static final double[] X =
            IntStream.rangeClosed(1, 16).asDoubleStream().toArray();
    private static final double[] Y = {3, 5, 4, 6, 3, 5, 6, 9, 12, 17, 19, 26, 30, 33, 36, 38};
    private static final Curve OUT_OF_FORTY =
            Curve.of(X, Y).withWeights(Arrays.stream(X).map(x -> 40).toArray());

    /** The figures are those of R's segmented on a glm. */
    @ParameterizedTest
    @CsvSource({
        "BINOMIAL, -29.40697361, 6.711995139, 1.11979946, 0.490181394, 0.05028549709, 0.2298701607, 0.9901375409",
        "POISSON, -36.50144863, 13.35283818, 1.829936442, 0.07015093426, 0.1185462325, 0.4197892798, 0.9678340268"
    })
    void countsAgreeWithR(
            Family family,
            double logLikelihood,
            double knot,
            double knotError,
            double slope,
            double slopeError,
            double dispersion,
            double explained) {
        Model model = Model.of("LL")
                .withFamily(family)
                .withKnots(Knots.ANYWHERE)
                .withRanges(new Interval(Math.floor(knot), Math.ceil(knot)));
        Engines.both().map(fitter -> fitter.fit(model, OUT_OF_FORTY)).forEach(fit -> {
            Summary summary = Summary.of(fit, OUT_OF_FORTY, 0.95);
            assertThat(new double[] {
                        fit.logLikelihood(),
                        summary.changePoint(0).estimate(),
                        summary.changePoint(0).standardError(),
                        summary.slope(1).estimate(),
                        summary.slope(1).standardError(),
                        fit.dispersion().orElseThrow(),
                        summary.rSquared()
                    })
                    .containsExactly(
                            new double[] {logLikelihood, knot, knotError, slope, slopeError, dispersion, explained},
                            within(1e-4));
        });
    }

    /** The figures are those of nlme's gls. */
    @Test
    void autocorrelatedErrorsAgreeWithR() {
        Curve curve = Curve.of(X, Y);
        Model model = Model.of("LL").withAutocorrelation(0.4).withChangePoints(6.5);
        Engines.both().map(fitter -> fitter.fit(model, curve)).forEach(fit -> {
            assertThat(fit.logLikelihood()).isCloseTo(-26.56262106, within(1e-7));
            assertThat(fit.pieces().get(0).coefficients())
                    .containsExactly(new double[] {3.69723778926, 0.09539944802}, within(1e-9));
            assertThat(StandardErrors.of(fit, curve).ofCoefficients(0))
                    .containsExactly(new double[] {1.6157798012, 0.3389538204}, within(1e-8));
            assertThat(Summary.of(fit, curve, 0.95).changePoint(0).standardError())
                    .isNaN();
        });
    }

    @Test
    void theAveragePercentChangeLeadsFromTheFirstValueToTheLast() {
        Curve curve = Curve.of(X, Y);
        Fit fit = NATIVE.fit(Model.of("LLL").withLog(Log.Y), curve);
        Summary summary = Summary.of(fit, curve, 0.95);
        double growth = 1 + summary.averagePercentChange().estimate() / 100;
        assertThat(fit.predict(1) * Math.pow(growth, 15)).isCloseTo(fit.predict(16), within(1e-9));
        assertThat(summary.percentChange(2).estimate())
                .isCloseTo(100 * (fit.predict(16) / fit.predict(15) - 1), within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"knots=data", "knots=anywhere", "family=student", "log=y", "family=poisson", "family=binomial"})
    void intervalsCover(String option) {
        int curves = 400;
        Model model = Model.parse(Map.of("segments", "LL", option.split("=", 2)[0], option.split("=", 2)[1]));
        int[] covered = new int[3];
        for (int seed = 0; seed < curves; seed++) {
            double knot = 3 + 2.0 * seed / curves;
            Curve curve = bend(model, knot, 0.2, seed);
            Summary summary = Summary.of(NATIVE.fit(model, curve), curve, 0.95);
            covered[0] += summary.slope(0).interval().contains(0.2) ? 1 : 0;
            covered[1] += summary.changePoint(0).interval().contains(knot) ? 1 : 0;
            covered[2] +=
                    summary.prediction(4).interval().contains(model.inside().mean(0.2 * Math.min(4, knot))) ? 1 : 0;
        }
        assertThat(IntStream.of(covered)).allMatch(count -> count >= 0.92 * curves && count <= 0.98 * curves);
    }

    /** With one knot, its two segments are the whole curve, and the engine's search is an independent judge. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "segments=LL",
                "segments=LC",
                "segments=CL",
                "segments=QC join=smooth",
                "segments=LL variance=separate",
                "segments=LL autocorrelation=0.4",
                "segments=LL through=0,0",
                "segments=LL slopes=0.2,any",
                "segments=LL slopes=0.2,0"
            })
    void aKnotsIntervalIsThatOfTheProfile(String options) {
        Model model = Model.parse(Arrays.stream((options + " knots=anywhere").split(" ", -1))
                .map(option -> option.split("=", 2))
                .collect(Collectors.toMap(option -> option[0], option -> option[1])));
        Curve plain = bend(model, 4, 0.2, 3);
        for (Curve curve :
                List.of(plain, plain.withCovariate("z", Data.noise(60, 1).y()))) {
            Fit fit = NATIVE.fit(model, curve);
            Interval profile = Intervals.profile()
                    .around(NATIVE, fit, curve)
                    .changePoints()
                    .get(0);
            Interval found = Summary.of(fit, curve, 0.95).changePoint(0).interval();
            assertThat(new double[] {found.lower(), found.upper()})
                    .containsExactly(new double[] {profile.lower(), profile.upper()}, within(profile.width() / 50));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "1e-5, 1.7e9"})
    void markedBendsInALongCurveHaveTheUsualIntervals(double noise, double origin) {
        Random random = new Random(1);
        double[] x = IntStream.range(0, 3000).mapToDouble(i -> origin + i).toArray();
        double[] z = Arrays.stream(x).map(at -> Math.sin((at - origin) / 20)).toArray();
        double[] y = IntStream.range(0, x.length)
                .mapToDouble(i -> Math.min(Math.min(i, 800.3), 2900.6 - i) / 100 + z[i] + noise * random.nextGaussian())
                .toArray();
        Curve curve = Curve.of(x, y).withCovariate("z", z);
        Model model = Model.of("LLL").withVariance(Variance.COMMON).withKnots(Knots.ANYWHERE);
        Summary summary = Summary.of(NATIVE.fit(model, curve), curve, 0.95);
        assertThat(List.of(summary.slope(0), summary.slope(1), summary.changePoint(1), summary.prediction(origin + 99)))
                .allSatisfy(figure -> assertThat(figure.interval().width() / 2 / figure.standardError())
                        .isCloseTo(1.96, within(0.1)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"family=student", "log=y", "family=poisson", "family=binomial", "autocorrelation=auto"})
    void theBootstrapAndTheTestDrawFromTheModel(String option) {
        Model model = Model.parse(Map.of("segments", "LL", option.split("=", 2)[0], option.split("=", 2)[1]));
        Curve bent = bend(model, 4, 0.4, 1);
        Fit fit = NATIVE.fit(model, bent);
        Interval range = Intervals.bootstrap()
                .withReplicates(199)
                .around(NATIVE, fit, bent)
                .changePoints()
                .get(0);
        assertThat(range.contains(4)).isTrue();
        assertThat(range.width()).isBetween(0.2, 2.0);
        ChangeTest test = ChangeTest.create().withReplicates(99);
        assertThat(test.test(NATIVE, fit, bent).pValue()).isEqualTo(0.01);
        long falseAlarms = IntStream.range(0, 10)
                .mapToObj(seed -> bend(model, 10, 0.1, seed))
                .filter(straight ->
                        test.test(NATIVE, NATIVE.fit(model, straight), straight).pValue() <= 0.05)
                .count();
        assertThat(falseAlarms).isLessThanOrEqualTo(2);
    }

    /** Sixty points that rise and then stay level, on the scale that the model describes. */
    private static Curve bend(Model model, double knot, double slope, long seed) {
        var random = Randomness.stream(seed, 0);
        Random noise = new Random(random.nextLong());
        Family family = model.family();
        double size = family == Family.BINOMIAL ? 800 : 100;
        double[] x = IntStream.range(0, 60).mapToDouble(i -> i / 6.0).toArray();
        double[] y = Arrays.stream(x)
                .map(at -> slope * Math.min(at, knot))
                .map(predictor -> model.inside().hasCounts()
                        ? Counts.draw(
                                random, family, size, size * model.inside().mean(predictor), 1)
                        : model.inside().mean(predictor + 0.07 * noise.nextGaussian()))
                .toArray();
        return Curve.of(x, y).withWeights(Arrays.stream(x).map(at -> size).toArray());
    }
}
