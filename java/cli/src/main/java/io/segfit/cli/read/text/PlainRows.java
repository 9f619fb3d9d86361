package io.segfit.cli.read.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.segfit.cli.read.table.Rows;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads the usual rows of a large text table in one pass, eight bytes at a time: those that repeat the ids of the row
 * before, and have bare numbers. It stops at any other row, and leaves that to the general parser.
 */
public final class PlainRows {
    /** Below this many bytes, loading this class costs more than it saves. */
    public static final int WORTHWHILE = 1 << 17;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ZEROS = 0x3030303030303030L;
    /** A number is read up to this far without a look at the block's end. */
    private static final int REACH = 40;

    /** A power of two. */
    private static final int REMEMBERED = 1024;

    private static final int ID = -1;
    private static final int UNUSED = -2;

    private final TextRows rows;
    private final byte[] bytes;
    private final int safeEnd;
    private final byte delimiter;
    private final byte mark;

    /** For each column, the index of its field, or what else it is. */
    private final int[] uses;

    private final int[] idStarts;
    private final int[] idLengths;

    // Curves mostly repeat the x of the one before. For each row: where its x last stood, with its delimiter, and the
    // value.
    private final int[] xStarts = new int[REMEMBERED];
    private final int[] xLengths = new int[REMEMBERED];
    private final double[] xValues = new double[REMEMBERED];

    private boolean remembers;
    private int position;

    private PlainRows(TextRows rows, byte delimiter, byte mark, int[] uses) {
        this.rows = rows;
        this.delimiter = delimiter;
        this.mark = mark;
        this.uses = uses;
        bytes = rows.bytes();
        safeEnd = rows.limit() - REACH;
        idStarts = new int[uses.length];
        idLengths = new int[uses.length];
    }

    /** Null if the delimiter or a column has two meanings, or the cells are set apart by spaces. */
    public static @Nullable PlainRows of(
            TextRows rows, byte delimiter, byte mark, int width, int[] idColumns, int[] numberColumns) {
        int[] uses = new int[width];
        Arrays.fill(uses, UNUSED);
        for (int column : idColumns) {
            uses[column] = ID;
        }
        for (int f = 0; f < numberColumns.length; f++) {
            if (uses[numberColumns[f]] != UNUSED) {
                return null;
            }
            uses[numberColumns[f]] = f;
        }
        return delimiter == Rows.SPACES || delimiter == mark ? null : new PlainRows(rows, delimiter, mark, uses);
    }

