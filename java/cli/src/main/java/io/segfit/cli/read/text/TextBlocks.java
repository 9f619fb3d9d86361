package io.segfit.cli.read.text;

import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.BulkStream;
import io.segfit.cli.read.source.Content;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Cuts text into blocks, between rows. */
public final class TextBlocks implements TableReader {
    private static final int FIRST_SIZE = 1 << 20;
    /** Small enough to be parsed while it is still in the processor's cache. */
    private static final int SIZE = 1 << 18;
    /** Kept back for the next block, so that a footer lies wholly in the last. */
    private static final int TAIL = 1 << 14;

    private final Content text;
    private final InputSource source;
    private final int size;
    private final Deque<byte[]> spare = new ArrayDeque<>();
    private byte[] bytes;
    private int start;
    private int filled;
    private boolean ended;

    /** Whole lines. */
    public record TextBlock(byte[] bytes, int start, int end, double share, boolean isLast) implements RowBlock {
        @Override
        public Rows rows(int from, byte delimiter) {
            return new TextRows(bytes, Math.max(from, start), end, delimiter);
        }

        @Override
        public boolean isText() {
            return true;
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

    public TextBlocks(Content text, InputSource source) throws IOException {
        this.text = text;
        this.source = source;
        // A pipe holds no more than this at a time.
        size = text.isLive() ? 1 << 16 : SIZE;
        bytes = new byte[text.isLive() ? size : FIRST_SIZE];
        readMore();
    }

    /** Whether the text starts with a JSON object, or with a list of objects, lists or numbers. */
    public boolean isJson() throws IOException {
        int end = text.isLive() ? peek().end : filled;
        String head = new String(bytes, 0, Math.min(end, 256), StandardCharsets.ISO_8859_1).strip();
        if ((head.startsWith("//") || head.startsWith("```")) && head.matches("(?s)[^\n]*\n[\\s\\[]*\\{\\s*\".*")) {
            throw new FileException(source + " is JSON below a comment or a code fence; take that out");
        }
        return (head.startsWith("{") || head.startsWith("["))
                && head.matches(
                        "(?s)(\\[\\s*)?\\{\\s*(\".*)?|\\[\\s*]?|\\[\\s*\\[\\s*[-\\d\"nN].*|\\[\\s*-?\\d[\\d.eE+-]*\\s*,.*");
    }

    /** For JSON, whether it has several lines, of which some is an object from end to end. A live stream must have. */
    public boolean hasObjectsOnLines() {
        String head = new String(bytes, 0, Math.min(filled, FIRST_SIZE), StandardCharsets.ISO_8859_1).strip();
        return head.startsWith("{")
                && (text.isLive()
                        || (head.indexOf('\n') > 0
                                && head.lines()
                                        .anyMatch(line -> line.startsWith("{")
                                                && line.stripTrailing().endsWith("}"))));
    }

    /** All the text, for a reader that has no use for lines. Closing it closes this. */
    public InputStream asStream() {
        return new BulkStream() {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                if (start == filled && !ended) {
                    start = 0;
                    filled = 0;
                    readMore();
                }
                int taken = Math.min(length, filled - start);
                System.arraycopy(bytes, start, into, offset, taken);
                start += taken;
                return taken == 0 && length > 0 ? -1 : taken;
            }

            @Override
            public void close() throws IOException {
                text.close();
            }
        };
    }

    @Override
    public TextBlock peek() throws IOException {
        int wanted = text.isLive() ? 1 : 4;
        while (!ended && lineEnds(wanted) < wanted && bytes.length <= 2 * InputLimits.LINE_BYTES) {
            if (lineEnds(1) == 0) {
                refuseIfTooLong();
            }
            readMore();
        }
        return new TextBlock(bytes, 0, ended ? filled : afterLineEnd(filled), text.share(), ended);
    }

    @Override
    public boolean extendFirst() throws IOException {
        if (ended || !text.isLive() || filled >= FIRST_SIZE) {
            return false;
        }
        readMore();
        return true;
    }

    @Override
    public void skipTo(int offset) {
        start = offset;
    }

    @Override
    public @Nullable TextBlock next(byte delimiter) throws IOException {
        int end = cut(delimiter);
        while (end <= start && !ended) {
            refuseIfTooLong();
            readMore();
            end = cut(delimiter);
        }
        if (end <= start) {
            return null;
        }
        TextBlock block = new TextBlock(bytes, start, end, text.share(), ended);
        filled -= end;
        start = 0;
        bytes = ended || filled > size / 2
                ? new byte[filled + (ended ? 0 : size)]
                : spare.isEmpty() ? new byte[size] : spare.pop();
        System.arraycopy(block.bytes, end, bytes, 0, filled);
        if (!ended && !text.isLive()) {
            readMore();
        }
        return block;
    }

    @Override
    public void recycle(RowBlock block) {
        if (block instanceof TextBlock used && used.bytes.length == SIZE) {
            spare.push(used.bytes);
        }
    }

    @Override
    public void close() throws IOException {
        text.close();
    }

    private int cut(byte delimiter) {
        if (ended) {
            return filled;
        }
        int end = afterLineEnd(text.isLive() ? filled : filled - TAIL);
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

    /** The last one before a position. A CR does not count until it is known not to be half of a CR LF. */
    private int afterLineEnd(int before) {
        int at = before - 1;
        while (at >= start && bytes[at] != '\n' && (bytes[at] != '\r' || at + 1 == filled || bytes[at + 1] == '\n')) {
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

    private boolean hasQuote() {
        return PlainRows.contains(bytes, start, filled, (byte) '"');
    }

    private void refuseIfTooLong() {
        if (filled - start >= InputLimits.LINE_BYTES) {
            throw new FileException(source + " has a line longer than " + (InputLimits.LINE_BYTES >> 20)
                    + " MB, or a quote that is never closed");
        }
    }

    private void readMore() throws IOException {
        if (filled == bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * bytes.length);
        }
        int read = text.read(bytes, filled);
        filled += Math.max(read, 0);
        ended = read < 0 || (!text.isLive() && filled < bytes.length);
    }
}
