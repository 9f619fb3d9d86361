package io.segfit.cli.read.table;

import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.ColumnBlock.Cells;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A binary table in a file that can be read anywhere. Whatever goes wrong in decoding it is reported as damage. */
public abstract class ColumnarReader extends OnePassReader {
    /** Few enough for all the blocks in hand to die young, which spares the collector. */
    public static final int VALUES_IN_A_BLOCK = 1 << 15;

    protected final InputSource source;
    protected final FileChannel file;
    private final String format;

    protected ColumnarReader(InputSource source, FileChannel file, String format) {
        this.source = source;
        this.file = file;
        this.format = format;
    }

    /** Reads the description of the table. */
    protected abstract void start() throws IOException;

    /** Null at the end. */
    protected abstract @Nullable ColumnBlock read() throws IOException;

    protected final TableReader opened() throws IOException {
        described();
        try {
            peek();
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    protected final void described() throws IOException {
        try {
            decode(true);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    protected final RowBlock readFirst() {
        return Objects.requireNonNullElse(
                decode(false), new ColumnBlock(List.of(), List.of(), new Cells[0], 0, 1, true));
    }

    @Override
    protected final @Nullable RowBlock readNext() {
        return decode(false);
    }

    @Override
    public final void close() throws IOException {
        file.close();
    }

    /** Fills a buffer up to its limit from a place in a file, and rewinds it. */
    public static ByteBuffer fill(FileChannel file, long position, ByteBuffer buffer) throws IOException {
        while (buffer.hasRemaining()) {
            if (file.read(buffer, position + buffer.position()) < 0) {
                throw new EOFException();
            }
        }
        return buffer.flip();
    }

    protected static ByteBuffer bytes(FileChannel file, long position, int length) throws IOException {
        if (position < 0 || position + length > file.size()) {
            throw new EOFException();
        }
        return fill(file, position, ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN));
    }

    private @Nullable ColumnBlock decode(boolean starting) {
        try {
            if (starting) {
                start();
                return null;
            }
            return read();
        } catch (FileException | UsageException e) {
            throw e;
        } catch (IOException | RuntimeException | StackOverflowError e) {
            // Decoders meet damage with unchecked exceptions too.
            throw new FileException(source + " is a " + format + " file that is cut short or damaged");
        }
    }
}
