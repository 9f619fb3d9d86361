package io.segfit.cli.read.table;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import io.segfit.cli.read.source.InputLimits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Steps through a block of a table, a row at a time. */
public interface Rows {
    /** As a delimiter, stands for any run of spaces and tabs. */
    byte SPACES = ' ';
    /** The delimiter of a file with a single column. */
    byte NONE = '\n';

    /** The values in a cell that is a list, with {@link Cell#MISSING} and {@link Cell#BAD} among them. */
    record Series(Axis axis, double[] values) {}

    /** Moves to the next row, if there is one. */
    boolean next();

    /** At most one more than {@link InputLimits#COLUMNS}. */
    int count();

    /** The number of cells up to the last one that holds anything. */
    int filled();

    String text(int cell);

    /** Allows for a row that ends before the cell. */
    default String textOrEmpty(int cell) {
        return cell < count() ? text(cell) : "";
    }

    default List<String> texts() {
        List<String> texts = new ArrayList<>(count());
        for (int cell = 0; cell < count(); cell++) {
            texts.add(text(cell));
        }
        return texts;
    }

    /** The list that a cell holds; else null. */
    default @Nullable Series list(int cell) {
        return null;
    }

    /** A number or a time that the format stores as such, and that therefore need not be parsed; else null. */
    default @Nullable Moment stored(int cell) {
        return null;
    }

    /** A number that can be had without the cell's text, because it is stored or is bare digits; else NaN. A duration is its seconds. */
    default double number(int cell, byte decimalMark) {
        Moment stored = stored(cell);
        return stored != null && (stored.axis() == Axis.NUMBER || stored.axis() == Axis.TIME_OF_DAY)
                ? stored.value()
                : Double.NaN;
    }

    /**
     * Whether some cells are as they were at the last call.
     *
     * @param last two numbers for each cell, in which the rows keep what they need to know; zeros at first
     */
    boolean repeats(int[] cells, int[] last);

    /** Whether the row starts with # or %. */
    default boolean isComment() {
        return false;
    }

    /** Whether a quote in this row is never closed, so that it swallows the lines after it. */
    default boolean quoteBroken() {
        return false;
    }

    /** Where this row is in its block. */
    int rowStart();

    int linesBeforeRow();

    /** The lines of the block up to the end of this row. */
    int lines();
}
