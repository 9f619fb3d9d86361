package io.segfit.cli.read;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Steps through a block of a table, a row at a time. */
interface Rows {
    /** The values in a cell that is a list, with {@link CellReader#MISSING} and {@link CellReader#BAD} among them. */
    record Series(Axis axis, double[] values) {}

    /** Moves to the next row, if there is one. */
    boolean next();

    /** At most one more than {@link InputLimits#COLUMNS}. */
    int count();

    /** The number of cells up to the last one that holds anything. */
    int filled();

    String text(int cell);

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
