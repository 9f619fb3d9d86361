package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.segfit.AutoDetector.Aspect;
import io.segfit.AutoDetector.Evidence;
import io.segfit.AutoDetector.Shape;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AutoDetectorTest {
    private static final int POINTS = 300;

    private final Random random = new Random(1);

    @Test
    void itChoosesTheShape() {
        assertChoice(i -> 0, "C", Join.FREE);
        assertChoice(i -> 0.05 * i, "L", Join.CONTINUOUS);
        assertChoice(i -> i >= 100 && i < 220 ? 5 : 0, "CCC", Join.FREE, 100, 220);
        assertChoice(i -> 0.5 * Math.abs(i - 150), "LL", Join.CONTINUOUS, 150);
        assertChoice(i -> 0.1 * (i % 150), "LL", Join.FREE, 150);
    }

    @Test
    void aTrendWithStepsHasOneSlope() {
        var found = detect(curve(i -> 0.1 * i + (i >= 100 ? 6 : 0) - (i >= 200 ? 5 : 0), 0));
        assertThat(found.evidence().account().shape()).isEqualTo(Shape.TREND_WITH_STEPS);
        assertThat(found.fit().breaks()).containsExactly(100, 200);
        assertThat(found.evidence().changed()).containsOnly(Set.of(Aspect.LEVEL));
        assertThat(found.fit().pieces().stream()
                        .map(piece -> piece.localCoefficients()[1])
                        .distinct())
                .singleElement()
                .satisfies(slope -> assertThat(slope).isCloseTo(0.1, within(0.005)));
    }

    @Test
    void itSaysWhetherTheLevelOrTheNoiseChanged() {
        var found = detect(curve(i -> (i >= 100 ? 10 : 0) + (i >= 200 ? 6 * random.nextGaussian() : 0), 0));
        assertThat(found.fit().changePoints()).containsExactly(new double[] {99, 199}, within(3.0));
        assertThat(found.evidence().changed()).containsExactly(Set.of(Aspect.LEVEL), Set.of(Aspect.NOISE));
        assertThat(found.fit().model().variance()).isEqualTo(Variance.SEPARATE);
    }

    @Test
    void aStepUnderASeasonIsFoundAndTheFitHasBoth() {
        IntToDoubleFunction mean = i -> 6 * Math.sin(Math.PI * i / 6) + (i >= 170 ? 4 : 0);
        Curve curve = curve(i -> mean.applyAsDouble(i) + (i == 50 ? 20 : 0), 0);
        var found = checked(curve);
        assertThat(found.evidence().account().period()).isEqualTo(12);
        assertThat(found.fit().breaks()).containsExactly(170);
        assertThat(found.evidence().outliers()).containsExactly(50.0);
        assertThat(found.fit().predict(303)).isCloseTo(mean.applyAsDouble(303), within(0.4));
        assertThat(found.fit().fittedValues(curve)[50]).isCloseTo(mean.applyAsDouble(50), within(0.4));
    }

    @Test
    void theSlightlyWrongPeriodOfAStrongSeasonBreedsNoChanges() {
        for (double period : new double[] {41.3, 57.6, 70.2, 83.9}) {
            double turn = 2 * Math.PI / period;
            var found =
                    detect(curve(i -> 15 * Math.sin(turn * i) + 6 * Math.cos(2 * turn * i) + (i >= 110 ? 9 : 0), 0));
            assertThat(found.fit().breaks()).containsExactly(110);
            assertThat(found.evidence().account().period()).isCloseTo(period, within(0.15));
        }
    }

    @Test
    void aSlowSeasonInALongCurveIsFound() {
        double[] x = IntStream.range(0, 60_000).asDoubleStream().toArray();
        double[] y = IntStream.range(0, x.length)
                .mapToDouble(i -> 3 * Math.sin(2 * Math.PI * i / 14_000) + random.nextGaussian())
                .toArray();
        var found = detect(Curve.of(x, y));
        assertThat(found.fit().breaks()).isEmpty();
        assertThat(found.evidence().account().period()).isCloseTo(14_000, withinPercentage(0.5));
    }

    @Test
    void correlatedNoiseSeldomAddsAChangeToTrueOnes() {
        assertThat(IntStream.range(0, 100)
                        .map(draw -> detect(curve(i -> i >= 90 && i < 200 ? 5 : 0, 0.5))
                                .fit()
                                .breaks()
                                .length)
                        .filter(changes -> changes != 2))
                .hasSizeLessThanOrEqualTo(4);
    }

    @Test
    void aSquareWaveIsChangesRatherThanASeasonOrCorrelation() {
        var found = detect(curve(i -> 5 * (i / 10 % 2), 0));
        assertThat(found.fit().breaks()).hasSize(29);
        assertThat(found.evidence().account().period()).isZero();
    }

    @Test
    void twoNewPointsMakeAStepAndOneMakesASpike() {
        assertThat(detect(curve(i -> i >= POINTS - 2 ? 12 : 0, 0)).fit().breaks())
                .containsExactly(POINTS - 2);
        assertThat(detect(curve(i -> i >= POINTS - 1 ? 12 : 0, 0)).fit().breaks())
                .isEmpty();
        Curve fresh = curve(i -> i >= POINTS - 2 ? 12 : 0, 0);
        assertThat(AutoDetector.create()
                        .withMinPoints(5)
                        .detect(Engines.NATIVE, fresh)
                        .fit()
                        .breaks())
                .doesNotContain(POINTS - 2);
    }

    @Test
    void skewedValuesAreTakenOnTheLogScaleOnlyOnce() {
        double[] x = IntStream.range(0, POINTS).asDoubleStream().toArray();
        double[] y = IntStream.range(0, POINTS)
                .mapToDouble(i -> Math.exp(10 + (i >= 120 ? 4 : 0) + random.nextGaussian()))
                .toArray();
        var found = checked(Curve.of(x, y));
        assertThat(found.fit().model().log()).isEqualTo(Log.Y);
        assertThat(found.fit().breaks()).containsExactly(120);
        assertThat(Math.log(found.fit().predict(200))).isCloseTo(14, within(0.3));
        var asked = AutoDetector.create().withLog(Log.Y).detect(Engines.NATIVE, Curve.of(x, y));
        assertThat(asked.evidence().account().logarithmic()).isFalse();
        assertThat(asked.fit().predict(200)).isCloseTo(found.fit().predict(200), withinPercentage(1));
    }

    @Test
    void theAnswerDoesNotDependOnUnits() {
        Curve curve = curve(i -> 0.2 * Math.abs(i - 100) + (i == 30 ? 15 : 0), 0.4);
        Curve rescaled = Curve.of(
                IntStream.range(0, POINTS)
                        .mapToDouble(i -> 1.7e9 + 3600 * curve.x(i))
                        .toArray(),
                IntStream.range(0, POINTS).mapToDouble(i -> -1e-7 * curve.y(i)).toArray());
        assertThat(detect(rescaled).fit().breaks())
                .hasSize(1)
                .isEqualTo(detect(curve).fit().breaks());
    }

    @Test
    void aSeasonMayBeShorterThanTheMeanDistanceBetweenPoints() {
        double[] x = IntStream.range(0, POINTS)
                .mapToDouble(i -> i < POINTS - 1 ? i : 3000)
                .toArray();
        double[] y = IntStream.range(0, POINTS)
                .mapToDouble(i -> 5 * Math.sin(x[i] * 2 * Math.PI / 5.3) + (i >= 150 ? 30 : 0) + random.nextGaussian())
                .toArray();
        assertThat(detect(Curve.of(x, y)).fit().breaks()).contains(150);
    }

    @Test
    void curvesOfAFewPointsHaveAnAnswer() {
        for (int n = 2; n <= 8; n++) {
            Curve curve = Curve.of(
                    IntStream.range(0, n).asDoubleStream().toArray(),
                    random.doubles(n).toArray());
            assertThat(checked(curve).fit().warnings().contains(Warning.TOO_SHORT_TO_SPLIT))
                    .isEqualTo(n < 7);
        }
    }

    @Test
    void aSmoothCurveThatIsCutIntoPiecesIsWarnedOf() {
        Fit fit = detect(curve(i -> 40 * Math.exp(-i / 80.0), 0)).fit();
        assertThat(fit.breaks()).isNotEmpty();
        assertThat(fit.warnings()).contains(Warning.SMOOTH_CURVE);
    }

    @Test
    void aStepAtTheEdgeOfDetectionIsACloseCall() {
        long warned = IntStream.range(0, 20)
                .filter(run -> detect(curve(i -> i >= 150 ? 0.5 : 0, 0))
                        .fit()
                        .warnings()
                        .contains(Warning.CLOSE_CALL))
                .count();
        assertThat(warned).isGreaterThan(4);
    }

    @Test
    void correlatedNoiseIsMeasuredAndSeldomTakenForChanges() {
        List<Detection<Evidence>> found = IntStream.range(0, 40)
                .mapToObj(run -> detect(curve(i -> 0, 0.7)))
                .toList();
        assertThat(found.stream().filter(one -> one.fit().breaks().length > 0)).hasSizeLessThan(3);
        assertThat(found.stream()
                        .mapToDouble(one -> one.evidence().autocorrelation())
                        .average()
                        .orElseThrow())
                .isCloseTo(0.7, within(0.05));
    }

    @Test
    void spikesAreNamedAndDiscountedWhateverTheOrderOfThePoints() {
        Curve curve = curve(i -> i == 40 || i == 41 || i == 299 ? 50 : 0, 0);
        Curve reversed = Curve.of(
                IntStream.range(0, POINTS)
                        .mapToDouble(i -> curve.x(POINTS - 1 - i))
                        .toArray(),
                IntStream.range(0, POINTS)
                        .mapToDouble(i -> curve.y(POINTS - 1 - i))
                        .toArray());
        for (Curve each : List.of(curve, reversed)) {
            var found = checked(each);
            assertThat(found.fit().breaks()).isEmpty();
            assertThat(found.evidence().outliers()).contains(40.0, 41.0, 299.0).hasSizeLessThan(6);
            assertThat(found.fit().warnings()).isEmpty();
        }
    }

    @Test
    void aCurveWhoseSlopeWandersGetsOnlyAnOutline() {
        double[] slopeAndLevel = new double[2];
        var found = detect(curve(i -> slopeAndLevel[1] += slopeAndLevel[0] += 100 * random.nextGaussian(), 0));
        assertThat(found.evidence().wanders()).isTrue();
        assertThat(found.fit().breaks()).hasSizeBetween(1, 4);
        assertThat(found.fit().warnings()).contains(Warning.AUTOCORRELATED_RESIDUALS);
    }

    @Test
    void stepsWithoutNoiseAreNoWander() {
        double[] x = IntStream.range(0, POINTS).asDoubleStream().toArray();
        double[] y =
                IntStream.range(0, POINTS).mapToDouble(i -> 3 * (i / 20 % 2)).toArray();
        assertThat(detect(Curve.of(x, y)).fit().breaks()).hasSize(14);
    }

    @Test
    void itSaysThatItNeedsTheNativeEngine() {
        assertThatThrownBy(() -> AutoDetector.create().detect(Engines.REFERENCE, curve(i -> 0, 0)))
                .isInstanceOf(EngineUnavailableException.class);
    }

    private void assertChoice(IntToDoubleFunction mean, String segments, Join join, double... changePoints) {
        Detection<Evidence> found = detect(curve(mean, 0));
        assertThat(found.fit().model().segments()).isEqualTo(segments);
        assertThat(found.fit().model().join()).isEqualTo(join);
        assertThat(found.fit().changePoints()).containsExactly(changePoints, within(2.0));
        assertThat(found.evidence().wanders()).isFalse();
    }

    private static Detection<Evidence> detect(Curve curve) {
        return AutoDetector.create().detect(Engines.NATIVE, curve);
    }

    private static Detection<Evidence> checked(Curve curve) {
        return Checks.run(Engines.NATIVE, AutoDetector.create(), List.of(detect(curve)), CurveBatch.of(List.of(curve)))
                .get(0);
    }

    private Curve curve(IntToDoubleFunction mean, double correlation) {
        double[] y = new double[POINTS];
        double noise = 0;
        for (int i = 0; i < POINTS; i++) {
            noise = correlation * noise + random.nextGaussian();
            y[i] = mean.applyAsDouble(i) + noise;
        }
        return Curve.of(IntStream.range(0, POINTS).asDoubleStream().toArray(), y);
    }
}
