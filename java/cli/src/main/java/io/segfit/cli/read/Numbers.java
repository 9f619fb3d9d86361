package io.segfit.cli.read;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.segfit.analysis.data.Axis;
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
            + "(?:([.,])(\\d*+))?(?:(?:[eE]|[dD](?=[-+]))([-+\\u2212]?\\d++))?");

    /** Around a number: a percent or currency sign, and a minus that is written as brackets or after it. */
    private static final Pattern DRESSED =
            Pattern.compile("([-\\u2212]?)[$€£¥]?\\h*(\\(?)[$€£¥]?\\h*(.*?\\d\\.?)\\h*[%$€£¥]?(\\)?)%?(-?)");

    private final byte mark;
    /** Whether the other of point and comma is known to separate thousands. */
    private final boolean certain;

    private final Missing missing;

    Numbers(char mark, boolean certain, Missing missing) {
        this.mark = (byte) mark;
        this.certain = certain;
        this.missing = missing;
    }

    /** Whether the text is a number with either decimal mark. */
    static boolean looksLikeOne(String text) {
        return !Double.isNaN(roughly(text));
    }

    /** With a decimal point if it can be, or else a comma; NaN if it is no number. */
    static double roughly(String text) {
        double value = parse(text, '.', true);
        value = value == BAD ? parse(text, ',', true) : value;
        return value == BAD ? Double.NaN : value;
    }

    /** Whether some cell shows beyond doubt which mark is the decimal one. */
    static boolean settlesTheMark(List<List<String>> columns) {
        for (List<String> cells : columns) {
            for (String cell : cells) {
                if (markShown(cell) != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Settles the decimal mark from a sample of each column's cells, or asks. */
    static Numbers detect(List<List<String>> columns, byte delimiter, Missing missing, InputSource source) {
        int points = 0;
        int commas = 0;
        String doubtful = null;
        for (List<String> cells : columns) {
            boolean wholeNumbers = false;
            String dotted = null;
            for (String cell : cells) {
                char shown = markShown(cell);
                points += shown == '.' ? 1 : 0;
                commas += shown == ',' ? 1 : 0;
                if (shown == 0 && looksLikeOne(cell)) {
                    doubtful = cell.indexOf(',') >= 0 ? cell : doubtful;
                    dotted = cell.indexOf('.') >= 0 ? cell : dotted;
                    wholeNumbers |= cell.indexOf('.') < 0;
                }
            }
            // Beside 911, 1.166 is as likely to be a thousand and more, unless commas are known to be taken.
            doubtful = doubtful == null && wholeNumbers && delimiter != ',' ? dotted : doubtful;
        }
        if (points + commas > 0) {
            return new Numbers(commas > points ? ',' : '.', points == 0 || commas == 0, missing);
        }
        if (doubtful != null) {
            throw new UsageException(source + ": " + Text.quote(doubtful) + " could hold a decimal mark or a thousands "
                    + "separator; settle it with --decimal point or --decimal comma");
        }
        return new Numbers('.', false, missing);
    }

    /** The decimal mark that a cell must have, or 0 if it reads either way or not at all. */
    private static char markShown(String cell) {
        int point = cell.indexOf('.');
        if (point < 0 && cell.indexOf(',') < 0) {
            return 0;
        }
        if (isPlain(cell) && cell.length() - point != 4) {
            return '.';
        }
        boolean withPoint = parse(cell, '.', true) != BAD;
        return withPoint == (parse(cell, ',', true) != BAD) ? 0 : withPoint ? '.' : ',';
    }

    byte mark() {
        return mark;
    }

    @Override
    public double read(Rows row, int cell) {
        if (row instanceof TextRows text) {
            return missing.filter(readDigits(text, cell));
        }
        Moment stored = row.stored(cell);
        return missing.filter(
                stored != null && stored.axis() == Axis.NUMBER ? finite(stored.value()) : readText(row.text(cell)));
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
        return missing.includes(text) ? MISSING : parse(text, (char) mark, certain);
    }

    @Override
    public String complaint(String text) {
        if (parse(text, mark == '.' ? ',' : '.', true) != BAD || parse(text, (char) mark, true) != BAD) {
            return "does not have the decimal " + (mark == '.' ? "point" : "comma")
                    + " of the other numbers (see --decimal)";
        }
        return "is not a finite number" + (Asides.isWord(text) ? " (see --missing)" : "");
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

    /** Returns {@link #BAD} for text that is no number. */
    static double parse(String text, char mark, boolean otherMarkGroups) {
        if (text.length() > LONGEST || text.isEmpty() || Character.isLetter(text.charAt(0))) {
            return BAD;
        }
        if (mark == '.' && isPlain(text)) {
            return finite(Double.parseDouble(text));
        }
        double bare = parseBare(text, mark, otherMarkGroups);
        Matcher dress = DRESSED.matcher(text);
        if (bare != BAD
                || !dress.matches()
                || dress.group(2).length() != dress.group(4).length()) {
            return bare;
        }
        double value = parseBare(dress.group(3), mark, otherMarkGroups);
        int minuses = dress.group(1).length()
                + dress.group(2).length()
                + dress.group(5).length();
        return minuses == 0 ? value : minuses == 1 && value >= 0 && value != BAD ? -value : BAD;
    }

    /** Spares the usual cell the patterns, which are slow to start. */
    private static boolean isPlain(String text) {
        int digits = 0;
        int others = 0;
        for (int i = text.charAt(0) == '-' ? 1 : 0; i < text.length(); i++) {
            char c = text.charAt(i);
            boolean digit = c >= '0' && c <= '9';
            digits += digit ? 1 : 0;
            others += digit ? 0 : c == '.' ? 1 : 2;
        }
        return digits > 0 && others <= 1;
    }

    private static double parseBare(String text, char mark, boolean otherMarkGroups) {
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
        return Double.isInfinite(value) ? BAD : value;
    }
}
