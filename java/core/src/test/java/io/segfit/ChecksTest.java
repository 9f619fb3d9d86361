package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.segfit.Data.Grid;
import io.segfit.Data.Signal;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChecksTest {
    private static final Model LLL = Model.of("LLL");

    @Test
    void neighbouringSpikesUnderStudentsErrorsAreNoAutocorrelation() {
        Data data = Data.trapezoid(120, 2);
        data.y()[7] += 500;
        data.y()[8] += 500;
        Fit fit = Engines.NATIVE.fit(Model.of("LLL").withFamily(Family.STUDENT), data.curve());
        assertThat(fit.isAutocorrelated(data.curve())).isFalse();
    }

    @Test
    void cleanCurvesAreSeldomWarnedOfAndKeepTheirFits() {
        CurveBatch curves = Simulation.trapezoid().batch(1000, 120, 1);
        FitBatch fits = NATIVE.fitAll(LLL, curves);
        List<Fit> checked = Checks.run(NATIVE, fits, curves);
        assertThat(checked).filteredOn(fit -> !fit.warnings().isEmpty()).hasSizeLessThan(15);
        assertThat(checked.stream().mapToDouble(Fit::logLikelihood).toArray())
                .containsExactly(IntStream.range(0, 1000)
                        .mapToDouble(fits::logLikelihood)
                        .toArray());
    }

    @Test
    void aSpikeIsAnOutlierUnlessItsWeightAllowsForIt() {
        Data data = Data.trapezoid(120, 5);
        data.y()[60] += 25;
        double[] weights =
                IntStream.range(0, 120).mapToDouble(i -> i == 60 ? 0.01 : 1).toArray();
        assertThat(warnings(LLL, data.curve())).containsExactly(Warning.OUTLIERS);
        assertThat(warnings(LLL, data.curve().withWeights(weights))).isEmpty();
        assertThat(NATIVE.fit(LLL, data.curve()).warnings()).isEmpty();
    }

    @Test
    void aRoundKneeIsAMisfitAndHidesNoSpike() {
        double[] x = IntStream.range(0, 400).asDoubleStream().toArray();
        double[] y = Data.noise(400, 1).y();
        Arrays.setAll(y, i -> y[i] + 300 * Math.tanh(i / 40.0));
        assertThat(warnings(Model.of("LL"), Curve.of(x, y))).containsExactly(Warning.MISFIT);
        y[300] += 80;
        assertThat(warnings(Model.of("LL"), Curve.of(x, y))).contains(Warning.OUTLIERS);
    }

    @Test
    void aSlightlyRoundedCornerIsNeitherMisfitNorOutlier() {
        double[] noise = Data.noise(60, 1).y();
        Curve curve = Curve.of(rows(i -> i), rows(i -> Math.hypot(i - 30, 1.5) + noise[i] / 100));
        assertThat(warnings(Model.of("LL"), curve)).isEmpty();
    }

    @Test
    void growingNoiseIsNamedUntilLogarithmsMendIt() {
        double[] noise = Data.noise(60, 1).y();
        Curve growth = Curve.of(rows(i -> i), rows(i -> Math.exp(Math.min(i, 45) / 8.0 + noise[i] / 10)));
        assertThat(warnings(Model.of("LL"), growth)).contains(Warning.NOISE_GROWS);
        assertThat(warnings(Model.of("LL").withLog(Log.Y), growth)).isEmpty();
    }

    @Test
    void aFlatCurveHasALikelihoodWhateverItsValue() {
        for (double level : new double[] {7, Math.PI, 1e-9}) {
            for (Log log : List.of(Log.NONE, Log.Y)) {
                Curve flat = Curve.of(rows(i -> i), rows(i -> level));
                assertThat(BicDetector.of("L")
                                .withLog(log)
                                .detect(NATIVE, flat)
                                .fit()
                                .logLikelihood())
                        .isFinite();
            }
        }
    }

    @Test
    void aCheckThatRunsOutOfTimeSaysSoAndLeavesTheFitExact() {
        Data data = Data.trapezoid(120, 5);
        data.y()[60] += 25;
        Fit fit = NATIVE.fit(LLL, data.curve());
        Fit checked = NATIVE.within(Duration.ZERO, timed -> Checks.run(timed, fit, data.curve()))
                .orElseThrow();
        assertThat(checked.warnings()).containsExactly(Warning.TIME_LIMIT, Warning.OUTLIERS);
        assertThat(checked.isExact()).isTrue();
    }

    @Test
    void aStepOfRoundingIsNoOutlier() {
        Curve curve = Data.trapezoid(120, 1).map(x -> x, y -> Math.rint(y / 9)).curve();
        assertThat(warnings(Model.of("LCL"), curve)).doesNotContain(Warning.OUTLIERS);
    }

    @Test
    void theScreenForASecondFitMissesFewMovesAndInventsNone() {
        int moved = 0;
        int warned = 0;
        for (Signal signal :
                List.of(Signal.CLEAR, Signal.WEAK, Signal.SPIKE, Signal.SMOOTH, Signal.STEPS, Signal.NOISE)) {
            for (int seed = 0; seed < 300; seed++) {
                Data data = Data.of(20 + seed / 2, Grid.IRREGULAR, signal, seed * 7919L);
                double[] own = NATIVE.fit(LLL, data.curve()).changePoints();
                double[] common = NATIVE.fit(LLL.withVariance(Variance.COMMON), data.curve())
                        .changePoints();
                double move = Math.max(Math.abs(own[0] - common[0]), Math.abs(own[1] - common[1]));
                boolean moves = move > 0.1 * (data.x()[data.x().length - 1] - data.x()[0]);
                boolean warns = warnings(LLL, data.curve()).contains(Warning.VARIANCE_DECIDES);
                assertThat(warns && !moves).isFalse();
                moved += moves ? 1 : 0;
                warned += warns ? 1 : 0;
            }
        }
        assertThat(moved).isGreaterThan(300);
        assertThat(warned).isGreaterThanOrEqualTo((int) (0.99 * moved));
    }

    @Test
    void aLoopDoublesBackButSweepsAndShufflesDoNot() {
        Random random = new Random(1);
        double[] y = Data.noise(60, 1).y();
        double[] outAndBack = rows(i -> 30 - Math.abs(i - 30) + 0.8 * random.nextGaussian());
        assertThat(warnings(LLL, Curve.of(outAndBack, rows(i -> y[i] + 5 * Math.sin(i * Math.PI / 30)))))
                .contains(Warning.X_DOUBLES_BACK);
        assertThat(warnings(LLL, Curve.of(outAndBack, rows(i -> y[i] + Math.abs(outAndBack[i] - 12)))))
                .doesNotContain(Warning.X_DOUBLES_BACK);
        assertThat(warnings(
                        LLL.withJoin(Join.FREE),
                        Curve.of(rows(i -> Math.abs(i - 30)), y).withOrder(rows(i -> i))))
                .doesNotContain(Warning.X_DOUBLES_BACK);
        for (double[] x : List.of(rows(i -> i % 20), rows(i -> -i), rows(i -> i % 20 + random.nextGaussian()))) {
            assertThat(warnings(LLL, Curve.of(x, y))).doesNotContain(Warning.X_DOUBLES_BACK);
        }
        assertThat(IntStream.range(0, 1000)
                        .mapToObj(seed -> Data.of(12 + seed % 40, Grid.SHUFFLED, Signal.CLEAR, seed * 7919L)
                                .curve())
                        .filter(curve -> warnings(LLL, curve).contains(Warning.X_DOUBLES_BACK)))
                .hasSizeLessThan(5);
    }

    @Test
    void aDetectionNamesWhatMisledIt() {
        double[] x = rows(i -> i);
        double[] noise = Data.noise(60, 1).y();
        double[] drift = noise.clone();
        IntStream.range(1, 60).forEach(i -> drift[i] += 0.95 * drift[i - 1]);
        assertThat(warnings(BicDetector.of("C").withMaxChanges(1), Curve.of(x, drift)))
                .contains(Warning.AUTOCORRELATED_RESIDUALS);
        assertThat(warnings(BicDetector.of("L"), Curve.of(x, rows(i -> (i > 22 ? 12 : 0) + noise[i]))))
                .contains(Warning.JUMPS_FIT_BETTER);
        assertThat(warnings(BicDetector.of("L"), Curve.of(x, rows(i -> Math.abs(i - 30) + noise[i]))))
                .isEmpty();
        assertThat(warnings(BicDetector.of("L"), Data.noise(9, 1).curve())).containsExactly(Warning.TOO_SHORT_TO_SPLIT);
        assertThat(warnings(
                        BicDetector.of("L").withMaxChanges(0), Data.noise(9, 1).curve()))
                .isEmpty();
    }

    @Test
    void noChangeDoesNotHideASearchThatWasCutShort() {
        try (Fitter hurried = Fitter.builder().timeLimit(Duration.ofNanos(1)).build()) {
            Fit fit = BicDetector.of("L")
                    .detect(hurried, Data.noise(400, 1).curve())
                    .fit();
            assertThat(fit.breaks()).isEmpty();
            assertThat(fit.warnings()).contains(Warning.TIME_LIMIT);
            assertThat(fit.isExact()).isFalse();
        }
    }

    @Test
    void failuresPassThroughAndStrangersAreRefused() {
        Curve tiny = Data.noise(3, 1).curve();
        assertThat(Checks.run(NATIVE, NATIVE.fit(LLL, tiny), tiny).status()).isEqualTo(Status.TOO_SHORT);
        Fit fit = NATIVE.fit(LLL, Data.trapezoid(30, 1).curve());
        assertThatIllegalArgumentException().isThrownBy(() -> Checks.run(NATIVE, fit, tiny));
    }

    @Test
    void aFailureNamesItsPoint() {
        double[] y = Data.trapezoid(60, 1).y();
        assertThat(NATIVE.fit(LLL, Curve.of(rows(i -> i), y).withWeights(rows(i -> i == 17 ? 0 : 1)))
                        .culprit())
                .hasValue(17);
        assertThat(NATIVE.fit(Model.of(Method.MMNPR), Curve.of(rows(i -> i < 40 ? i : i + 1), y))
                        .culprit())
                .hasValue(40);
    }

    private static double[] rows(IntToDoubleFunction value) {
        return IntStream.range(0, 60).mapToDouble(value).toArray();
    }

    private static Set<Warning> warnings(Model model, Curve curve) {
        return Checks.run(NATIVE, NATIVE.fit(model, curve), curve).warnings();
    }

    private static Set<Warning> warnings(BicDetector detector, Curve curve) {
        CurveBatch batch = CurveBatch.of(List.of(curve));
        return Checks.run(NATIVE, detector, detector.detectAll(NATIVE, batch), batch)
                .get(0)
                .fit()
                .warnings();
    }
}
