package io.segfit.cli.read;

import io.segfit.cli.console.FileException;
import io.segfit.cli.read.Preview.Kind;
import io.segfit.cli.read.Preview.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The names of a table's columns, found among its titles, comments and units, and where its data starts.
 *
 * @param names one for each column, empty where it has none
 * @param rowNames whether the first column only labels the rows, as R and pandas write it
 */
record Header(List<String> names, boolean rowNames, int dataOffset, int linesBeforeData) {
    private static final String UNIT =
            "[\\[(].*[\\])]|[-%1]?|.*[/°²³^].*|[kmcnuµMG]?(m|s|g|N|Pa|V|A|W|J|Hz|L|l|bar|mol)"
                    + "|(?i:in|inch|inches|ft|psi|lbf?|sec|seconds|min|h|days?|years?|deg|rad|K|C|px|ppm|rpm|units?|text|a\\.u\\.)";

    static Header find(Preview preview, ReadOptions options, InputSource source) {
        List<Row> rows = preview.rows();
        if (preview.width() > InputLimits.COLUMNS) {
            throw new FileException(source + " has more than " + InputLimits.COLUMNS + " columns");
        }
        // In a wide table the curves may be named by numbers, so only x tells the header from the data.
        int[] valueColumns = IntStream.range(0, preview.width())
                .filter(preview::holdsValues)
                .limit(options.wide() ? 1 : InputLimits.COLUMNS)
                .toArray();
        int first = IntStream.range(0, rows.size())
                .filter(r -> isCleanData(rows.get(r), preview.width(), valueColumns))
                .findFirst()
                .orElseThrow(
                        () -> new FileException(source + (rows.isEmpty() ? " is empty" : " has no rows of numbers")));
        // Rows with a typo or a gap are data too, and must not pass for a header.
        int start = first;
        for (int r = first - 1; r >= 0 && !isWords(rows.get(r), valueColumns, options); r--) {
            start = rows.get(r).hashed() && valueColumns[0] == 0 ? start : r;
        }
        List<String> names = new ArrayList<>(names(rows.subList(0, start), preview.width(), options));
        boolean rowNames = !names.isEmpty()
                && (names.size() < preview.width()
                        ? filled(names) == names.size() && isIndex(rows.subList(start, rows.size()))
                        : names.get(0).isEmpty() && isIndex(rows.subList(start, rows.size())));
        if (rowNames && names.size() < preview.width()) {
            names.add(0, "");
        }
        names.addAll(Collections.nCopies(Math.max(0, preview.width() - names.size()), ""));
        return new Header(
                names, rowNames, rows.get(start).offset(), rows.get(start).linesBefore());
    }

    /** A column's name, or else its number. */
    String label(int column) {
        return names.get(column).isEmpty() ? String.valueOf(column + 1) : names.get(column);
    }

    private static boolean isCleanData(Row row, int width, int[] valueColumns) {
        return row.cells().size() == width
                && IntStream.of(valueColumns).noneMatch(c -> row.kind(c) == Kind.TEXT)
                && IntStream.of(valueColumns).anyMatch(c -> row.kind(c) == Kind.VALUE)
                && IntStream.of(valueColumns)
                                        .filter(c -> row.kind(c) == Kind.VALUE)
                                        .count()
                                * 2
                        >= Math.min(valueColumns.length, 4);
    }

    private static boolean isWords(Row row, int[] valueColumns, ReadOptions options) {
        boolean noValues = IntStream.of(valueColumns).noneMatch(c -> row.kind(c) == Kind.VALUE);
        boolean words = IntStream.of(valueColumns).anyMatch(c -> row.kind(c) == Kind.TEXT);
        boolean titleWithNumber =
                row.cells().size() <= valueColumns[valueColumns.length - 1] && row.count(Kind.TEXT) > 0;
        return !row.hashed() && (titleWithNumber || (noValues && (words || options.wide())));
    }

    private static List<String> names(List<Row> before, int width, ReadOptions options) {
        List<List<String>> candidates = before.stream()
                .filter(row -> !row.hashed() || row.cells().get(0).equals("#"))
                .filter(row -> !row.hashed() || row.cells().size() == width)
                .map(Row::cells)
                .filter(cells -> cells.size() >= width - 1
                        && filled(cells) >= Math.min(2, width - 1)
                        && (filled(cells) > 1 || width == 1 || cells.get(0).isEmpty() || cells.size() < width))
                .toList();
        if (candidates.isEmpty()) {
            return commentedNames(before, width);
        }
        Set<String> wanted = Stream.concat(
                        Stream.of("x", "y"), options.columns().values().stream().flatMap(List::stream))
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        for (int r = candidates.size() - 1; r >= 0; r--) {
            if (candidates.get(r).stream().anyMatch(cell -> wanted.contains(cell.toLowerCase(Locale.ROOT)))) {
                return candidates.get(r);
            }
        }
        List<String> last = candidates.get(candidates.size() - 1);
        boolean units = candidates.size() > 1
                && last.stream().filter(cell -> cell.matches(UNIT)).count() * 2 > last.size();
        List<String> names = units ? candidates.get(candidates.size() - 2) : last;
        // A lone word over two columns is a title.
        return names.size() == 1 && width > 1 ? List.of() : names;
    }

    /** As numpy and gnuplot write them: "# x y". */
    private static List<String> commentedNames(List<Row> before, int width) {
        if (before.isEmpty() || !before.get(before.size() - 1).hashed()) {
            return List.of();
        }
        List<String> cells = new ArrayList<>(before.get(before.size() - 1).cells());
        cells.set(0, cells.get(0).replaceFirst("^#+\\s*", ""));
        if (cells.size() == width + 1 && cells.get(0).isEmpty()) {
            cells.remove(0);
        }
        return cells.size() == width ? cells : List.of();
    }

    /** Whether the first column could be row names: whole numbers or words, where measurements have fractions. */
    private static boolean isIndex(List<Row> data) {
        return data.stream()
                .allMatch(row ->
                        row.kind(0) != Kind.VALUE || row.cells().get(0).chars().allMatch(Character::isDigit));
    }

    private static long filled(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
}
