package io.segfit.cli.read.value;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.DateText;
import io.segfit.analysis.data.NumberText;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Missing;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The first rows of a file, as text, under one delimiter. */
public final class Preview {
    /** So many rows of one form, one after another, are the data and no preamble. */
    public static final int ROWS_ALIKE = 120;

    private static final int MOST_ROWS = 2000;
    private static final int MOST_CELLS = 20_000;
    /** Earlier ones win a tie: a file with semicolons may have decimal commas, but not the reverse. */
    private static final byte[] DELIMITERS = {'\t', ';', '|', ',', Rows.SPACES, Rows.NONE};

    private final byte delimiter;
    private final List<Row> rows = new ArrayList<>();
    private final Map<Integer, Axis> listAxes = new HashMap<>();
    private final int width;
    private final int[] valueColumns;

    /** What a cell looks like. */
    public enum Kind {
        MISSING,
        VALUE,
        TEXT;

        public static Kind of(String text, Missing missing) {
            if (missing.includes(text)) {
                return MISSING;
            }
            return NumberText.looksLikeOne(text) || DateText.looksLikeOne(text) || Cell.isFormula(text) ? VALUE : TEXT;
        }
    }

    /** A row that is not blank, with its offset and the number of lines before it. */
    public record Row(List<String> cells, List<Kind> kinds, int offset, int linesBefore, boolean comment) {
        public Kind kind(int column) {
            return column < kinds.size() ? kinds.get(column) : Kind.MISSING;
        }

        public int count(Kind kind) {
            return Collections.frequency(kinds, kind);
        }

        /** Its say in what the data is like. A lone value may be a setting, such as "Gain,2". */
        public int weight() {
            return count(Kind.VALUE) > 1 ? 4 : 1;
        }

        /** With either decimal mark; NaN if it is none. */
        public double number(int column) {
            return kind(column) == Kind.VALUE ? NumberText.roughly(cells.get(column)) : Double.NaN;
        }

        public double[] numbers() {
            return IntStream.range(0, cells.size())
                    .mapToDouble(this::number)
                    .filter(Double::isFinite)
                    .toArray();
        }
    }

    private Preview(RowBlock first, byte delimiter, ReadOptions options) {
        this.delimiter = delimiter;
        int firstLine = Objects.requireNonNullElse(options.headerLine(), 0);
        Rows cells = first.rows(0, delimiter);
        Map<Integer, Integer> widths = new TreeMap<>();
        int seen = 0;
        int plain = 0;
        int alike = 0;
        Row last = null;
        while ((alike < ROWS_ALIKE || 3 * alike < 2 * plain)
                && plain < MOST_ROWS
                && rows.size() < 5 * MOST_ROWS
                && (seen < MOST_CELLS || rows.size() < 4)
                && cells.next()) {
            if (cells.filled() > 0 && (cells.linesBeforeRow() + 1 >= firstLine || first.names() != null)) {
                Row row = take(cells, options.missing());
                seen += row.cells.size();
                if (!row.comment) {
                    plain++;
                    alike = last != null
                                    && last.cells.size() == row.cells.size()
                                    && last.count(Kind.TEXT) == row.count(Kind.TEXT)
                            ? alike + 1
                            : 0;
                    last = row;
                }
                // Titles and comments have a say only where there is nothing else.
                int say = row.count(Kind.VALUE) == 0 ? 1 : row.comment ? 2 : 1000 * row.weight();
                widths.put(row.cells.size(), widths.getOrDefault(row.cells.size(), 0) + say);
            }
        }
        int usual = 0;
        for (Map.Entry<Integer, Integer> entry : widths.entrySet()) {
            usual = entry.getValue() >= widths.getOrDefault(usual, 0) ? entry.getKey() : usual;
        }
        width = usual;
        valueColumns = findValueColumns();
    }

    /** Under the given delimiter, or else the one that turns the largest share of the text into numbers and dates. */
    public static Preview of(RowBlock first, ReadOptions options) {
        Character given = options.delimiter();
        if (given != null && first.isText()) {
            return new Preview(first, (byte) given.charValue(), options);
        }
        Preview best = null;
        for (byte delimiter : DELIMITERS) {
            if (delimiter == Rows.NONE || first.mayUse(delimiter)) {
                Preview preview = new Preview(first, delimiter, options);
                if ((preview.width > 1 || delimiter == Rows.NONE) && (best == null || preview.beats(best))) {
                    best = preview;
                }
            }
        }
        return Objects.requireNonNull(best);
    }

