package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.value.Preview;
import io.segfit.cli.read.value.Preview.Kind;
import io.segfit.cli.read.value.Preview.Row;
import io.segfit.cli.read.value.Progression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds a table and the names of its columns among titles, comments, units and smaller tables. */
final class HeaderSearch {
    /** A table of no more rows than this needs no empty line to set it off from the next. */
    private static final int FEW_ROWS = 3;

    private static final String UNIT =
            "[\\[(].*[\\])]|[-%1]?|.*[/°²³^].*|[kmcnuµMG]?(m|s|g|N|Pa|V|A|W|J|Hz|L|l|bar|mol)"
                    + "|(?i:in|inch|inches|ft|psi|lbf?|sec|seconds?|min|h|days?|years?|deg|rad|K|C|px|ppm|rpm|volts?|units?|text|a\\.u\\.)";

    private final Preview preview;
    private final List<Row> rows;
    private final int width;
    private final ReadOptions options;
    private final InputSource source;
    private final Consumer<String> notes;
    private final Set<String> named = new HashSet<>();

    /** The columns whose cells tell a row of data from a row of words. */
    private final int[] telling;

    /** The columns that hold anything in some row of data. */
    private final int[] occupied;

    HeaderSearch(Preview preview, ReadOptions options, InputSource source, Consumer<String> notes) {
        this.preview = preview;
        this.options = options;
        this.source = source;
        this.notes = notes;
        rows = preview.rows();
        width = preview.width();
        if (width > InputLimits.COLUMNS) {
            throw new FileException(source + " has more than " + InputLimits.COLUMNS + " columns");
        }
        for (List<String> names : options.columns().values()) {
            for (String name : names) {
                if (!Cell.isWhole(name)) {
                    named.add(name.toLowerCase(Locale.ROOT));
                }
            }
        }
        // Curves may be named by numbers where they are columns, and differ in length where they are rows.
        telling = Arrays.copyOf(
                preview.valueColumns(),
                Math.min(
                        preview.valueColumns().length,
                        switch (options.shape()) {
                            case LONG -> width;
                            case WIDE -> 1;
                            case ROWS -> 4;
                        }));
        BitSet held = new BitSet();
        for (Row row : rows) {
            boolean isData = row.cells().size() == width && row.count(Kind.VALUE) > 0;
            for (int c = 0; isData && c < width; c++) {
                held.set(c, held.get(c) || !row.cells().get(c).isEmpty());
            }
        }
        occupied = held.stream().toArray();
    }

    Header of(RowBlock first) {
        List<String> names = first.names();
        return names != null ? declared(names, first.index()) : find();
    }

    /** For a format that stores its names. */
    private Header declared(List<String> names, List<Integer> index) {
        UsageException.require(
                !source.parts().isEmpty()
                        || options.headerLine() == null
                        || options.headerLine() == ReadOptions.NO_HEADER,
                "--header is for text and workbooks, and " + source + " stores its names apart from its rows");
        if (rows.isEmpty()) {
            throw noNumbers();
        }
        int first = index.isEmpty() ? 0 : index.get(0);
        // An index with no name may be left over from a larger frame, unless it holds dates or fractions.
        boolean rowNames = names.size() > 1
                && names.get(first).isEmpty()
                && !names.get(first == 0 ? 1 : 0).isEmpty()
                && hasIndex(first, 0);
        return new Header(names, rowNames, index, List.of(), 0, 0);
    }

    private Header find() {
        Integer line = options.headerLine();
        if (line != null && line != ReadOptions.NO_HEADER) {
            return onLine(line);
        }
        int first = firstRowOfLargestTable();
        int start = startOfData(first);
        if (line != null) {
            return header(List.of(), start);
        }
        List<String> names = names(start);
        boolean positions = options.shape() == Shape.ROWS && (names.isEmpty() || !isHeading(start - 1));
        if (positions ? holdsPositions(start) : names.isEmpty() && countsColumns(start)) {
            notes.accept(source.at(rows.get(start).linesBefore() + 1L) + "its numbers are taken as "
                    + (positions ? "x" : "the names of the columns") + "; if they are data, add --header none");
            return header(rows.get(start).cells(), start + 1);
        }
        return header(positions ? List.of() : names, start);
    }

    /** The preview starts on that line. */
    private Header onLine(int line) {
        UsageException.require(
                !rows.isEmpty() && rows.get(0).linesBefore() == line - 1,
                "--header: line " + line + " of " + source + " is empty, or not within its first megabyte");
        int start = 1;
        while (start < rows.size() && (rows.get(start).comment() || isWords(rows.get(start)))) {
            start++;
        }
        return header(uncommented(rows.get(0)), start);
    }