    static boolean contains(byte[] bytes, int from, int to, byte wanted) {
        long ones = 0x0101010101010101L;
        long found = 0;
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at) ^ (wanted * ones);
            found |= (word - ones) & ~word;
        }
        for (; at < to; at++) {
            found |= bytes[at] == wanted ? 0x80 : 0;
        }
        return (found & 0x8080808080808080L) != 0;
    }

    /** For a block of several curves. In one long curve no x comes again, and looking for it would only cost time. */
    public void rememberX() {
        remembers = true;
    }

    /** Puts the rows after the current one into the columns from {@code first} on, and moves past them. Returns how many. */
    public int fill(double[][] columns, int first) {
        if (rows.count() != uses.length || rows.lines() != rows.linesBeforeRow() + 1) {
            return 0;
        }
        for (int c = 0; c < uses.length; c++) {
            int quotes = rows.start(c) > rows.rowStart() && bytes[rows.start(c) - 1] == '"' ? 1 : 0;
            idStarts[c] = rows.start(c) - quotes;
            idLengths[c] = rows.end(c) + quotes - idStarts[c];
        }
        position = rows.position();
        // When the room runs out, it is the general parser's next row that makes more.
        int end = first;
        while (end < columns[0].length && readRow(columns, end)) {
            end++;
        }
        rows.skipTo(position, end - first);
        return end - first;
    }

    private boolean readRow(double[][] columns, int row) {
        int at = position;
        for (int c = 0; c < uses.length; c++) {
            if (at >= safeEnd) {
                return false;
            }
            int use = uses[c];
            at = use >= 0
                    ? use == 0 && remembers ? readX(at, columns[0], row) : readNumber(at, columns[use], row)
                    : use == ID ? readSame(at, idStarts[c], idLengths[c]) : passCell(at);
            if (at < 0) {
                return false;
            }
            byte after = bytes[at++];
            if (c + 1 < uses.length ? after != delimiter : after != '\n' && (after != '\r' || bytes[at++] != '\n')) {
                return false;
            }
        }
        position = at;
        return true;
    }

    // Each of these returns where its cell ends, or -1 if the cell is not plain.

    private int readX(int at, double[] column, int row) {
        int slot = row & (REMEMBERED - 1);
        int end = readSame(at, xStarts[slot], xLengths[slot]);
        if (end >= 0) {
            column[row] = xValues[slot];
            return end - 1;
        }
        end = readNumber(at, column, row);
        xStarts[slot] = at;
        xLengths[slot] = Math.max(end + 1 - at, 0);
        xValues[slot] = column[row];
        return end;
    }

    private int readSame(int at, int earlier, int length) {
        if (at + length >= safeEnd) {
            return -1;
        }
        int same = 0;
        for (; same + Long.BYTES < length; same += Long.BYTES) {
            if (word(at + same) != word(earlier + same)) {
                return -1;
            }
        }
        return length > 0 && (word(at + same) ^ word(earlier + same)) << (Long.SIZE - Byte.SIZE * (length - same)) == 0
                ? at + length
                : -1;
    }

    private int passCell(int from) {
        int at = from;
        while (at < safeEnd && bytes[at] != delimiter && bytes[at] != '"' && (bytes[at] & 0xff) > '\r') {
            at++;
        }
        return at < safeEnd ? at : -1;
    }

    private int readNumber(int from, double[] column, int row) {
        int negative = bytes[from] == '-' ? 1 : 0;
        int at = from + negative;
        long word = word(at) ^ ZEROS;
        int whole = leadingDigits(word);
        if (whole == 0) {
            return -1;
        }
        int count = whole;
        if (whole < Long.BYTES && bytes[at + whole] == mark) {
            // The digits close up over the mark, and are then read as one number.
            long decimals = -1L << (Byte.SIZE * whole);
            word = (word & ~decimals) | ((word(++at) ^ ZEROS) & decimals);
            count = leadingDigits(word);
        }
        long digits = value(word, count);
        at += count;
        if (count == Long.BYTES && whole < count) {
            word = word(at) ^ ZEROS;
            int more = Math.min(leadingDigits(word), Long.BYTES - 1);
            digits = more == 0 ? digits : digits * (long) TextRows.POWERS_OF_TEN[more] + value(word, more);
            count += more;
            at += more;
        }
        if (bytes[at] != delimiter && bytes[at] > '\r') {
            return readLongNumber(from, column, row);
        }
        // Both are exact doubles, so their quotient is correctly rounded.
        double magnitude = digits / TextRows.POWERS_OF_TEN[count - whole];
        column[row] = Double.longBitsToDouble(Double.doubleToRawLongBits(magnitude) | ((long) negative << 63));
        return at;
    }

    /** For many digits, or an exponent. */
    private int readLongNumber(int from, double[] column, int row) {
        int at = passDigits(bytes[from] == '-' ? from + 1 : from);
        at = at >= 0 && bytes[at] == '.' && mark == '.' ? passDigits(at + 1) : at;
        if (at >= 0 && (bytes[at] | 0x20) == 'e') {
            at = passDigits(bytes[at + 1] == '-' || bytes[at + 1] == '+' ? at + 2 : at + 1);
        }
        if (at < 0 || at - from > REACH) {
            return -1;
        }
        column[row] = JavaDoubleParser.parseDouble(bytes, from, at - from);
        return Double.isFinite(column[row]) ? at : -1;
    }

    private int passDigits(int from) {
        int at = from;
        for (int digits = Long.BYTES; digits == Long.BYTES && at < safeEnd; at += digits) {
            digits = leadingDigits(word(at) ^ ZEROS);
        }
        return at > from && at < safeEnd ? at : -1;
    }

    private long word(int at) {
        return (long) WORDS.get(bytes, at);
    }

    /** Of eight characters less '0'. Adding 118 sets the top bit of any that is above 9. */
    private static int leadingDigits(long word) {
        return Long.numberOfTrailingZeros(((word + 0x7676767676767676L) | word) & 0x8080808080808080L) >>> 3;
    }

    /** Of the first one to eight digits, by joining them in pairs, fours and eights. */
    private static long value(long word, int digits) {
        long ones = word << (Long.SIZE - Byte.SIZE * digits);
        long pairs = ((ones * (10 * 0x100 + 1)) >>> 8) & 0x00ff00ff00ff00ffL;
        long fours = ((pairs * (100 * 0x10000 + 1)) >>> 16) & 0x0000ffff0000ffffL;
        return (fours * (10_000 * 0x100000000L + 1)) >>> 32;
    }
}
