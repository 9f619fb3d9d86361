package io.segfit.cli.read;

import io.segfit.analysis.data.MissingValues;
import io.segfit.cli.read.Blocks.Block;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The first rows of a file, as text, under one delimiter. */
final class Preview {
    private static final int ROWS = 200;
    private static final int MOST_CELLS = 20_000;
    /** Earlier ones win a tie: a file with semicolons may have decimal commas, but not the reverse. */
    private static final byte[] DELIMITERS = {'\t', ';', '|', ',', TextRows.SPACES, TextRows.NONE};

    private final byte delimiter;
    private final List<Row> rows = new ArrayList<>();
    private final int width;

    /** What a cell looks like. */
    enum Kind {
        MISSING,
        VALUE,
        TEXT;

        static Kind of(String text) {
            if (MissingValues.includes(text)) {
                return MISSING;
            }
            return isPlainNumber(text) || Numbers.looksLikeOne(text) || Dates.looksLikeOne(text) ? VALUE : TEXT;
        }

        /** Spares the usual cell the patterns, which are slow to start. */
        private static boolean isPlainNumber(String text) {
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
    }

    /** A row that is not blank, with its offset and the number of lines before it. */
    record Row(List<String> cells, List<Kind> kinds, int offset, int linesBefore, boolean hashed) {
        Kind kind(int column) {
            return column < kinds.size() ? kinds.get(column) : Kind.MISSING;
        }

        int count(Kind kind) {
            return Collections.frequency(kinds, kind);
        }
    }

    Preview(Block first, byte delimiter) {
        this.delimiter = delimiter;
        Rows cells = first.rows(0, delimiter);
        Map<Integer, Integer> widths = new HashMap<>();
        int seen = 0;
        int dataRows = 0;
        while (dataRows < ROWS && rows.size() < 50 * ROWS && (seen < MOST_CELLS || rows.size() < 4) && cells.next()) {
            if (cells.filled() > 0) {
                List<String> texts =
                        IntStream.range(0, cells.count()).mapToObj(cells::text).toList();
                Row row = new Row(
                        texts,
                        texts.stream().map(Kind::of).toList(),
                        cells.rowStart(),
                        cells.linesBeforeRow(),
                        cells.startsWithHash());
                rows.add(row);
                seen += texts.size();
                dataRows += row.hashed() ? 0 : 1;
                // Titles and comments have a say only where there is nothing else.
                widths.merge(
                        texts.size(),
                        row.count(Kind.VALUE) > 0 && !row.hashed() ? 1000 : row.count(Kind.VALUE) > 0 ? 2 : 1,
                        Integer::sum);
            }
        }
        width = widths.entrySet().stream()
                .max(Map.Entry.<Integer, Integer>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** Under the delimiter that turns the largest share of the text into numbers and dates. */
    static Preview best(Block first) {
        Preview best = null;
        for (byte delimiter : DELIMITERS) {
            if (delimiter == TextRows.NONE || first.mayUse(delimiter)) {
                Preview preview = new Preview(first, delimiter);
                if ((preview.width > 1 || delimiter == TextRows.NONE) && (best == null || preview.beats(best))) {
                    best = preview;
                }
            }
        }
        return Objects.requireNonNull(best);
    }

    byte delimiter() {
        return delimiter;
    }

    List<Row> rows() {
        return rows;
    }

    /** The usual number of cells in a row of data. */
    int width() {
        return width;
    }

    /** Whether the column holds more numbers and dates than text. */
    boolean holdsValues(int column) {
        int lead = 0;
        boolean any = false;
        for (Row row : rows) {
            if (row.cells().size() == width && row.count(Kind.VALUE) > 0) {
                any |= row.kind(column) == Kind.VALUE;
                lead += row.kind(column) == Kind.VALUE ? 1 : row.kind(column) == Kind.TEXT ? -1 : 0;
            }
        }
        return any && lead >= 0;
    }

    boolean holdsDates(int column) {
        return holdsValues(column)
                && rows.stream()
                        .filter(row -> row.cells().size() == width && row.kind(column) == Kind.VALUE)
                        .map(row -> row.cells().get(column))
                        .noneMatch(Numbers::looksLikeOne);
    }

    private boolean beats(Preview other) {
        double lead = score() - other.score();
        // "1,5" is two whole numbers or one decimal: a header with no comma decides.
        boolean oneDecimalColumn =
                other.delimiter == ',' && other.width == 2 && lead >= 0 && delimiter == TextRows.NONE;
        return lead > 0.02
                || (oneDecimalColumn
                        && other.rows.stream().anyMatch(row -> row.cells().size() == 1 && !row.hashed())
                        && other.rows.stream().noneMatch(row -> row.count(Kind.TEXT) == 2));
    }

    private double score() {
        double score = 0;
        for (Row row : rows) {
            if (row.cells().size() == width && row.count(Kind.VALUE) > 0) {
                score += (double) row.count(Kind.VALUE) / (width - row.count(Kind.MISSING));
            }
        }
        return score / Math.max(1, rows.size());
    }
}
