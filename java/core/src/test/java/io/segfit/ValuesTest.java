package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.segfit.internal.model.FitFlags;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ValuesTest {
    private static final Fitter FITTER = Engines.NATIVE;
    private static final Model LLL = Model.of("LLL");

    @ParameterizedTest
    @EnumSource
    void aFitOfAnyModelComesBack(MixedOptions.Errors errors) throws Exception {
        for (int seed = 0; seed < 12; seed++) {
            MixedOptions options = MixedOptions.of(errors, seed);
            restored(options.model());
            assertComesBack(FITTER.fit(options.model(), options.curve()), restored(options.curve()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFitByAnyMethodComesBack(Method method) throws Exception {
        Curve curve = Values.noisy(i -> 2 * Math.min(i, 12));
        Fit fit = FITTER.fit(restored(Model.of(method)), curve);
        assertThat(fit.isOk()).isTrue();
        assertComesBack(fit, curve);
    }

    @Test
    void aFitThatComesBackHasTheSameIntervalsAndTests() throws Exception {
        Map<Model, Curve> cases = Map.of(
                LLL.withLog(Log.XY), Values.trapezoid(),
                LLL.withKnots(Knots.ANYWHERE), Values.trapezoid().withSeason(7, 2),
                Model.of("LL").withJoin(Join.FREE), Values.withEveryColumn());
        for (var one : cases.entrySet()) {
            Fit fit = FITTER.fit(one.getKey(), one.getValue());
            assertComesBack(fit, one.getValue());
            assertThat(inference(restored(fit), restored(one.getValue()))).isEqualTo(inference(fit, one.getValue()));
        }
    }

    @Test
    void fitsAtSharedChangePointsComeBack() throws Exception {
        CurveBatch batch = CurveBatch.of(List.of(Values.trapezoid(), Values.eventful()));
        assertComesBack(FITTER.fitTogether(LLL.withLog(Log.X), batch).get(0), batch.get(0));
        Detector<?> shared = BicDetector.of("L").withMaxChanges(2).together().withLog(Log.X);
        Fit fit = restored(shared.detectAll(FITTER, batch).get(0)).fit();
        assertThat(fit.breaks()).isNotEmpty();
        assertComesBack(fit, batch.get(0));
    }

    @Test
    void aFailureComesBackWithItsReason() throws Exception {
        Curve curve = Values.trapezoid();
        for (Curve bad : List.of(
                Curve.of(new double[0], new double[0]),
                Curve.of(Values.X, Values.X),
                Values.noisy(i -> i == 7 ? Double.NaN : i),
                curve.withWeights(Values.column(i -> i)),
                curve.withCovariate("twice x", Values.column(i -> 2 * i)))) {
            assertThat(restored(FITTER.fit(LLL, restored(bad))).isOk()).isFalse();
            restored(BicDetector.of("L").detect(FITTER, bad));
        }
    }

    @Test
    void everyDetectionComesBackWithItsEvidence() throws Exception {
        for (Detector<?> detector : List.of(
                AutoDetector.create(),
                BicDetector.of("C").withResolution(0.1).withMinWidth(0.1),
                BicDetector.of("L").withMaxChanges(2),
                DifferenceDetector.create().withTraces(true),
                PartitionDetector.create())) {
            for (Curve curve :
                    List.of(Values.eventful(), Values.trapezoid(), Curve.of(Values.X, Values.column(i -> 2)))) {
                assertComesBack(detector, curve);
                assertComesBack(detector.withLog(Log.XY), curve);
            }
        }
        assertComesBack(
                BicDetector.of("C").withFamily(Family.POISSON),
                Curve.of(Values.X, Values.column(i -> i / 20 * 9)).withWeights(Values.column(i -> Math.min(i, 1))));
        byte[] steps = BicDetector.of("C").detect(FITTER, Values.eventful()).toBytes();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Detection.fromBytes(steps, AutoDetector.create()))
                .withMessageContaining("by BicDetector, not by AutoDetector");
    }

    @Test
    void aFitIsTheSameValueFromACallAStreamOrABatchThatIsFilledAgain() {
        List<Curve> curves = List.of(Values.trapezoid(), Curve.of(Values.X, Values.X), Values.eventful());
        for (Model model : List.of(LLL, Model.of(Method.BAYES))) {
            List<Fit> expected =
                    curves.stream().map(curve -> FITTER.fit(model, curve)).toList();
            FitBatch batch =
                    FITTER.fitAll(Model.of("QQ"), Simulation.trapezoid().batch(9, 30, 1));
            double[][] ys = curves.stream().map(curve -> curve.points().y()).toArray(double[][]::new);
            FITTER.fitAll(model, CurveBatch.sharedX(Values.X, ys), batch);
            List<Fit> taken =
                    IntStream.range(0, batch.size()).mapToObj(batch::get).toList();
            FITTER.fitAll(model, Simulation.trapezoid().batch(3, 30, 1), batch);
            List<Fit> streamed = new ArrayList<>();
            try (FitStream<String> stream = FITTER.stream(model, (key, fit) -> streamed.add(fit))) {
                curves.forEach(curve -> stream.add("", curve));
            }
            assertThat(taken).isEqualTo(expected).isEqualTo(streamed).doesNotHaveDuplicates();
        }
    }

    @Test
    void valuesDifferWhereTheirPartsDoAndNowhereElse() throws Exception {
        Curve curve = Values.trapezoid();
        Fit fit = FITTER.fit(LLL, curve);
        assertThat(List.of(
                        curve,
                        Values.eventful(),
                        curve.withWeights(Values.X),
                        curve.withOrder(Values.X),
                        curve.withCovariate("a", Values.X),
                        curve.withCovariate("b", Values.X),
                        fit,
                        fit.withFlags(FitFlags.OUTLIERS),
                        FITTER.fit(LLL.withMinPoints(4), curve),
                        BicDetector.of("L").detect(FITTER, curve),
                        BicDetector.of("L").withPenalty(1.6).detect(FITTER, curve)))
                .doesNotHaveDuplicates();
        Model student = LLL.withFamily(Family.STUDENT);
        assertThat(student.withDegreesOfFreedom(4).withMinWidth(-0.0).toBytes()).isEqualTo(student.toBytes());
        // Options that do not go together are refused only when the model is used.
        restored(LLL.withJoin(Join.SMOOTH)
                .withDegreesOfFreedom(4)
                .withBreaks(5, 9)
                .withChangePoints(1, 2));
    }

    private static String inference(Fit fit, Curve curve) {
        return List.of(
                        Intervals.profile().around(FITTER, fit, curve).changePoints(),
                        Intervals.bootstrap()
                                .withReplicates(39)
                                .around(FITTER, fit, curve)
                                .changePoints(),
                        ChangeTest.create()
                                .withReplicates(19)
                                .test(FITTER, fit, curve)
                                .pValue(),
                        Summary.of(fit, curve, 0.9).slope(0),
                        Change.allIn(fit, curve))
                .toString();
    }

    private static <E> void assertComesBack(Detector<E> detector, Curve curve) throws Exception {
        Detection<E> found = detector.detect(FITTER, curve);
        Detection<E> back = Detection.fromBytes(restored(found).toBytes(), detector);
        CurveBatch batch = CurveBatch.of(List.of(curve));
        assertThat(Checks.run(FITTER, detector, List.of(back), batch))
                .isEqualTo(Checks.run(FITTER, detector, List.of(found), batch));
        assertComesBack(found.fit(), curve);
    }

    private static void assertComesBack(Fit fit, Curve curve) throws Exception {
        Fit back = restored(fit);
        assertThat(back.inside().spec())
                .usingRecursiveComparison()
                .withComparatorForType(Double::compare, Double.class)
                .isEqualTo(fit.inside().spec());
        if (fit.isOk()) {
            assertThat(back.fittedValues(curve)).isEqualTo(fit.fittedValues(curve));
            assertThat(Checks.run(FITTER, back, curve)).isEqualTo(Checks.run(FITTER, fit, curve));
        }
    }

    @SuppressWarnings("unchecked")
    private static <T> T restored(T value) throws Exception {
        T back = (T) StoredFormTest.deserialize(StoredFormTest.serialize(value));
        assertThat(back).isNotSameAs(value).isEqualTo(value).hasSameHashCodeAs(value);
        assertThat(Values.meaning(back)).isEqualTo(Values.meaning(value));
        return back;
    }
}
