package io.segfit.cli.read.parquet;

import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;

/** The memory that the columns of one file share. Each holds a page and its dictionary, and there may be very many. */
final class Workspace {
    private static final int LARGEST_BATCH = 2048;
    private static final int ENTRIES_IN_ALL = 1 << 18;

    private final InputSource source;

    /** The rest is left for the curves. */
    private long room = Runtime.getRuntime().maxMemory() / 4 * 3;

    private byte[] packed = {};
    private int columns;

    Workspace(InputSource source) {
        this.source = source;
    }

    void addColumn() {
        columns++;
    }

    /** The number of entries that a column decodes at a time. */
    int batch() {
        return Math.max(1, Math.min(LARGEST_BATCH, ENTRIES_IN_ALL / columns));
    }

    /** Called before the memory is taken. */
    void claim(long bytes) {
        room -= bytes;
        if (room < 0) {
            throw new FileException(source + " has too many columns, or too large pages, for "
                    + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB of memory; allow more with SEGFIT_JAVA_OPTS=-Xmx8g, or write a row for each point");
        }
    }

    /** For a page as it is stored, until any column reads its next. */
    byte[] packed(int size) {
        packed = withRoom(packed, size);
        return packed;
    }

    /** With a word to spare, so that packed bits can be read a word at a time. */
    byte[] withRoom(byte[] buffer, int size) {
        if (buffer.length >= size + Long.BYTES) {
            return buffer;
        }
        int length = size + size / 8 + Long.BYTES;
        claim((long) length - buffer.length);
        return new byte[length];
    }
}
