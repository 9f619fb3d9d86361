package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.segfit.internal.inference.Cutoffs;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.WorkingFit;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UncertaintyTest {
    private static final Model LLL = Model.of("LLL");
    private static final CurveBatch TRAPEZOIDS = Simulation.trapezoid().batch(300, 100, 1);

    @Test
    void intervalsCoverChangePointsBetweenTheData() {
        FitBatch fits = NATIVE.fitAll(LLL, TRAPEZOIDS);
        for (Intervals method :
                List.of(Intervals.profile(), Intervals.bootstrap().withReplicates(199))) {
            List<Uncertainty> found = IntStream.range(0, fits.size())
                    .mapToObj(c -> method.around(NATIVE, fits.get(c), TRAPEZOIDS.get(c)))
                    .toList();
            assertThat(found)
                    .filteredOn(each -> each.changePoints().get(0).contains(1))
                    .hasSizeGreaterThan(275);
            assertThat(found)
                    .filteredOn(each -> each.length().orElseThrow().contains(4))
                    .hasSizeGreaterThan(275);
            assertThat(found.stream()
                            .mapToDouble(each -> each.length().orElseThrow().width())
                            .average()
                            .orElseThrow())
                    .isLessThan(0.5);
        }
    }

    @Test
    void profileIntervalsCoverABendInAShortCurve() {
        Random random = new Random(1);
        for (int n : new int[] {12, 20, 60}) {
            double[] x = IntStream.rangeClosed(1, n).asDoubleStream().toArray();
            for (Knots knots : Knots.values()) {
                int covered = 0;
                for (int c = 0; c < 1500; c++) {
                    double knot = n * random.nextDouble(0.35, 0.65);
                    Curve curve = Curve.of(
                            x,
                            Arrays.stream(x)
                                    .map(t -> 80 * Math.pow(n, -1.5) * Math.max(t - knot, 0) + random.nextGaussian())
                                    .toArray());
                    Fit fit = NATIVE.fit(Model.of("LL").withKnots(knots), curve);
                    covered += Intervals.profile()
                                    .around(NATIVE, fit, curve)
                                    .changePoints()
                                    .get(0)
                                    .contains(knot)
                            ? 1
                            : 0;
                }
                assertThat(covered / 1500.0).isBetween(0.93, 0.98);
            }
        }
    }

    @Test
    void theCutoffIsTheTextbooksForAMarkedChangeAndMoreForAFaintOne() {
        Model bend = Model.of("LL");
        assertThat(cutoff(bend, x -> Math.min(x, 2000) / 150)).isCloseTo(3.84, within(0.05));
        // With next to no bend, Hotelling's tube of length sqrt(3) log(5000 / 3) gives about 8.8, less for the given z.
        assertThat(cutoff(bend, x -> Math.min(x, 2000) / 1e4)).isBetween(7.5, 8.8);
        // Siegmund (1988): each side of a step of d deviations misses with the chance exp(-0.583 d - cutoff / 2).
        for (double step : new double[] {0.5, 1, 2}) {
            assertThat(cutoff(Model.of("CC").withJoin(Join.FREE), x -> x > 2000 ? step : 0))
                    .isCloseTo(-2 * Math.log(0.025) - 2 * 0.583 * step, within(0.15));
        }
    }

    @Test
    void aFitWithNoChangeAtAllHasAnInterval() {
        Curve curve = Curve.of(
                new double[] {1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6}, new double[] {1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0.5});
        for (Model model : List.of(Model.of("LL"), Model.of("LQ").withJoin(Join.FREE))) {
            assertThat(Intervals.profile()
                            .around(NATIVE, NATIVE.fit(model, curve), curve)
                            .changePoints())
                    .containsExactly(new Interval(1, 6));
        }
    }

    /** The noise is 1 and -1 in turn. */
    private static double cutoff(Model model, DoubleUnaryOperator mean) {
        double[] x = IntStream.rangeClosed(1, 5000).asDoubleStream().toArray();
        Curve curve = Curve.of(
                x,
                Arrays.stream(x)
                        .map(at -> mean.applyAsDouble(at) + 2 * (at % 2) - 1)
                        .toArray());
        Fit fit = NATIVE.fit(model.withBreaks(2000), curve);
        return new Cutoffs(WorkingFit.of(fit.inside(), OwnCurve.sample(fit.inside(), curve.points())), 0.95)
                .atKnownVariances(0);
    }

    @Test
    void theBootstrapCoversTheLengthOfAShortFaintTrapezoid() {
        CurveBatch curves = Simulation.of(
                        new double[] {0, 1, 5, 6}, new double[][] {{0, 4}, {4}, {24, -4}}, new double[] {1, 2.5, 1})
                .batch(400, 60, 1);
        Intervals bootstrap = Intervals.bootstrap().withReplicates(199);
        assertThat(IntStream.range(0, 400)
                        .mapToObj(c ->
                                bootstrap.withSeed(c).around(NATIVE, NATIVE.fit(LLL, curves.get(c)), curves.get(c)))
                        .filter(found -> found.length().orElseThrow().contains(4))
                        .count())
                .isBetween(372L, 392L);
    }

    @Test
    void anIntervalThatTheCurveDoesNotBoundSaysSo() {
        Data noise = Data.noise(40, 1);
        for (Intervals method : List.of(Intervals.profile(), Intervals.bootstrap())) {
            Uncertainty found = method.around(NATIVE, NATIVE.fit(Model.of("LL"), noise.curve()), noise.curve());
            assertThat(found.warnings()).containsExactly(Warning.INTERVAL_UNBOUNDED);
            assertThat(found.changePoints()).containsExactly(new Interval(noise.x()[0], noise.x()[39]));
            assertThat(method.around(NATIVE, NATIVE.fit(LLL, TRAPEZOIDS.get(0)), TRAPEZOIDS.get(0))
                            .warnings())
                    .isEmpty();
        }
    }

    @Test
    void theEnginesGiveOneProfileIntervalForEveryKindOfSearch() {
        Curve plain = Data.of(32, Data.Grid.TIED, Data.Signal.CLEAR, 3).curve();
        for (Curve curve :
                List.of(plain, plain.withCovariate("z", Data.noise(32, 1).y()))) {
            for (Model model :
                    List.of(LLL, Model.of("LQL"), Model.of("LC"), LLL.withJoin(Join.FREE), Model.of("LCLL"))) {
                Fit fit = NATIVE.fit(model, curve);
                if (fit.isExact()) {
                    assertThat(Intervals.profile().around(NATIVE, fit, curve))
                            .usingRecursiveComparison()
                            .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-5, Double.class)
                            .isEqualTo(Intervals.profile().around(Engines.REFERENCE, fit, curve));
                }
            }
        }
    }

    @Test
    void aSeedGivesOneAnswerOnAnyThreadsAndEitherEngine() {
        Curve curve = Data.of(30, Data.Grid.SHUFFLED, Data.Signal.WEAK, 1).curve();
        Fit fit = NATIVE.fit(LLL, curve);
        Intervals bootstrap =
                Intervals.bootstrap().withReplicates(99).withLevel(0.5).withSeed(7);
        ChangeTest test = ChangeTest.create().withReplicates(99);
        try (Fitter one = Fitter.builder().threads(1).build()) {
            for (Fitter other : List.of(one, Engines.REFERENCE)) {
                for (Intervals method : List.of(bootstrap, Intervals.profile())) {
                    assertThat(method.around(other, fit, curve))
                            .usingRecursiveComparison()
                            .isEqualTo(method.around(NATIVE, fit, curve));
                }
                assertThat(test.test(other, fit, curve).pValue())
                        .isEqualTo(test.test(NATIVE, fit, curve).pValue());
            }
        }
    }

    @Test
    void theTestFindsAChangeAndSeldomInventsOne() {
        ChangeTest test = ChangeTest.create().withReplicates(39);
        assertThat(test.test(NATIVE, NATIVE.fit(LLL, TRAPEZOIDS.get(0)), TRAPEZOIDS.get(0))
                        .pValue())
                .isEqualTo(1.0 / 40);
        long alarms = IntStream.range(0, 400)
                .filter(seed -> {
                    Curve noise = Data.noise(30, seed * 7919L).curve();
                    return test.withSeed(seed)
                                    .test(NATIVE, NATIVE.fit(LLL, noise), noise)
                                    .pValue()
                            <= 0.05;
                })
                .count();
        assertThat(alarms).isBetween(9L, 33L);
    }

    @Test
    void standardErrorsMatchTheScatterAtKnownBreaks() {
        CurveBatch curves = Simulation.trapezoid().batch(3000, 240, 1);
        FitBatch fits = NATIVE.fitAll(LLL.withBreaks(41, 201), curves);
        double scatter = Math.sqrt(IntStream.range(0, 3000)
                .mapToDouble(c -> Math.pow(fits.get(c).pieces().get(2).coefficients()[0] - 120, 2))
                .average()
                .orElseThrow());
        double claimed = IntStream.range(0, 200)
                .mapToDouble(c -> StandardErrors.of(fits.get(c), curves.get(c)).ofCoefficients(2)[0])
                .average()
                .orElseThrow();
        assertThat(claimed).isCloseTo(scatter, withinPercentage(5));
    }

    @Test
    void oneLineHasTheTextbookStandardErrors() {
        Curve curve = Curve.of(new double[] {1, 2, 3, 4}, new double[] {1.5, 1, 4, 3.5});
        StandardErrors errors = StandardErrors.of(NATIVE.fit(Model.of("L"), curve), curve);
        double variance = 2.45 / 2;
        assertThat(errors.ofCoefficients(0))
                .containsExactly(new double[] {Math.sqrt(variance * 1.5), Math.sqrt(variance / 5)}, within(1e-12));
    }

    @Test
    void autocorrelationIsNoticedAndBlocksWidenTheIntervals() {
        double[] x = Simulation.trapezoid().x(300);
        double[] y = new double[300];
        Random random = new Random(1);
        double error = 0;
        for (int i = 0; i < y.length; i++) {
            error = 0.85 * error + random.nextGaussian();
            y[i] = Math.min(Math.min(20 * x[i], 20), 120 - 20 * x[i]) + error;
        }
        Curve curve = Curve.of(x, y);
        Fit fit = NATIVE.fit(LLL.withVariance(Variance.COMMON), curve);
        assertThat(fit.isAutocorrelated(curve)).isTrue();
        assertThat(NATIVE.fit(LLL, TRAPEZOIDS.get(0)).isAutocorrelated(TRAPEZOIDS.get(0)))
                .isFalse();
        assertThat(Intervals.blockBootstrap()
                        .around(NATIVE, fit, curve)
                        .length()
                        .orElseThrow()
                        .width())
                .isGreaterThan(1.5
                        * Intervals.bootstrap()
                                .around(NATIVE, fit, curve)
                                .length()
                                .orElseThrow()
                                .width());
    }

    @Test
    void aBentMiddleIsToldFromAStraightOne() {
        Simulation bent = Simulation.of(
                new double[] {0, 1, 5, 6}, new double[][] {{0, 20}, {10, 12, -2}, {120, -20}}, new double[] {2, 5, 2});
        Curvature choice = Curvature.of(NATIVE, LLL, bent.batch(1, 100, 1)).get(0);
        assertThat(choice.fit().model().segments()).isEqualTo("LQL");
        assertThat(choice.wholeCurveTest(NATIVE, 99, 1).pValue()).isEqualTo(0.01);
        assertThat(Curvature.of(NATIVE, LLL, TRAPEZOIDS))
                .filteredOn(each -> each.fit().model().segments().equals("LQL"))
                .hasSizeBetween(8, 36);
        double[] x = Simulation.trapezoid().x(60);
        Curve exact = Curve.of(
                x,
                Arrays.stream(x)
                        .map(t -> Math.PI * Math.min(Math.min(t, 1), 6 - t))
                        .toArray());
        assertThat(Curvature.of(NATIVE, LLL, CurveBatch.of(List.of(exact)))
                        .get(0)
                        .fit()
                        .model()
                        .segments())
                .isEqualTo("LLL");
    }
}
