package io.segfit.cli.read;

import io.segfit.cli.console.FileException;
import io.segfit.cli.read.Blocks.Block;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts text into blocks, between rows. */
final class TextBlocks implements Blocks {
    private static final int SIZE = 1 << 20;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final DecodedText text;
    private final InputSource source;
    private byte[] bytes = new byte[SIZE];
    private int start;
    private int filled;

    private record TextBlock(byte[] bytes, int start, int end, double share) implements Block {
        @Override
        public Rows rows(int from, byte delimiter) {
            return new TextRows(bytes, Math.max(from, start), end, delimiter);
        }

        @Override
        public boolean mayUse(byte delimiter) {
            for (int i = 0; i < Math.min(end, 1 << 16); i++) {
                if (bytes[i] == delimiter) {
                    return true;
                }
            }
            return false;
        }
    }

    TextBlocks(DecodedText text, InputSource source) throws IOException {
        this.text = text;
        this.source = source;
        filled = text.fill(bytes, 0);
    }

    @Override
    public Block peek() throws IOException {
        while (!isLast() && lineEnds(4) < 4 && bytes.length <= 2 * InputLimits.LINE_BYTES) {
            if (lineEnds(1) == 0) {
                refuseIfTooLong();
            }
            grow();
        }
        return new TextBlock(bytes, 0, isLast() ? filled : afterLastLineEnd(), text.share());
    }

    @Override
    public void skipTo(int offset) {
        start = offset;
    }

    @Override
    public @Nullable Block next(byte delimiter) throws IOException {
        if (start >= filled && isLast()) {
            return null;
        }
        int end = cut(delimiter);
        while (end <= start) {
            refuseIfTooLong();
            grow();
            end = cut(delimiter);
        }
        Block block = new TextBlock(bytes, start, end, text.share());
        if (isLast()) {
            start = filled;
        } else {
            int rest = filled - end;
            bytes = Arrays.copyOfRange(bytes, end, end + rest + SIZE);
            start = 0;
            filled = text.fill(bytes, rest);
        }
        return block;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private boolean isLast() {
        return filled < bytes.length;
    }

    private int cut(byte delimiter) {
        if (isLast()) {
            return filled;
        }
        int end = afterLastLineEnd();
        if (!hasQuote()) {
            return end;
        }
        // A line end may lie inside quotes, which only reading from the start can tell.
        TextRows rows = new TextRows(bytes, start, end, delimiter);
        int complete = start;
        while (rows.next() && rows.position() <= end) {
            complete = rows.position();
        }
        return complete;
    }

    /** The very last byte does not count, since it could be half of a CR LF. */
    private int afterLastLineEnd() {
        int at = filled - 2;
        while (at >= start && bytes[at] != '\n' && (bytes[at] != '\r' || bytes[at + 1] == '\n')) {
            at--;
        }
        return at + 1;
    }

    private int lineEnds(int enough) {
        int count = 0;
        for (int i = start; i < filled && count < enough; i++) {
            count += bytes[i] == '\n' || bytes[i] == '\r' ? 1 : 0;
        }
        return count;
    }

    /** Eight bytes at a time, since this runs on the one reading thread. */
    private boolean hasQuote() {
        long found = 0;
        int at = start;
        for (; at + Long.BYTES <= filled; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at) ^ 0x2222222222222222L;
            found |= (word - 0x0101010101010101L) & ~word;
        }
        for (; at < filled; at++) {
            found |= bytes[at] == '"' ? 0x80 : 0;
        }
        return (found & 0x8080808080808080L) != 0;
    }

    private void refuseIfTooLong() {
        if (filled - start >= InputLimits.LINE_BYTES) {
            throw new FileException(source + " has a line longer than " + (InputLimits.LINE_BYTES >> 20)
                    + " MB, or a quote that is never closed");
        }
    }

    private void grow() throws IOException {
        bytes = Arrays.copyOf(bytes, 2 * bytes.length);
        filled = text.fill(bytes, filled);
    }
}
