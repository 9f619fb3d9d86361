package io.segfit.cli.write;

import io.segfit.analysis.data.Key;
import io.segfit.analysis.option.UsageException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A header, and rows of cells. */
public final class CsvRows {
    private static final String FORMULA_STARTS = "=+-@\t\r";
    private static final int MOST_HELD = 1 << 13;
    private static final int FURTHEST_REPEAT = 16;

    private final Destination destination;
    private final StringBuilder held = new StringBuilder();

    CsvRows(Destination destination) {
        this.destination = destination;
    }

    /** Null unless the file was asked for. */
    public static @Nullable CsvRows open(Outputs outputs, @Nullable Path file, Object... headings) {
        if (file == null) {
            return null;
        }
        UsageException.require(
                Format.of(file, Format.CSV) != Format.PARQUET, file + " would be written as CSV, so name a .csv file");
        CsvRows rows = new CsvRows(outputs.open(file));
        rows.write(headings);
        outputs.onFlush(rows::flush);
        outputs.beforeCommit(rows::flush);
        return rows;
    }

    /** Only text is searched for what needs quotes, which is why no CSV library is used: most cells are numbers. */
    static void append(StringBuilder text, @Nullable Object[] row) {
        // A fit repeats many of its numbers, and finding the digits is the slowest part of a row.
        long[] numbers = new long[row.length];
        String[] digits = new String[row.length];
        int known = 0;
        for (int c = 0; c < row.length; c++) {
            if (c > 0) {
                text.append(',');
            }
            Object value = row[c];
            if (value instanceof Double number) {
                numbers[known] = Double.doubleToRawLongBits(number);
                int same = Math.max(0, known - FURTHEST_REPEAT);
                while (numbers[same] != numbers[known]) {
                    same++;
                }
                if (same == known) {
                    digits[known++] = Double.isFinite(number) ? Rounding.exact(number) : "";
                }
                text.append(digits[same]);
            } else if (value instanceof Integer count) {
                text.append((int) count);
            } else if (value instanceof Key key) {
                boolean runs = startsLikeFormula(key.text())
                        && Key.FORMULA.matcher(key.text()).lookingAt();
                text.append(quoted(runs ? "'" + key : key.text(), c == 0));
            } else if (value != null) {
                text.append(quoted(value instanceof String words ? harmless(words) : value.toString(), c == 0));
            }
        }
        text.append('\n');
    }

    static byte[] bytes(StringBuilder text) {
        return text.toString().getBytes(StandardCharsets.UTF_8);
    }

    public void write(@Nullable Object... row) {
        append(held, row);
        if (held.length() >= MOST_HELD) {
            flush();
        }
    }

    void flush() {
        byte[] bytes = bytes(held);
        held.setLength(0);
        destination.write(bytes, 0, bytes.length);
        destination.flush();
    }

    /** The apostrophe keeps a spreadsheet from running the text as a formula. */
    private static String harmless(String text) {
        return !startsLikeFormula(text) || text.matches("[-+]?[0-9.][-0-9.E ]*") ? text : "'" + text;
    }

    private static boolean startsLikeFormula(String text) {
        return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
    }

    private static String quoted(String text, boolean startsRow) {
        boolean needed = startsRow && text.startsWith("#");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            needed |= c == ',' || c == '"' || c == '\n' || c == '\r';
        }
        return needed ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
