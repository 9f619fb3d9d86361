package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every detector promises, and the choice by BIC. */
class DetectorsTest {
    private static final double[] X = IntStream.range(0, 60).asDoubleStream().toArray();

    @AutoClose
    private final Fitter fitter = Fitter.create();

    static List<Detector<?>> detectors() {
        return List.of(
                AutoDetector.create(),
                BicDetector.of("L").withMaxChanges(50),
                BicDetector.of("L").withAnyNumberOfChanges(),
                DifferenceDetector.create(),
                PartitionDetector.create());
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void flatAndStraightCurvesHaveNoChange(Detector<?> detector) {
        for (DoubleUnaryOperator line : List.<DoubleUnaryOperator>of(
                x -> 3, x -> Math.PI, x -> 1 + x / 7, x -> Math.rint(100 * Math.E * x) / 100)) {
            Fit fit = detector.detect(
                            fitter, Curve.of(X, Arrays.stream(X).map(line).toArray()))
                    .fit();
            assertThat(fit.breaks()).isEmpty();
            assertThat(fit.predict(30)).isCloseTo(line.applyAsDouble(30), within(0.01));
        }
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void aBadCurveFailsAlone(Detector<?> detector) {
        double[] y = Simulation.trapezoid().y(X, 1, 0);
        double[] broken = y.clone();
        broken[4] = Double.NaN;
        var found = detector.detectAll(
                fitter,
                CurveBatch.of(List.of(Curve.of(X, broken), Curve.of(new double[0], new double[0]), Curve.of(X, y))));
        assertThat(found.stream().map(Detection::status))
                .containsExactly(Status.NOT_FINITE, Status.TOO_SHORT, Status.OK);
        assertThatIllegalStateException().isThrownBy(found.get(0)::fit).withMessageContaining("point 5");
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void noBreakSeparatesEqualX(Detector<?> detector) {
        double[] x = Arrays.stream(X).map(t -> Math.floor(t / 4)).toArray();
        Simulation hinge =
                Simulation.of(new double[] {0, 7, 15}, new double[][] {{0, 0}, {-21, 3}}, new double[] {0.1, 0.1});
        int[] breaks =
                detector.detect(fitter, Curve.of(x, hinge.y(x, 2, 0))).fit().breaks();
        assertThat(Arrays.stream(breaks)).isNotEmpty().allMatch(at -> at % 4 == 0);
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void thereCanBeMoreThanThirtyTwoPieces(Detector<?> detector) {
        assertThat(detector.detect(fitter, zigzag()).fit().breaks()).hasSizeBetween(35, 45);
    }

    @ParameterizedTest
    @MethodSource("detectors")
    void progressComesInPartsAndTheTimeLimitIsOwnedUpTo(Detector<?> detector) {
        DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
        try (Fitter watched = Fitter.builder().threads(1).onProgress(shares).build();
                Fitter hurried = Fitter.builder().timeLimit(Duration.ofNanos(1)).build()) {
            assertThat(detector.detect(watched, zigzag()).fit().warnings()).doesNotContain(Warning.TIME_LIMIT);
            assertThat(shares.getCount()).isGreaterThan(1);
            assertThat(shares.getSum()).isCloseTo(1, within(1e-9));
            Fit cutShort = detector.detect(hurried, zigzag()).fit();
            assertThat(cutShort.warnings()).contains(Warning.TIME_LIMIT);
            assertThat(cutShort.isExact()).isFalse();
        }
    }

    /** With 39 bends. */
    private static Curve zigzag() {
        Random random = new Random(1);
        double[] x = IntStream.range(0, 1200).asDoubleStream().toArray();
        return Curve.of(
                x,
                Arrays.stream(x)
                        .map(at -> Math.abs(at % 60 - 30) + 0.3 * random.nextGaussian())
                        .toArray());
    }

    @Test
    void bicTabulatesTheExactFitsAndFindsTheTrapezoid() {
        double[] x = Simulation.trapezoid().x(120);
        Curve curve = Curve.of(x, Simulation.trapezoid().y(x, 1, 0));
        var found = BicDetector.of("L").withMaxChanges(3).withPenalty(2).detect(fitter, curve);
        assertThat(found.fit().changePoints()).containsExactly(new double[] {1, 5}, within(0.2));
        assertThat(found.evidence()).hasSize(4).allSatisfy(row -> {
            Model model = Model.of("L".repeat(row.changes() + 1)).withVariance(Variance.COMMON);
            double l = fitter.fit(model.withMinPoints(5), curve).logLikelihood();
            assertThat(row.value()).isCloseTo(-2 * l + 2 * (3 + 2 * row.changes()) * Math.log(120), within(1e-8));
        });
    }

    @Test
    void bicTriesOnlyWhatThereIsRoomFor() {
        Curve curve = Curve.of(X, Simulation.trapezoid().y(X, 1, 0));
        assertThat(BicDetector.of("C").withMinShare(0.3).detect(fitter, curve).evidence())
                .extracting(BicDetector.Criterion::changes)
                .containsExactly(0, 1, 2);
    }

    @Test
    void badSettingsAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> BicDetector.of("LL"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BicDetector.of("C").withJoin(Join.CONTINUOUS));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> BicDetector.of("L").withPenalty(Double.NaN));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> DifferenceDetector.create().withLevel(1));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PartitionDetector.create().withChangePrior(0, 1));
    }
}
