package io.segfit.cli.command;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import io.segfit.analysis.schema.Type;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The field that reports each change by the label of the first row after it, where x only counts labelled rows. */
final class ChangeLabels {
    private ChangeLabels() {}

    /** Rows have labels only with --y alone. */
    static Schema<CurveResult> addTo(Schema<CurveResult> schema, Arguments arguments) {
        if (arguments.has(ColumnOptions.Y) && !arguments.has(ColumnOptions.X)) {
            schema.add(Section.LATEST_MEASURES, "change_labels", Type.Scalar.TEXT.list(), ChangeLabels::of);
        }
        return schema;
    }

    private static @Nullable List<String> of(CurveResult result) {
        Provenance rows = result.input().provenance();
        return rows.labelOf(0) == null
                ? null
                : Arrays.stream(result.fit().breaks())
                        .mapToObj(point -> String.valueOf(rows.labelOf(point)))
                        .toList();
    }
}