    private Header header(List<String> found, int start) {
        if (start >= rows.size()) {
            throw noNumbers();
        }
        boolean misfit = preview.delimiter() == Rows.SPACES
                && rows.subList(start, rows.size()).stream()
                        .allMatch(row -> row.comment()
                                || row.count(Kind.VALUE) == 0
                                || row.cells().size() < found.size());
        if (misfit) {
            // A name may have spaces in it, and the names after it would then stand over the wrong columns.
            String problem = source + " has " + Text.count(found.size(), "word") + " in its header and "
                    + Text.count(width, "column") + ", so ";
            UsageException.require(named.isEmpty(), problem + "give --x and --y the numbers of the columns");
            notes.accept(problem + "these go by their numbers");
        }
        List<String> names = new ArrayList<>(misfit ? List.of() : found);
        boolean rowNames = !names.isEmpty()
                && (names.size() < width
                        ? filled(names) == names.size()
                        : names.get(0).isEmpty())
                && hasIndex(0, start);
        if (rowNames && names.size() < width) {
            names.add(0, "");
        }
        int columns = options.shape() == Shape.ROWS && found.isEmpty() ? preview.widest() : width;
        names.addAll(Collections.nCopies(Math.max(0, columns - names.size()), ""));
        List<Row> above = List.copyOf(rows.subList(0, start));
        int skipped = 0;
        for (Row row : above) {
            skipped += row.comment() || aligned(row.cells()).equals(found) ? 0 : 1;
        }
        if (skipped > 0) {
            notes.accept(source + ": skipped " + Text.count(skipped, "row") + " above the data, which starts on line "
                    + (rows.get(start).linesBefore() + 1) + " (see --header)");
        }
        return new Header(
                names,
                rowNames,
                List.of(),
                above,
                rows.get(start).offset(),
                rows.get(start).linesBefore());
    }

    /** Each new heading starts a table. The one with the user's columns is taken, or else the one with most rows. */
    private int firstRowOfLargestTable() {
        record Table(int first, boolean named, int[] size) {}
        Map<List<String>, Table> tables = new HashMap<>();
        Table best = null;
        Table current = null;
        List<String> heading = List.of();
        boolean hasNamed = false;
        boolean setOff = true;
        for (int r = 0; r < rows.size(); r++) {
            Row row = rows.get(r);
            setOff |= r > 0 && isBlankAfter(r - 1);
            hasNamed |= matches(row.cells(), named) > 0;
            if (isCleanData(row)) {
                current = tables.get(heading);
                if (current == null) {
                    current = new Table(r, hasNamed, new int[1]);
                    tables.put(heading, current);
                }
                current.size[0] += row.weight();
                boolean better =
                        best == null || (current.named == best.named ? current.size[0] > best.size[0] : current.named);
                best = better ? current : best;
                hasNamed = false;
                setOff = false;
            } else if (isWords(row)) {
                boolean mayStart =
                        setOff || hasNamed || (current != null && r - current.first <= FEW_ROWS && width > 1);
                List<String> names = IntStream.of(preview.valueColumns())
                        .filter(c -> c < row.cells().size())
                        .mapToObj(row.cells()::get)
                        .toList();
                heading = mayStart && isHeading(r) && (setOff || !hasRepeats(names)) ? names : heading;
                setOff |= !isHeading(r);
            }
        }
        if (best == null) {
            throw noNumbers();
        }
        return best.first;
    }

    /** Rows with a typo or a gap are data too, if a heading stands above them. Else they are the heading. */
    private int startOfData(int first) {
        int start = first;
        int r = first - 1;
        for (; r >= 0 && !isWords(rows.get(r)) && !(hasWord(rows.get(r)) && isBlankAfter(r)); r--) {
            start = rows.get(r).comment() && telling[0] == 0 ? start : r;
        }
        if (isHeading(r)) {
            return start;
        }
        if (options.shape() == Shape.ROWS) {
            return IntStream.range(start, first)
                    .filter(above -> holdsCurve(rows.get(above)))
                    .findFirst()
                    .orElse(first);
        }
        for (r = first - 1; r >= start; r--) {
            if (hasWord(rows.get(r)) || (!rows.get(r).comment() && !reachesAllValues(rows.get(r)))) {
                return r + 1;
            }
        }
        return start;
    }

