package io.segfit.cli.read;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.MissingValues;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads decimal numbers, correctly rounded, with a given decimal mark. */
final class Numbers implements CellReader {
    private static final int LONGEST = 400;
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };
    /** Sign, whole part, the thousands separator in it, decimal mark, fraction, exponent. */
    private static final Pattern NUMBER = Pattern.compile("([-+\\u2212]?)"
            + "(\\d*+|[1-9]\\d{0,2}([.,' \\u00a0\\u202f\\u2009\\u2019])(?:\\d{2}\\3){0,3}\\d{3}(?:\\3\\d{3}){0,20})"
            + "(?:([.,])(\\d*+))?(?:[eE]([-+\\u2212]?\\d++))?");

    private static final Pattern EITHER_WAY = Pattern.compile("[-+\\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");

    private final byte mark;
    /** Whether the other of point and comma is known to separate thousands. */
    private final boolean certain;

    Numbers(char mark, boolean certain) {
        this.mark = (byte) mark;
        this.certain = certain;
    }

    /** Whether the text is a number with either decimal mark. */
    static boolean looksLikeOne(String text) {
        return parse(text, '.', true) != BAD || parse(text, ',', true) != BAD;
    }

    /** Whether some cell shows beyond doubt which mark is the decimal one. */
    static boolean settlesTheMark(List<String> cells) {
        return cells.stream().anyMatch(cell -> (parse(cell, '.', true) == BAD) != (parse(cell, ',', true) == BAD));
    }

    /** Settles the decimal mark from a sample of cells, or asks. */
    static Numbers detect(List<String> cells, byte delimiter, InputSource source) {
        int points = 0;
        int commas = 0;
        boolean wholeNumbers = false;
        String doubtful = null;
        for (String cell : cells) {
            boolean hasComma = cell.indexOf(',') >= 0;
            if (!hasComma && cell.indexOf('.') < 0) {
                wholeNumbers |= looksLikeOne(cell);
            } else if (EITHER_WAY.matcher(cell).matches()) {
                doubtful = hasComma || doubtful == null ? cell : doubtful;
            } else {
                points += parse(cell, '.', true) != BAD ? 1 : 0;
                commas += parse(cell, ',', true) != BAD ? 1 : 0;
            }
        }
        if (points + commas > 0) {
            return new Numbers(commas > points ? ',' : '.', points == 0 || commas == 0);
        }
        if (doubtful != null && (doubtful.indexOf(',') >= 0 || (delimiter == ';' && wholeNumbers))) {
            throw new UsageException(source + ": " + Text.quote(doubtful) + " could hold a decimal mark or a thousands "
                    + "separator; settle it with --decimal point or --decimal comma");
        }
        return new Numbers('.', false);
    }

    @Override
    public double read(Rows row, int cell) {
        if (row instanceof TextRows text) {
            return readDigits(text, cell);
        }
        Moment stored = row.stored(cell);
        return stored != null && stored.axis() == Axis.NUMBER ? finite(stored.value()) : readText(row.text(cell));
    }

    private double readDigits(TextRows row, int cell) {
        byte[] bytes = row.bytes();
        int start = row.start(cell);
        int end = row.end(cell);
        boolean negative = start < end && bytes[start] == '-';
        int at = negative ? start + 1 : start;
        int first = at;
        int markAt = -1;
        long digits = 0;
        for (; at < end; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9) {
                digits = 10 * digits + digit;
            } else if (bytes[at] == mark && markAt < 0) {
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
        if (mark == '.' && count > 0 && end - start <= LONGEST && isExponentOrNothing(bytes, at, end)) {
            return finite(JavaDoubleParser.parseDouble(bytes, start, end - start));
        }
        return readText(row.text(cell));
    }

    private double readText(String text) {
        return MissingValues.includes(text) ? MISSING : parse(text, (char) mark, certain);
    }

    @Override
    public String complaint(String text) {
        if (parse(text, mark == '.' ? ',' : '.', true) != BAD || parse(text, (char) mark, true) != BAD) {
            return "does not have the decimal " + (mark == '.' ? "point" : "comma")
                    + " of the other numbers (see --decimal)";
        }
        return "is not a finite number";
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

    private static double parse(String text, char mark, boolean otherMarkGroups) {
        if (text.length() > LONGEST) {
            return BAD;
        }
        char other = mark == '.' ? ',' : '.';
        // A lone other mark can only be grouping; a dummy fraction makes the pattern see it so.
        boolean groupedOnly = text.indexOf(mark) < 0 && text.indexOf(other) >= 0;
        Matcher parts = NUMBER.matcher(groupedOnly ? text + mark : text);
        if (!parts.matches()) {
            return BAD;
        }
        String separator = parts.group(3);
        String whole = separator == null ? parts.group(2) : parts.group(2).replace(separator, "");
        String fraction = parts.group(5) == null ? "" : parts.group(5);
        boolean wrongSeparator =
                separator != null && (separator.charAt(0) == mark || (groupedOnly && !otherMarkGroups));
        if (wrongSeparator
                || (parts.group(4) != null && parts.group(4).charAt(0) != mark)
                || (whole + fraction).isEmpty()) {
            return BAD;
        }
        String plain = parts.group(1) + whole + "." + fraction + (parts.group(6) == null ? "" : "e" + parts.group(6));
        return finite(Double.parseDouble(plain.replace('\u2212', '-')));
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : BAD;
    }
}
