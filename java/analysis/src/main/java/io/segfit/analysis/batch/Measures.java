package io.segfit.analysis.batch;

import static io.segfit.analysis.schema.Schema.Section.MAIN;
import static io.segfit.analysis.schema.Type.Scalar.COUNT;
import static io.segfit.analysis.schema.Type.Scalar.NUMBER;
import static io.segfit.analysis.schema.Type.Scalar.POSITION;

import io.segfit.Model;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.CurveResult.Segment;
import io.segfit.analysis.WriteUp;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.FieldPath;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every number in a record, by its heading in CSV or else its name in JSON, and a few that follow from the fit. */
final class Measures {
    private final Map<String, Measure> byName = new LinkedHashMap<>();

    Measures(Analysis analysis, Schema<CurveResult> records) {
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
        Schema<Segment> segment = new Schema<Segment>()
                .add("slope", NUMBER, Segment::slope)
                .add("level", NUMBER, Segment::level)
                .add("noise", NUMBER, Segment::noise);
        Schema<CurveResult> schema = new Schema<CurveResult>().add("segments", segment.list(), CurveResult::segments);
        Model model = analysis.model().orElse(null);
        for (Field field : segment.fields()) {
            if (model == null) {
                schema.column(MAIN, field.name(), "segments", FieldPath.EACH, field.name());
            }
            for (int s = 0; model != null && s < model.segments().length(); s++) {
                schema.column(MAIN, field.name() + "_" + (s + 1), "segments", s, field.name());
            }
        }
        if (analysis.inference().givesJointErrors()) {
            schema.add(MAIN, "length_se", NUMBER, r -> {
                WriteUp writeUp = r.inferred().writeUp();
                return writeUp == null ? null : writeUp.summary().lengthStandardError();
            });
        }
        return schema.add(MAIN, "misfit", NUMBER, CurveResult::misfit);
    }
}
