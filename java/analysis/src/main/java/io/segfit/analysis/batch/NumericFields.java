package io.segfit.analysis.batch;

import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;

import io.segfit.Measures;
import io.segfit.Model;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.WriteUp;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.FieldPath;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every number in a record, by its heading in CSV or else its name in JSON, and a few that follow from the fit. */
final class NumericFields {
    private final Map<String, Measure> byName = new LinkedHashMap<>();

    private interface OfSegment {
        double of(Measures curve, int segment);
    }

    NumericFields(Analysis analysis, Schema<CurveResult> records) {
        for (Schema<CurveResult> schema : List.of(records, derived(analysis))) {
            schema.flat().forEach(column -> add(column.heading(), column.path()));
        }
        for (Field field : records.fields()) {
            add(field.name(), FieldPath.of(records, field.name()));
        }
    }

    List<Measure> all() {
        return List.copyOf(byName.values());
    }

    @Nullable
    Measure named(String name) {
        return byName.get(name);
    }

    private void add(String name, FieldPath path) {
        Type type = path.type();
        if (type == NUMBER || type == COUNT || type == POSITION) {
            byName.putIfAbsent(name, new Measure(name, path));
        }
    }

    private static Schema<CurveResult> derived(Analysis analysis) {
        Schema<CurveResult> schema = new Schema<>();
        Model model = analysis.model().orElse(null);
        addForEachSegment(schema, model, "slope", Measures::slope);
        addForEachSegment(schema, model, "level", Measures::level);
        addForEachSegment(schema, model, "noise", Measures::noise);
        if (analysis.inference().givesJointErrors()) {
            schema.add(MAIN, "length_se", NUMBER, r -> {
                WriteUp writeUp = r.inferred().writeUp();
                return writeUp == null ? null : writeUp.summary().lengthStandardError();
            });
        }
        return schema.add(MAIN, "misfit", NUMBER, r -> r.measures().misfit());
    }

    /** A numbered field for each segment of a model, or else one list. */
    private static void addForEachSegment(
            Schema<CurveResult> schema, @Nullable Model model, String name, OfSegment measure) {
        if (model == null) {
            schema.add(MAIN, name, NUMBER.list(), r -> {
                double[] values = new double[r.pieces().size()];
                Arrays.setAll(values, s -> measure.of(r.measures(), s));
                return values;
            });
            return;
        }
        for (int s = 0; s < model.segments().length(); s++) {
            int segment = s;
            schema.add(MAIN, name + "_" + (s + 1), NUMBER, r -> measure.of(r.measures(), segment));
        }
    }
}
