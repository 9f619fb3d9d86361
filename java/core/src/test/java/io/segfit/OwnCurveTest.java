package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.segfit.internal.curve.CurveView;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OwnCurveTest {
    private static final Fitter FITTER = Engines.NATIVE;
    private static final Data DATA = Data.trapezoid(60, 1).map(x -> x + 1, y -> y + 10);
    private static final String REFUSAL = "not the one that was fitted";

    @ParameterizedTest
    @ValueSource(strings = {"NONE", "XY"})
    void allInferenceRefusesAnotherCurveOfTheSameSize(Log log) {
        Fit fit = FITTER.fit(Model.of("LLL").withLog(log), DATA.curve());
        double[] oneChanged = DATA.y().clone();
        oneChanged[30] += 5;
        double[] oneMissing = DATA.y().clone();
        oneMissing[30] = Double.NaN;
        for (Curve other : List.of(
                Data.trapezoid(60, 2).map(x -> x + 1, y -> y + 10).curve(),
                DATA.map(x -> 2 * x, y -> y).curve(),
                DATA.curve().withWeights(DATA.x()),
                Curve.of(DATA.x(), oneChanged),
                Curve.of(DATA.x(), oneMissing))) {
            Stream.<Runnable>of(
                            () -> Intervals.profile().around(FITTER, fit, other),
                            () -> Intervals.bootstrap().around(FITTER, fit, other),
                            () -> ChangeTest.create().test(FITTER, fit, other),
                            () -> Summary.of(fit, other, 0.95),
                            () -> StandardErrors.of(fit, other),
                            () -> Checks.run(FITTER, fit, other),
                            () -> fit.isAutocorrelated(other))
                    .forEach(use -> assertThatIllegalArgumentException()
                            .isThrownBy(use::run)
                            .withMessageContaining(REFUSAL));
            assertThat(fit.residuals(other)).hasSize(60);
        }
    }

    @Test
    void theSamePointsInAnotherOrderAreTheSameCurve() {
        Fit fit = FITTER.fit(Model.of("LLL"), DATA.curve());
        Curve reversed = Curve.of(
                IntStream.range(0, 60).mapToDouble(i -> DATA.x()[59 - i]).toArray(),
                IntStream.range(0, 60).mapToDouble(i -> DATA.y()[59 - i]).toArray());
        assertThat(Summary.of(fit, reversed, 0.95).slope(0))
                .isEqualTo(Summary.of(fit, DATA.curve(), 0.95).slope(0));
    }

    @ParameterizedTest
    @EnumSource
    void everyKindOfFitKnowsItsCurve(MixedOptions.Errors errors) {
        for (int seed = 0; seed < 25; seed++) {
            MixedOptions given = MixedOptions.of(errors, seed);
            Fit fit = FITTER.fit(given.model(), given.curve());
            if (fit.isOk()) {
                assertThatNoException().isThrownBy(() -> fit.isAutocorrelated(given.curve()));
                CurveView points = given.curve().points();
                double[] more = Arrays.stream(points.y()).map(y -> 2 * y + 1).toArray();
                Curve other = Curve.of(
                        points.withColumns(points.x(), more), given.curve().columns());
                assertThatIllegalArgumentException().isThrownBy(() -> fit.isAutocorrelated(other));
            }
        }
    }

    @Test
    void aDetectionKnowsItsCurveEvenIfItWasFittedWithoutSpikes() {
        double[] y = DATA.y().clone();
        y[25] += 100;
        CurveBatch own = CurveBatch.of(List.of(Curve.of(DATA.x(), y)));
        CurveBatch other =
                CurveBatch.of(List.of(DATA.map(x -> x, value -> value + 3).curve()));
        assertThat(AutoDetector.create().detect(FITTER, own.get(0)).evidence().outliers())
                .isNotEmpty();
        Stream.<Detector<?>>of(
                        AutoDetector.create(),
                        AutoDetector.create().withLog(Log.Y),
                        BicDetector.of("L"),
                        PartitionDetector.create())
                .forEach(detector -> assertKnows(detector, own, other));
    }

    private static <E> void assertKnows(Detector<E> detector, CurveBatch own, CurveBatch other) {
        List<Detection<E>> found = detector.detectAll(FITTER, own);
        assertThat(Checks.run(FITTER, detector, found, own).get(0).isOk()).isTrue();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Checks.run(FITTER, detector, found, other))
                .withMessageContaining(REFUSAL);
    }
}
