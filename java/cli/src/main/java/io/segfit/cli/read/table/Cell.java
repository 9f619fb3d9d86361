package io.segfit.cli.read.table;

import io.segfit.analysis.data.NumberText;
import java.util.regex.Pattern;

/** What is true of a cell in any format. */
public final class Cell {
    /** The value of a cell that is empty, NA or NaN. */
    public static final double MISSING = Double.NaN;
    /** The value of any other cell that is not a finite value of its column's kind. */
    public static final double BAD = NumberText.BAD;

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
        return Words.PATTERN
                .matcher(text.substring(0, Math.min(text.length(), 100)))
                .matches();
    }

    public static boolean isWhole(String text) {
        return !text.isEmpty() && NumberText.passDigits(text, 0) == text.length();
    }

    private static boolean isInvisible(char c) {
        return c <= ' ' || c == 0xa0 || c == 0x202f || c == 0x200b || c == 0xfeff;
    }
}