    private boolean isCleanData(Row row) {
        int values = count(row, Kind.VALUE);
        return reachesAllValues(row)
                && count(row, Kind.TEXT) == 0
                && values > 0
                && values * 2 >= Math.min(telling.length, 4)
                && (options.shape() != Shape.ROWS || holdsCurve(row));
    }

    /** A title or a setting has fewer numbers. */
    private static boolean holdsCurve(Row row) {
        return row.count(Kind.VALUE) > 2;
    }

    private boolean reachesAllValues(Row row) {
        return telling.length > 0
                && row.cells().size() > telling[telling.length - 1]
                && (options.shape() != Shape.WIDE || row.cells().size() > 1);
    }

    private boolean isWords(Row row) {
        boolean titleWithNumber = !reachesAllValues(row) && row.count(Kind.TEXT) > 0;
        return !row.comment()
                && (titleWithNumber
                        || (count(row, Kind.VALUE) == 0
                                && (count(row, Kind.TEXT) > 0 || options.shape() == Shape.WIDE)));
    }

    private boolean hasWord(Row row) {
        return !row.comment()
                && IntStream.of(telling)
                        .anyMatch(c -> row.kind(c) == Kind.TEXT
                                && Cell.isWord(row.cells().get(c)));
    }

    /** Whether a row has a name for each column of values, the row names aside. */
    private boolean isHeading(int r) {
        if (r < 0 || !isWords(rows.get(r))) {
            return false;
        }
        List<String> cells = aligned(rows.get(r).cells());
        boolean complete = filled(cells) >= Math.min(2, width);
        for (int c : preview.valueColumns()) {
            complete &= c == 0 || (c < cells.size() ? !cells.get(c).isEmpty() : c == width - 1 && c == cells.size());
        }
        return complete || matches(cells, named) > 0;
    }

    private boolean isBlankAfter(int r) {
        return rows.get(r + 1).linesBefore() > rows.get(r).linesBefore() + 1;
    }

    private int count(Row row, Kind kind) {
        int count = 0;
        for (int c : telling) {
            count += row.kind(c) == kind ? 1 : 0;
        }
        return count;
    }

    /** The row that has the names which are asked for, or else the lowest that is not a row of units. */
    private List<String> names(int start) {
        List<List<String>> candidates = new ArrayList<>();
        for (int r = start - 1; r >= 0 && !isCleanData(rows.get(r)); r--) {
            List<String> cells = aligned(rows.get(r).cells());
            if ((!rows.get(r).comment()
                            || (cells.get(0).length() == 1
                                    && cells.size() == width
                                    && preview.delimiter() != Rows.SPACES))
                    && cells.size() >= width - 1
                    && filled(cells) >= Math.min(2, width - 1)
                    && (filled(cells) > 1 || width == 1 || cells.get(0).isEmpty() || cells.size() < width)) {
                candidates.add(cells);
            }
        }
        List<String> commented =
                start > 0 && rows.get(start - 1).comment() ? uncommented(rows.get(start - 1)) : List.of();
        if (commented.size() == width) {
            candidates.add(commented);
        }
        Set<String> wanted = named.isEmpty() ? Set.of("x", "y") : named;
        List<String> best = List.of();
        for (List<String> cells : candidates) {
            best = matches(cells, wanted) > matches(best, wanted) ? cells : best;
        }
        for (int c = 0; best.isEmpty() && c < candidates.size(); c++) {
            List<String> cells = candidates.get(c);
            boolean units = c + 1 < candidates.size()
                    && (hasRepeats(cells)
                            ? c == 0 && filled(candidates.get(1)) >= filled(cells) && !hasRepeats(candidates.get(1))
                            : cells.stream().filter(cell -> cell.matches(UNIT)).count() * 2 > cells.size());
            best = units ? best : cells;
        }
        // A lone word over two columns is a title.
        return best.size() == 1 && width > 1 ? List.of() : best;
    }

    /** As numpy, gnuplot and MATLAB write them: "# x y". */
    private List<String> uncommented(Row row) {
        List<String> cells = new ArrayList<>(row.cells());
        if (row.comment() && !named.contains(cells.get(0).toLowerCase(Locale.ROOT))) {
            cells.set(0, cells.get(0).replaceFirst("^[#%]+\\s*", ""));
            if (cells.size() == width + 1 && cells.get(0).isEmpty()) {
                cells.remove(0);
            }
        }
        return aligned(cells);
    }

