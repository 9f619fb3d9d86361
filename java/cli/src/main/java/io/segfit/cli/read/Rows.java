package io.segfit.cli.read;

import io.segfit.analysis.data.Moment;
import org.jspecify.annotations.Nullable;

/** Steps through a block of a table, a row at a time. */
interface Rows {
    /** Moves to the next row, if there is one. */
    boolean next();

    /** At most one more than {@link InputLimits#COLUMNS}. */
    int count();

    /** The number of cells up to the last one that holds anything. */
    int filled();

    String text(int cell);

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

    boolean startsWithHash();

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
