package io.segfit.cli.write;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.schema.Column;
import java.util.List;
import java.util.StringJoiner;

/** The parts of the lines of {@link View#details}. */
public final class Details {
    private Details() {}

    /** A label and its value, with the values of all such lines one below the other. */
    public static String line(String label, String value) {
        return "  " + label + " ".repeat(Math.max(2, 18 - label.length())) + value;
    }

    /** Appends a line for each column that the record fills. */
    public static <T> void addLines(List<String> lines, T record, List<Column<T>> columns) {
        for (Column<T> column : columns) {
            Object value = column.cell().apply(record);
            if (value != null && !value.equals("") && !value.equals(Double.NaN)) {
                lines.add(line(
                        column.heading().replace('_', ' '),
                        value instanceof Double number ? Rounding.of(number) : value.toString()));
            }
        }
    }

    /** The column of a result's warnings, and of whether it is not exact. */
    static <T extends Outcome> Column<T> notes() {
        return new Column<>("notes", result -> {
            StringJoiner notes = new StringJoiner(", ");
            if (result instanceof CurveResult curve && !curve.isExact()) {
                notes.add("not proven best");
            }
            result.warnings().forEach(warning -> notes.add(warning.toString()));
            return notes.toString();
        });
    }

    /** Appends a blank line and an indented table, unless it has no rows. */
    static <T> void addTable(List<String> lines, List<T> rows, List<Column<T>> columns) {
        if (!rows.isEmpty()) {
            lines.add("");
            Table.lines(columns, rows).forEach(line -> lines.add("  " + line));
        }
    }
}