    public byte delimiter() {
        return delimiter;
    }

    public List<Row> rows() {
        return rows;
    }

    /** Leaves the data alone, once its start is known. */
    public void dropRowsBefore(int offset) {
        rows.removeIf(row -> row.offset < offset || (row.comment && row.count(Kind.VALUE) == 0));
    }

    /** The usual number of cells in a row of data. */
    public int width() {
        return width;
    }

    public int widest() {
        return rows.stream().mapToInt(row -> row.cells.size()).max().orElse(0);
    }

    /** Those that have a number or a date in most rows of data. */
    public int[] valueColumns() {
        return valueColumns;
    }

    public int count(int column, Kind kind) {
        int count = 0;
        for (Row row : rows) {
            count += row.kind(column) == kind ? 1 : 0;
        }
        return count;
    }

    /** Whether the column holds more numbers and dates than text. */
    public boolean holdsValues(int column) {
        return count(column, Kind.VALUE) >= Math.max(1, count(column, Kind.TEXT));
    }

    public boolean holdsDates(int column) {
        return holdsValues(column) && rows.stream().noneMatch(row -> Double.isFinite(row.number(column)));
    }

    public double[] numbers(int column) {
        return rows.stream()
                .mapToDouble(row -> row.number(column))
                .filter(Double::isFinite)
                .toArray();
    }

    /** Empty if the column has no text. */
    public String firstText(int column) {
        for (Row row : rows) {
            if (row.kind(column) == Kind.TEXT) {
                return row.cells.get(column);
            }
        }
        return "";
    }

    public boolean hasLists() {
        return !listAxes.isEmpty();
    }

    public boolean holdsLists(int column) {
        return listAxes.containsKey(column);
    }

    public Axis axisOfLists(int column) {
        return listAxes.getOrDefault(column, Axis.NUMBER);
    }

    /** Whether an empty line follows nearly every row, and so says nothing. */
    public boolean isDoubleSpaced() {
        int spaced = 0;
        for (int r = 1; r < rows.size(); r++) {
            spaced += rows.get(r).linesBefore > rows.get(r - 1).linesBefore + 1 ? 1 : 0;
        }
        return spaced > 0.9 * (rows.size() - 1);
    }

    private Row take(Rows cells, Missing missing) {
        List<String> texts = cells.texts();
        List<Kind> kinds = new ArrayList<>(texts.size());
        for (int c = 0; c < texts.size(); c++) {
            kinds.add(Kind.of(texts.get(c), missing));
            Rows.Series list = cells.list(c);
            if (list != null && axisOfLists(c) == Axis.NUMBER) {
                listAxes.put(c, list.axis());
            }
        }
        Row row = new Row(texts, kinds, cells.rowStart(), cells.linesBeforeRow(), cells.isComment());
        rows.add(row);
        return row;
    }

    private int[] findValueColumns() {
        int[] values = new int[width];
        int[] texts = new int[width];
        int most = 0;
        for (Row row : rows) {
            if (row.cells.size() == width && row.count(Kind.VALUE) > 0) {
                int weight = row.weight();
                for (int c = 0; c < width; c++) {
                    values[c] += row.kind(c) == Kind.VALUE ? weight : 0;
                    texts[c] += row.kind(c) == Kind.TEXT ? weight : 0;
                    most = Math.max(most, values[c]);
                }
            }
        }
        int[] found = new int[width];
        int count = 0;
        for (int c = 0; c < width; c++) {
            if (2 * values[c] > most && values[c] >= texts[c]) {
                found[count++] = c;
            }
        }
        return Arrays.copyOf(found, count);
    }

    private boolean beats(Preview other) {
        double lead = score() - other.score();
        // "1,5" is two whole numbers or one decimal: a header with no comma decides.
        boolean oneDecimalColumn = other.delimiter == ',' && other.width == 2 && lead >= 0 && delimiter == Rows.NONE;
        return lead > 0.02
                || (oneDecimalColumn
                        && other.rows.stream().anyMatch(row -> row.cells().size() == 1 && !row.comment())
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
