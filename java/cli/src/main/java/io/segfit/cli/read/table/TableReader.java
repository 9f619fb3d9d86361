package io.segfit.cli.read.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A table, a block of rows at a time. Each format of table implements this. */
public interface TableReader extends Closeable {
    /** Starts on a table from its beginning. */
    interface Opener {
        TableReader open() throws IOException;
    }

    /** The first rows, before the delimiter is known. They stay to be read. */
    RowBlock peek() throws IOException;

    /** Waits for a live stream to add to the first block. Returns false if it will not grow. */
    default boolean extendFirst() throws IOException {
        return false;
    }

    /** Passes over the rows of the first block that lie before a {@link Rows#rowStart}. */
    default void skipTo(int offset) {}

    /** Allows later blocks to leave the other columns empty. */
    default void keepOnly(BitSet columns) {}

    /** Takes back a block that has been parsed, to use its memory again. */
    default void recycle(RowBlock block) {}

    /** Null at the end. */
    @Nullable
    RowBlock next(byte delimiter) throws IOException;
}
