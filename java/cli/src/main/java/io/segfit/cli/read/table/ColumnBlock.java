package io.segfit.cli.read.table;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows of a binary format, held column by column. */
public record ColumnBlock(
        List<String> names, List<Integer> index, Cells[] columns, int size, double share, boolean isLast)
        implements RowBlock {
    /** One column's cells. Each is a list, a text or a number, whichever of these is there first. */
    public record Cells(
            Axis axis,
            double @Nullable [] numbers,
            @Nullable String @Nullable [] texts,
            double @Nullable [] @Nullable [] lists) {
        public static final Cells EMPTY = new Cells(Axis.NUMBER, null, null, null);

        /** The same text in so many rows. */
        public static Cells repeating(String text, int rows) {
            String[] texts = new String[rows];
            Arrays.fill(texts, text);
            return new Cells(Axis.NUMBER, null, texts, null);
        }

        String text(int row) {
            if (lists != null) {
                return Cell.LIST;
            }
            String text = texts != null ? texts[row] : null;
            if (text != null || numbers == null || Double.isNaN(numbers[row])) {
                return text != null ? text : "";
            }
            double number = numbers[row];
            boolean whole = number == Math.rint(number) && Math.abs(number) < 1e18;
            return axis == Axis.NUMBER && whole
                    ? Long.toString((long) number)
                    : axis.position(number).toString();
        }

        boolean same(int row, int other) {
            return (texts == null || Objects.equals(texts[row], texts[other]))
                    && (numbers == null || Double.compare(numbers[row], numbers[other]) == 0);
        }
    }

    @Override
    public Rows rows(int from, byte delimiter) {
        return new Cursor(columns, size, from);
    }

    @Override
    public boolean hasLines() {
        return false;
    }

    private static final class Cursor implements Rows {
        private final Cells[] columns;
        private final int size;
        private int at;

        Cursor(Cells[] columns, int size, int from) {
            this.columns = columns;
            this.size = size;
            at = from - 1;
        }

        @Override
        public boolean next() {
            boolean more = at + 1 < size;
            at += more ? 1 : 0;
            return more;
        }

        @Override
        public int count() {
            return columns.length;
        }

        @Override
        public int filled() {
            return columns.length;
        }

        @Override
        public String text(int cell) {
            return columns[cell].text(at);
        }

        @Override
        public @Nullable Moment stored(int cell) {
            double[] numbers = columns[cell].numbers;
            return numbers == null ? null : new Moment(columns[cell].axis, numbers[at]);
        }

        @Override
        public @Nullable Series list(int cell) {
            var lists = columns[cell].lists;
            double[] values = lists == null ? null : lists[at];
            return values == null ? null : new Series(columns[cell].axis, values);
        }

        @Override
        public boolean repeats(int[] cells, int[] last) {
            boolean same = true;
            for (int i = 0; i < cells.length; i++) {
                same &= columns[cells[i]].same(at, last[i]);
                last[i] = at;
            }
            return same;
        }

        @Override
        public int rowStart() {
            return at;
        }

        @Override
        public int linesBeforeRow() {
            return at;
        }

        @Override
        public int lines() {
            return at + 1;
        }
    }
}
