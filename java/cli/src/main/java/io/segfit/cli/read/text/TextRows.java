package io.segfit.cli.read.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.segfit.analysis.data.NumberText;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Rows;
import java.util.Arrays;

/**
 * Steps through delimited text a row at a time, and marks where the cells are without copying them.
 * Padding and quotes are left out of a cell. Lines end in LF, CR or both.
 */
public final class TextRows implements Rows {
    static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    private final byte[] bytes;
    private final int limit;
    private final byte delimiter;
    private int[] bounds = new int[32];
    private int position;
    private int rowStart;
    private int count;
    private int lines;
    private int linesBeforeRow;
    private boolean quoteBroken;

    TextRows(byte[] bytes, int from, int limit, byte delimiter) {
        this.bytes = bytes;
        this.position = from;
        this.limit = limit;
        this.delimiter = delimiter;
    }

    @Override
    public boolean next() {
        if (position >= limit) {
            return false;
        }
        rowStart = position;
        linesBeforeRow = lines;
        quoteBroken = false;
        count = 0;
        int at = position;
        while (true) {
            at = cell(skipPadding(at));
            if (delimiter == SPACES) {
                at = skipPadding(at);
            }
            if (at >= limit || bytes[at] == '\n' || bytes[at] == '\r') {
                break;
            }
            at += delimiter == SPACES ? 0 : 1;
        }
        position = at + (at + 1 < limit && bytes[at] == '\r' && bytes[at + 1] == '\n' ? 2 : 1);
        lines++;
        return true;
    }

    /** Passes over so many lines, to the start of a row. */
    void skipTo(int start, int skippedLines) {
        position = start;
        lines += skippedLines;
    }

    public int limit() {
        return limit;
    }

    byte[] bytes() {
        return bytes;
    }

    @Override
    public int count() {
        return count;
    }

    int start(int cell) {
        return bounds[2 * cell];
    }

    int end(int cell) {
        return bounds[2 * cell + 1];
    }

    @Override
    public int rowStart() {
        return rowStart;
    }

    /** Where the next row starts: past the limit if this one had no line end. */
    int position() {
        return position;
    }

    @Override
    public int linesBeforeRow() {
        return linesBeforeRow;
    }

    @Override
    public int lines() {
        return lines;
    }

    @Override
    public boolean quoteBroken() {
        return quoteBroken;
    }

    @Override
    public boolean isComment() {
        int first = skipPadding(rowStart);
        return first < limit && (bytes[first] == '#' || bytes[first] == '%');
    }

    @Override
    public int filled() {
        int filled = count;
        while (filled > 0 && start(filled - 1) == end(filled - 1)) {
            filled--;
        }
        return filled;
    }

    @Override
    public String text(int cell) {
        String text = Cell.decode(bytes, start(cell), end(cell) - start(cell));
        if (text.indexOf('"') >= 0) {
            text = text.replace("\"\"", "\"");
        }
        return Cell.strip(text);
    }

    @Override
    public double number(int cell, byte decimalMark) {
        int start = start(cell);
        int end = end(cell);
        boolean negative = start < end && bytes[start] == '-';
        int at = negative ? start + 1 : start;
        int first = at;
        int markAt = -1;
        long digits = 0;
        for (; at < end; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9) {
                digits = 10 * digits + digit;
            } else if (bytes[at] == decimalMark && markAt < 0) {
                markAt = at;
            } else {
                break;
            }
        }
        int count = at - first - (markAt < 0 ? 0 : 1);
        if (at == end && count > 0 && count < POWERS_OF_TEN.length) {
            // Both are exact doubles, so their quotient is correctly rounded.
            double value = markAt < 0 ? (double) digits : (double) digits / POWERS_OF_TEN[end - 1 - markAt];
            return negative ? -value : value;
        }
        if (decimalMark == '.'
                && count > 0
                && end - start <= NumberText.LONGEST
                && isExponentOrNothing(bytes, at, end)) {
            return JavaDoubleParser.parseDouble(bytes, start, end - start);
        }
        return Double.NaN;
    }

    @Override
    public boolean repeats(int[] cells, int[] last) {
        boolean same = true;
        for (int i = 0; i < cells.length; i++) {
            int start = cells[i] < count ? start(cells[i]) : 0;
            int end = cells[i] < count ? end(cells[i]) : 0;
            if (!Arrays.equals(bytes, start, end, bytes, last[2 * i], last[2 * i + 1])) {
                last[2 * i] = start;
                last[2 * i + 1] = end;
                same = false;
            }
        }
        return same;
    }

    /** Marks the cell at a position, and returns where its delimiter or line end is. */
    private int cell(int start) {
        if (start < limit && bytes[start] == '"') {
            int after = quotedCell(start + 1);
            if (after >= 0) {
                return after;
            }
        }
        int at = start;
        while (at < limit && bytes[at] != delimiter && (bytes[at] > '\r' || !endsCell(bytes[at]))) {
            at++;
        }
        int end = at;
        while (end > start && isPadding(bytes[end - 1])) {
            end--;
        }
        mark(start, end);
        return at;
    }

    /** Returns -1 if the quote turns out to be part of the cell's text. */
    private int quotedCell(int start) {
        int innerLines = 0;
        int at = start;
        for (; at < limit; at++) {
            if (bytes[at] == '"') {
                if (at + 1 >= limit || bytes[at + 1] != '"') {
                    break;
                }
                at++;
            } else if (bytes[at] == '\n' || (bytes[at] == '\r' && (at + 1 >= limit || bytes[at + 1] != '\n'))) {
                innerLines++;
            }
        }
        int after = at >= limit ? limit : delimiter == SPACES ? at + 1 : skipPadding(at + 1);
        boolean closed = at < limit && (after >= limit || endsCell(bytes[after]));
        if (!closed && at < limit && innerLines == 0) {
            return -1;
        }
        quoteBroken |= !closed;
        lines += innerLines;
        mark(start, at);
        return after;
    }

    private boolean endsCell(byte b) {
        return b == delimiter || (b <= '\r' && (b == '\n' || b == '\r' || (b == '\t' && delimiter == SPACES)));
    }

    private boolean isPadding(byte b) {
        return b == ' ' || (b == '\t' && delimiter != '\t');
    }

    private int skipPadding(int from) {
        int at = from;
        while (at < limit && isPadding(bytes[at])) {
            at++;
        }
        return at;
    }

    private void mark(int start, int end) {
        if (2 * count == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * count] = start;
        bounds[2 * count + 1] = end;
        count += count <= InputLimits.COLUMNS ? 1 : 0;
    }

    /** Keeps out what else Java's syntax allows, such as 5d and 0x1p3. */
    private static boolean isExponentOrNothing(byte[] bytes, int from, int end) {
        if (from == end) {
            return true;
        }
        int at = from + 1;
        at += at < end && (bytes[at] == '-' || bytes[at] == '+') ? 1 : 0;
        boolean valid = (bytes[from] | 0x20) == 'e' && at < end;
        for (; valid && at < end; at++) {
            valid = bytes[at] >= '0' && bytes[at] <= '9';
        }
        return valid;
    }
}