    /** Undoes what puts a heading out of line with the data: padding in either, and the spaces before units. */
    private List<String> aligned(List<String> cells) {
        if (cells.size() == width) {
            return cells;
        }
        List<String> names = new ArrayList<>();
        for (String cell : cells) {
            int last = names.size() - 1;
            if (preview.delimiter() == Rows.SPACES
                    && cells.size() > width
                    && last >= 0
                    && (cell.matches("[\\[(/].*") || names.get(last).matches(".*(/|[\\[(][^\\])]*)"))) {
                names.set(last, names.get(last) + " " + cell);
            } else {
                names.add(cell);
            }
        }
        while (names.size() > width && names.get(names.size() - 1).isEmpty()) {
            names.remove(names.size() - 1);
        }
        // Runs of tabs line things up on a screen. Row names, though, leave a heading one short.
        boolean spaced =
                preview.delimiter() == '\t' && occupied.length > 0 && (names.size() != width - 1 || occupied[0] > 0);
        if (filled(names) != occupied.length || !(spaced || names.size() > width)) {
            return names;
        }
        List<String> placed = new ArrayList<>(Collections.nCopies(width, ""));
        names.removeIf(String::isEmpty);
        for (int n = 0; n < occupied.length; n++) {
            placed.set(occupied[n], names.get(n));
        }
        return placed;
    }

    /** Whether a row is the 0, 1, ... with which pandas heads columns that have no names. */
    private boolean countsColumns(int r) {
        List<String> cells = rows.get(r).cells();
        int skipped = cells.get(0).isEmpty() ? 1 : 0;
        for (int c = skipped; c < cells.size(); c++) {
            if (!cells.get(c).equals(String.valueOf(c - skipped))) {
                return false;
            }
        }
        if (r + 2 >= rows.size()) {
            return false;
        }
        List<Row> below = rows.subList(r + 1, rows.size());
        // Whatever writes 7.0 in a column would have written 0.0 there too.
        if (skipped > 0 || below.stream().anyMatch(row -> row.cells().stream().anyMatch(cell -> cell.endsWith(".0")))) {
            return true;
        }
        double second = below.get(0).number(0);
        boolean carriesOn = width == 1
                ? below.stream().anyMatch(row -> Cell.isWhole(row.cells().get(0)))
                : second > 0 && second <= 2 * (below.get(1).number(0) - second);
        UsageException.require(carriesOn, askForHeader(r, "the names of the columns"));
        return false;
    }

    /** Whether the first row of a table with a curve in each row is x: it runs one way, as the curves do not. */
    private boolean holdsPositions(int r) {
        double[] first = rows.get(r).numbers();
        if (rows.get(r).count(Kind.VALUE) > 2 * first.length) {
            return true;
        }
        if (r + 1 == rows.size() || !Progression.runsOneWay(first)) {
            return false;
        }
        UsageException.require(
                Progression.isEven(first)
                        || rows.get(r).cells().get(0).isEmpty()
                        || rows.stream().skip(r).anyMatch(row -> !Progression.runsOneWay(row.numbers())),
                askForHeader(r, "x"));
        return true;
    }

    private String askForHeader(int r, String what) {
        int line = rows.get(r).linesBefore() + 1;
        return source.at(line) + "its numbers could be data or " + what + "; settle it with --header " + line
                + " or --header none";
    }

    /** Whether a column could be row names: whole numbers or words, where measurements have fractions. */
    private boolean hasIndex(int column, int start) {
        boolean any = false;
        for (Row row : rows.subList(start, rows.size())) {
            if (row.kind(column) == Kind.VALUE && !Cell.isWhole(row.cells().get(column))) {
                return false;
            }
            any |= row.kind(column) != Kind.MISSING;
        }
        return any;
    }

    private FileException noNumbers() {
        return new FileException(source + (rows.isEmpty() ? " is empty" : " has no rows of numbers"));
    }

    private static int matches(List<String> cells, Set<String> names) {
        int matches = 0;
        for (int c = 0; c < cells.size() && !names.isEmpty(); c++) {
            matches += names.contains(cells.get(c).toLowerCase(Locale.ROOT)) ? 1 : 0;
        }
        return matches;
    }

    private static boolean hasRepeats(List<String> cells) {
        Set<String> distinct = new HashSet<>(cells);
        distinct.remove("");
        return distinct.size() < filled(cells);
    }

    private static int filled(List<String> cells) {
        return cells.size() - Collections.frequency(cells, "");
    }
}
