package io.segfit.cli.read.table;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A table that can only be read onwards, so that its first block is held from the peek until it is taken. */
public abstract class OnePassReader implements TableReader {
    private @Nullable RowBlock first;

    /** Even a table with no rows has one. */
    protected abstract RowBlock readFirst() throws IOException;

    /** Null at the end. */
    protected abstract @Nullable RowBlock readNext() throws IOException;

    @Override
    public final RowBlock peek() throws IOException {
        first = first != null ? first : readFirst();
        return first;
    }

    @Override
    public final @Nullable RowBlock next(byte delimiter) throws IOException {
        RowBlock peeked = first;
        first = null;
        return peeked != null ? peeked : readNext();
    }
}
