package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.segfit.AutoDetector.Evidence;
import java.util.List;
import java.util.Random;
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
    void correlatedNoiseIsMeasuredAndSeldomTakenForChanges() {
        List<Detection<Evidence>> found = IntStream.range(0, 100)
                .mapToObj(run -> detect(curve(i -> 0, 0.7)))
                .toList();
        assertThat(found.stream().filter(one -> one.fit().breaks().length > 0)).hasSizeLessThan(6);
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
            var found = Checks.run(
                            Engines.NATIVE, AutoDetector.create(), List.of(detect(each)), CurveBatch.of(List.of(each)))
                    .get(0);
            assertThat(found.fit().breaks()).isEmpty();
            assertThat(found.evidence().outliers()).contains(40.0, 41.0, 299.0).hasSizeLessThan(6);
            assertThat(found.fit().warnings()).isEmpty();
        }
    }

    @Test
    void aSmoothCurveGetsOnlyAnOutline() {
        var found = detect(curve(i -> 1e5 * Math.exp(i / 100.0), 0));
        assertThat(found.evidence().wanders()).isTrue();
        assertThat(found.fit().breaks()).hasSizeBetween(1, 2);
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
