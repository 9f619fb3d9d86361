package io.segfit.cli.write;

import io.segfit.analysis.batch.BatchSummary;
import io.segfit.analysis.batch.SummaryRow;
import io.segfit.analysis.batch.SummaryRow.Kind;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Column;
import io.segfit.analysis.schema.Schema;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes the summary of a batch once all is known: as one table for a program, or as three for the eye. */
public final class SummaryFile {
    private SummaryFile() {}

    /** Null is standard output. */
    public static void open(Outputs outputs, @Nullable Path file, BatchSummary summary) {
        Destination destination = outputs.open(file);
        Format format = Format.of(file, Format.TABLE);
        outputs.beforeCommit(() -> {
            if (format == Format.TABLE) {
                summary.rows()
                        .collect(Collectors.groupingBy(SummaryRow::group, LinkedHashMap::new, Collectors.toList()))
                        .forEach((group, rows) -> lines(summary, group, rows).forEach(destination::writeLine));
            } else {
                RecordWriter<SummaryRow> writer =
                        format.writer(destination, new RowView<>(summary.schema(), List.of()));
                summary.rows().forEachOrdered(writer::write);
                writer.finish();
            }
        });
    }

    private static List<String> lines(BatchSummary summary, List<String> group, List<SummaryRow> rows) {
        Schema<SummaryRow> schema = summary.schema();
        String title = IntStream.range(0, group.size())
                .mapToObj(k -> summary.by().get(k) + " " + group.get(k))
                .collect(Collectors.joining(", "));
        List<String> lines = new ArrayList<>(List.of("", group.isEmpty() ? "The whole batch" : Text.printable(title)));
        Details.addTable(
                lines,
                only(rows, row -> row.kind().compareTo(Kind.MEASURE) < 0),
                List.of(
                        schema.select("kind", "kind"),
                        schema.select("name", "name"),
                        schema.select("curves", "count")));
        List<Column<SummaryRow>> measures =
                new ArrayList<>(List.of(schema.select("measure", "name"), schema.select("count", "count")));
        for (String field :
                "mean mean_lower mean_upper sd sd_between sd_fitting min q05 q25 median q75 q95 max quantile_error"
                        .split(" ", -1)) {
            measures.add(figure(schema, field));
        }
        Details.addTable(lines, only(rows, row -> row.kind() == Kind.MEASURE), measures);
        Details.addTable(
                lines,
                only(rows, row -> row.kind() == Kind.UNUSUAL),
                List.of(
                        schema.select("most unusual", "id"),
                        new Column<>(
                                "score",
                                row -> row.unusual() == null
                                        ? null
                                        : Math.rint(10 * row.unusual().score()) / 10),
                        schema.select("in", "name"),
                        figure(schema, "value"),
                        figure(schema, "median")));
        return lines;
    }

    private static List<SummaryRow> only(List<SummaryRow> rows, Predicate<SummaryRow> wanted) {
        return rows.stream().filter(wanted).toList();
    }

    /** Each row has its own unit, so each cell is rounded by itself. */
    private static Column<SummaryRow> figure(Schema<SummaryRow> schema, String field) {
        Column<SummaryRow> exact = schema.select(field, field);
        boolean isError = field.equals("quantile_error");
        boolean isDistance = isError || field.startsWith("sd");
        return new Column<>(field.replace('_', ' '), row -> {
            if (!(exact.cell().apply(row) instanceof Double value) || (isError && value == 0)) {
                return null;
            }
            return isDistance || row.axis() == Axis.NUMBER
                    ? Rounding.of(value)
                    : row.axis().position(value);
        });
    }
}
