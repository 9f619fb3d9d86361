package io.segfit.cli.read.table;

import io.segfit.analysis.data.Moment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows of cells that have their own types.
 *
 * @param width the number of cells that a shorter row is taken to have
 * @param linesBefore the number of the last row before the block
 */
public record CellBlock(List<Line> lines, int width, int linesBefore, boolean isLast) implements RowBlock {
    /** A row, with its number in the sheet. */
    public record Line(int number, List<Value> cells) {}

    /** A cell. A stored value need have no text, and is then spelled only if it is asked for. */
    public record Value(@Nullable String text, @Nullable Moment stored, Rows.@Nullable Series list) {
        public static final Value EMPTY = new Value("", null);

        public Value(@Nullable String text, @Nullable Moment stored) {
            this(text, stored, null);
        }
    }

    public CellBlock from(int row) {
        return new CellBlock(
                lines.subList(row, lines.size()), width, lines.get(row).number() - 1, isLast);
    }

    @Override
    public Rows rows(int from, byte delimiter) {
        return new Cursor(this, from);
    }

    @Override
    public double share() {
        return Double.NaN;
    }

    private static final class Cursor implements Rows {
        private final CellBlock block;
        private int at;

        Cursor(CellBlock block, int from) {
            this.block = block;
            at = from - 1;
        }

        @Override
        public boolean next() {
            boolean more = at + 1 < block.lines.size();
            at += more ? 1 : 0;
            return more;
        }

        @Override
        public int count() {
            return Math.max(block.width, filled());
        }

        @Override
        public int filled() {
            return block.lines.get(at).cells().size();
        }

        @Override
        public String text(int cell) {
            Value value = value(at, cell);
            return value.text() != null ? value.text() : String.valueOf(value.stored());
        }

        @Override
        public @Nullable Moment stored(int cell) {
            return value(at, cell).stored();
        }

        @Override
        public boolean repeats(int[] cells, int[] last) {
            boolean same = true;
            for (int i = 0; i < cells.length; i++) {
                same &= value(at, cells[i]).equals(value(last[i], cells[i]));
                last[i] = at;
            }
            return same;
        }

        @Override
        public @Nullable Series list(int cell) {
            return value(at, cell).list();
        }

        @Override
        public int rowStart() {
            return at;
        }

        @Override
        public int linesBeforeRow() {
            return lines() - 1;
        }

        @Override
        public int lines() {
            return at < 0 ? 0 : block.lines.get(at).number() - block.linesBefore;
        }

        private Value value(int row, int cell) {
            List<Value> cells = block.lines.get(row).cells();
            return cell < cells.size() ? cells.get(cell) : Value.EMPTY;
        }
    }
}
