package io.segfit.cli.write;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Column;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Aligned columns, with widths and decimals taken from a sample of the rows. */
public final class Table {
    private static final String GAP = "  ";
    private static final int WIDEST = 48;

    private final List<Styled> columns;

    /** The cells of a record, which can be kept without its curve. A failure has only its id, and the reason. */
    public record Row(@Nullable Object[] cells, @Nullable Outcome failure) {
        public static <T> Row of(List<Column<T>> columns, T record) {
            if (record instanceof Outcome result && result.problem() != null) {
                return new Row(new Object[columns.size()], new Failed(result.id(), result.axis(), result.problem()));
            }
            return new Row(cells(columns, record), null);
        }

        static <T> @Nullable Object[] cells(List<Column<T>> columns, T record) {
            @Nullable Object[] cells = new Object[columns.size()];
            for (int c = 0; c < cells.length; c++) {
                cells[c] = columns.get(c).cell().apply(record);
            }
            return cells;
        }
    }

    private record Failed(String id, Axis axis, @Nullable Problem problem) implements Outcome {}

    /** A column, and how its cells are shown. */
    public record Styled(int index, String heading, Rounding rounding, boolean numeric, int width) {
        public String text(Row row) {
            Outcome failure = row.failure();
            return Text.printable(
                    failure != null && index == 0 ? failure.id() : rounding.formatCell(row.cells()[index]));
        }

        String padded(String text) {
            String padding = " ".repeat(Math.max(0, width - text.codePointCount(0, text.length())));
            return numeric ? padding + text : text + padding;
        }
    }

    Table(List<String> headings, List<Row> sample, boolean complete) {
        columns = styled(headings, sample, complete);
    }

    /** With {@code complete}, the sample is all there is, and columns that it leaves empty are left out. */
    public static List<Styled> styled(List<String> headings, List<Row> sample, boolean complete) {
        List<Styled> columns = new ArrayList<>();
        for (int c = 0; c < headings.size(); c++) {
            List<Object> values = new ArrayList<>();
            for (Row row : sample) {
                Object cell = row.cells()[c];
                if (cell != null && !cell.equals("")) {
                    values.add(cell);
                }
            }
            Styled loose = new Styled(
                    c,
                    headings.get(c),
                    Rounding.suitedToCells(values),
                    !values.isEmpty() && values.get(0) instanceof Number,
                    0);
            int width = sample.stream()
                    .mapToInt(row -> loose.text(row).length())
                    .max()
                    .orElse(0);
            if (width > 0 || !values.isEmpty() || !complete) {
                columns.add(new Styled(
                        c,
                        loose.heading(),
                        loose.rounding(),
                        loose.numeric(),
                        Math.max(loose.heading().length(), Math.min(width, WIDEST))));
            }
        }
        return columns;
    }

    /** A whole table, heading first. */
    public static <T> List<String> lines(List<Column<T>> columns, List<T> records) {
        List<Row> rows = records.stream().map(record -> Row.of(columns, record)).toList();
        Table table = new Table(headings(columns), rows, true);
        List<String> lines = new ArrayList<>(List.of(table.heading()));
        rows.forEach(row -> lines.add(table.line(row)));
        return lines;
    }

    static <T> List<String> headings(List<Column<T>> columns) {
        return columns.stream().map(Column::heading).toList();
    }

    String heading() {
        return join(columns.stream()
                .map(column -> column.padded(Text.printable(column.heading())))
                .toList());
    }

    /** A failed curve has its message in place of its figures. */
    String line(Row row) {
        Outcome failure = row.failure();
        if (failure != null) {
            String id = Text.printable(failure.id());
            return join(List.of(
                    columns.isEmpty() ? id : columns.get(0).padded(id),
                    Text.printable(failure.status() + ": " + failure.message())));
        }
        return join(
                columns.stream().map(column -> column.padded(column.text(row))).toList());
    }

    private static String join(List<String> cells) {
        return String.join(GAP, cells).stripTrailing();
    }
}
