package io.segfit.analysis.data;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses decimal numbers, correctly rounded, bare or as people and spreadsheets dress them. */
public final class NumberText {
    /** For text that is not a finite number. */
    public static final double BAD = Double.POSITIVE_INFINITY;
    /** In characters. */
    public static final int LONGEST = 400;

    /** Sign, whole part, the thousands separator in it, decimal mark, fraction, exponent. */
    private static final Pattern NUMBER = Pattern.compile("([-+\\u2212]?)"
            + "(\\d*+|[1-9]\\d{0,2}([.,' \\u00a0\\u202f\\u2009\\u2019])(?:\\d{2}\\3){0,3}\\d{3}(?:\\3\\d{3}){0,20})"
            + "(?:([.,])(\\d*+))?(?:(?:[eE]|[dD](?=[-+]))([-+\\u2212]?\\d++))?");

    /** Around a number: a percent or currency sign, and a minus that is written as brackets or after it. */
    private static final Pattern DRESSED =
            Pattern.compile("([-\\u2212]?)[$€£¥]?\\h*(\\(?)[$€£¥]?\\h*(.*?\\d\\.?)\\h*[%$€£¥]?(\\)?)%?(-?)");

    private NumberText() {}

    /** Whether the text is a number with either decimal mark. */
    public static boolean looksLikeOne(String text) {
        return !Double.isNaN(roughly(text));
    }

    /** With a decimal point if it can be, or else a comma; NaN if it is no number. */
    public static double roughly(String text) {
        double value = parse(text, '.', true);
        value = value == BAD ? parse(text, ',', true) : value;
        return value == BAD ? Double.NaN : value;
    }

    /** Returns {@link #BAD} for text that is no number. */
    public static double parse(String text, char mark, boolean otherMarkGroups) {
        if (text.length() > LONGEST || text.isEmpty() || Character.isLetter(text.charAt(0))) {
            return BAD;
        }
        // Spares the usual cell the patterns, which are slow to start.
        double plain = mark == '.' ? plain(text) : BAD;
        if (plain != BAD) {
            return plain;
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

    /** Takes only a sign, digits, a point and an exponent, where Java's own parser would also take 1d and 0x1p3. */
    public static double plain(String text) {
        int first = passSign(text, 0);
        int point = passDigits(text, first);
        int end = text.startsWith(".", point) ? passDigits(text, point + 1) : point;
        boolean valid = point > first || end > point + 1;
        if (text.regionMatches(true, end, "e", 0, 1)) {
            int exponent = passSign(text, end + 1);
            end = passDigits(text, exponent);
            valid &= end > exponent;
        }
        return valid && end == text.length() ? finite(Double.parseDouble(text)) : BAD;
    }

    /** An infinity of either sign is {@link #BAD}. */
    public static double finite(double value) {
        return Double.isInfinite(value) ? BAD : value;
    }

    /** Where a run of digits ends. */
    public static int passDigits(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }

    private static int passSign(String text, int at) {
        return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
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
}
