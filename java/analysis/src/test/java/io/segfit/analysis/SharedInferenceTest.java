package io.segfit.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Fitter;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.option.OptionTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A table that lists the shared options gets their inference, however its fits are found. */
class SharedInferenceTest {
    private static final OptionTable FIT = new OptionTable(FitOptions.TABLE, EngineOptions.TABLE);
    private static final OptionTable DETECT = DetectOptions.TABLE;

    @Test
    void aDetectionSaysWhatTheFitOfItsModelSays() {
        Map<String, String> fitted = row(Analysis.fit(FIT.parse(asking("segments", "LL"), "")), 1);
        Map<String, String> detected = row(Analysis.detect(DETECT.parse(asking("segments", "L"), "")), 1);
        Map.of(
                        "change_point_lower", "change_point_1_lower",
                        "change_point_upper", "change_point_1_upper",
                        "change_point_se", "change_point_1_se",
                        "prediction_1_lower", "prediction_1_lower")
                .forEach((listed, numbered) -> assertThat(Double.valueOf(detected.get(listed)))
                        .as(listed)
                        .isCloseTo(Double.valueOf(fitted.get(numbered)), within(1e-9)));
        assertThat(detected.get("slope_se").split(" ", -1)).hasSize(2);
        assertThat(detected).containsEntry("intervals_given", "number_of_changes");
        assertThat(fitted).doesNotContainKey("intervals_given");
    }

    @ParameterizedTest
    @ValueSource(strings = {"bic", "auto", "dcd", "ppm"})
    void everyDetectorGetsAPrediction(String method) {
        Map<String, String> options = Map.of("method", method, "predict", "45");
        assertThat(Double.valueOf(
                        row(Analysis.detect(DETECT.parse(options, "")), 1).get("prediction_1")))
                .isCloseTo(15, within(1.0));
    }

    @Test
    void aCurveWithoutChangeHasNoIntervals() {
        assertThat(row(Analysis.detect(DETECT.parse(asking("segments", "L"), "")), 0))
                .containsEntry("changes", "0")
                .containsEntry("change_point_lower", "");
    }

    @Test
    void theLevelOfTheRankTestsIsNotThatOfTheIntervals() {
        assertThat(InferenceOptions.TABLE
                        .select(DetectOptions.forInference(DETECT.parse(Map.of("method", "dcd", "level", "0.01"), "")))
                        .get(InferenceOptions.LEVEL))
                .isEqualTo(0.95);
    }

    private static Map<String, String> asking(String option, String value) {
        // The two commands differ in their default for the shortest segment.
        return Map.of(
                option, value, "min-points", "5", "intervals", "profile", "standard-errors", "true", "predict", "45");
    }

    /** The cells of CSV, for a level curve that takes on a slope halfway. */
    private static Map<String, String> row(Analysis analysis, double slope) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = IntStream.range(0, 60).asDoubleStream().toArray();
        double[] y = IntStream.range(0, 60)
                .mapToDouble(i -> slope * Math.max(0, i - 30) + random.nextDouble(-1, 1))
                .toArray();
        InputCurve curve = new InputCurve("c", ColumnSet.PLAIN, new double[][] {x, y}, 0, Provenance.NONE, null);
        Map<String, String> cells = new HashMap<>();
        try (Fitter fitter = analysis.fitter().build()) {
            analysis.run(
                    fitter,
                    List.of(curve),
                    result -> analysis.schema(List.of())
                            .csvColumns()
                            .forEach(column -> cells.put(
                                    column.heading(),
                                    String.valueOf(column.cell().apply(result)))));
        }
        return cells;
    }
}
