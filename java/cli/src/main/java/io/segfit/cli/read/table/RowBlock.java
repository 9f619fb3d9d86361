package io.segfit.cli.read.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whole rows, which can be parsed apart from the rest of their file. */
public interface RowBlock {
    /** Its rows, from a {@link Rows#rowStart} or else 0. */
    Rows rows(int from, byte delimiter);

    /** How much of the file has been read with this block, or NaN. */
    double share();

    /** The last block is long enough to hold any footer. */
    boolean isLast();

    /** Whether a delimiter is what makes its cells. */
    default boolean isText() {
        return false;
    }

    default boolean mayUse(byte delimiter) {
        return false;
    }

    /** Whether messages speak of its lines, or else of its rows. */
    default boolean hasLines() {
        return true;
    }

    /** Of the columns, if the format keeps them apart from the rows. */
    default @Nullable List<String> names() {
        return null;
    }

    /** The columns that label the rows of a data frame. They count as the first, wherever they are stored. */
    default List<Integer> index() {
        return List.of();
    }
}
