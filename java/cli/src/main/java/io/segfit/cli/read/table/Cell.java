package io.segfit.cli.read.table;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.DateText;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.NumberText;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What is true of a cell in any format. */
public final class Cell {
    /** The value of a cell that is empty, NA or NaN. */
    public static final double MISSING = Double.NaN;
    /** The value of any other cell that is not a finite value of its column's kind. */
    public static final double BAD = NumberText.BAD;

    /** The text of a cell that holds a list. */
    public static final String LIST = "[...]";

    private static final long EXACT_IN_A_DOUBLE = 1L << 53;

    private Cell() {}

    /** Compiled on first use, which a table of plain numbers never comes to. */
    private static final class Words {
        static final Pattern PATTERN = Pattern.compile("(?s)\\D+|[^\\d].*\\p{L}.*|\\p{L}{2}.*|\\d.* .*\\p{L}{4}.*");
    }

    /** Takes spaces and their invisible kin off both ends. */
    public static String strip(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isInvisible(text.charAt(from))) {
            from++;
        }
        while (from < to && isInvisible(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** Whether text is meant as words, and is not a number or a date that was mistyped. */
    public static boolean isWord(String text) {
        return !isFormula(text)
                && Words.PATTERN
                        .matcher(text.substring(0, Math.min(text.length(), 100)))
                        .matches();
    }

    public static boolean isWhole(String text) {
        return !text.isEmpty() && NumberText.passDigits(text, 0) == text.length();
    }

    /** The digits of a whole number that a double would confuse with its neighbours, since it may be an id; else null. */
    public static @Nullable String ofLarge(long whole, boolean unsigned) {
        if (unsigned && whole < 0) {
            return Long.toUnsignedString(whole);
        }
        return whole > EXACT_IN_A_DOUBLE || whole < -EXACT_IN_A_DOUBLE ? Long.toString(whole) : null;
    }

    /** As UTF-8 or, if the bytes cannot be that, in the Western Windows code page, which takes in Latin-1. */
    public static String decode(byte[] bytes, int start, int length) {
        String text = new String(bytes, start, length, StandardCharsets.UTF_8);
        return text.indexOf('\ufffd') >= 0 && text.getBytes(StandardCharsets.UTF_8).length != length
                ? new String(bytes, start, length, Charset.forName("windows-1252"))
                : text;
    }

    /** The number or the date that text in a list spells; else null. */
    public static @Nullable Moment ofItem(String text) {
        double number = NumberText.plain(text);
        return number != BAD ? new Moment(Axis.NUMBER, number) : DateText.parse(text, DateText.DateOrder.YMD, false);
    }

    /** Whether text is a spreadsheet's formula, standing where its result should be. */
    public static boolean isFormula(String text) {
        return text.length() > 1 && text.charAt(0) == '=' && "= \"".indexOf(text.charAt(1)) < 0;
    }

    private static boolean isInvisible(char c) {
        return c <= ' ' || c == 0xa0 || c == 0x202f || c == 0x200b || c == 0xfeff;
    }
}
