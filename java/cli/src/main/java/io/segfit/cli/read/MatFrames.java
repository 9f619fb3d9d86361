package io.segfit.cli.read;

import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.Blocks.Block;
import io.segfit.cli.read.Preview.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The frames in a pressure mat's export: grids of numbers that empty lines or titles set apart, or one list of x, y and
 * pressure. Cells without a reading are NaN.
 */
public final class MatFrames implements Closeable {
    private static final Pattern SPACING = Pattern.compile("(?i)(ROW|COL)_SPACING\\W+([\\d.,]+) ?(\\S*).*");
    /** Tekscan's mark for a place with no sensor. */
    private static final Missing NO_SENSOR = new Missing(List.of("B"));

    private static final int LEAST_SIDE = 3;

    private final InputSource source;
    private final long mostCells;
    private final Consumer<String> notes;
    private final Blocks blocks;
    private final byte delimiter;
    private final int cellsInRow;
    /** Without the empty cells or remarks that may follow the three of a list. */
    private final int width;

    private final boolean doubleSpaced;
    private final Numbers numbers;
    private Rows row;
    private long linesBeforeBlock;
    private long lastLine;
    private boolean holdsRow;
    private double rowSpacing = Double.NaN;
    private double columnSpacing = Double.NaN;
    private @Nullable String unit;
    private boolean any;
    private int xColumn;
    private int yColumn = 1;

    /**
     * A grid of pressures.
     *
     * @param values row after row
     * @param rowSpacing NaN unless the file gives the distance between its rows
     */
    public record Frame(
            float[] values,
            int columns,
            double rowSpacing,
            double columnSpacing,
            @Nullable String unit) {}

    public MatFrames(InputSource source, long mostCells, Consumer<String> notes) throws IOException {
        this.source = source;
        this.mostCells = mostCells;
        this.notes = notes;
        blocks = Blocks.open(source, ReadOptions.DETECT, notes);
        try {
            Block first = blocks.peek();
            Preview preview = Preview.of(first, ReadOptions.DETECT);
            delimiter = preview.delimiter();
            cellsInRow = preview.width();
            boolean isList = Arrays.equals(preview.valueColumns(), new int[] {0, 1, 2})
                    && IntStream.range(LEAST_SIDE, cellsInRow).allMatch(c -> preview.count(c, Kind.VALUE) == 0);
            width = isList ? LEAST_SIDE : cellsInRow;
            doubleSpaced = preview.isDoubleSpaced();
            List<String> sample = preview.rows().stream()
                    .filter(line -> line.cells().size() == cellsInRow)
                    .flatMap(line -> line.cells().stream())
                    .toList();
            numbers = Numbers.detect(List.of(sample), delimiter, NO_SENSOR, source);
            row = Objects.requireNonNullElse(blocks.next(delimiter), first).rows(0, delimiter);
        } catch (IOException | RuntimeException e) {
            blocks.close();
            throw e;
        }
    }

    /** Null at the end. */
    public @Nullable Frame next() throws IOException {
        List<double[]> rows = new ArrayList<>();
        while (holdsRow || advance()) {
            long line = linesBeforeBlock + row.linesBeforeRow() + 1;
            // In a grid whose idle cells are empty, a row of nothing but delimiters is a row like any other.
            if (row.filled() == 0 && row.count() < width) {
                continue;
            }
            double[] cells = cells(line);
            long gap = line - lastLine - 1;
            if (cells == null || gap > (doubleSpaced ? 1 : 0)) {
                holdsRow = rows.size() >= LEAST_SIDE && width > LEAST_SIDE && (cells == null || !skipsIdleRows(cells));
                if (holdsRow) {
                    lastLine = line - 1;
                    break;
                }
                if (rows.size() < LEAST_SIDE && width > LEAST_SIDE && cells == null) {
                    rows.clear();
                }
                rows.addAll(Collections.nCopies(
                        cells != null && skipsIdleRows(cells) ? (int) Math.min(gap, mostCells / width) : 0, blank()));
            }
            holdsRow = false;
            lastLine = line;
            if (cells == null) {
                readTitle();
            } else {
                rows.add(cells);
            }
            if ((long) rows.size() * width > mostCells) {
                throw new FileException(source.at(line) + "the grid has more than " + Text.count(mostCells, "cell"));
            }
        }
        if (rows.size() < LEAST_SIDE && !any) {
            throw new FileException(source + " has no rows of numbers");
        }
        any = true;
        return rows.size() < LEAST_SIDE ? null : width == LEAST_SIDE ? fromList(rows) : fromGrid(rows);
    }

    @Override
    public void close() throws IOException {
        blocks.close();
    }

    private boolean advance() throws IOException {
        while (!row.next()) {
            Block block = blocks.next(delimiter);
            if (block == null) {
                return false;
            }
            linesBeforeBlock += row.lines();
            row = block.rows(0, delimiter);
        }
        return true;
    }

    /** Null for a row of titles or labels. A label in the first cell is BAD. */
    private double @Nullable [] cells(long line) {
        double[] cells = new double[row.filled() > cellsInRow ? row.filled() : width];
        int values = 0;
        int bad = -1;
        int words = 0;
        for (int c = 0; c < cells.length; c++) {
            cells[c] = c < row.count() ? numbers.read(row, c) : CellReader.MISSING;
            values += Double.isFinite(cells[c]) ? 1 : 0;
            words += cells[c] == CellReader.BAD ? 1 : 0;
            bad = c > 0 && bad < 0 && cells[c] == CellReader.BAD ? c : bad;
        }
        if (row.isComment()
                || (words > 0
                        && (values <= words
                                || (2 * values < width && row.count() != cellsInRow)
                                || (values < LEAST_SIDE && width > LEAST_SIDE)))) {
            return null;
        }
        if (row.count() < width || cells.length > width) {
            throw new FileException(source.at(line) + "the row has " + Text.count(row.count(), "cell")
                    + ", and the others " + cellsInRow);
        }
        if (bad > 0) {
            throw new FileException(
                    source.at(line) + Text.quote(row.text(bad)) + " " + numbers.complaint(row.text(bad)));
        }
        return cells;
    }

    private void readTitle() {
        int x = columnNamed("x|col(umn)?");
        int y = columnNamed("y|row");
        if (x >= 0 && y >= 0) {
            xColumn = x;
            yColumn = y;
        }
        Matcher spacing = SPACING.matcher(String.join(" ", row.texts()).strip());
        if (spacing.matches() && Numbers.roughly(spacing.group(2)) > 0) {
            if (spacing.group(1).equalsIgnoreCase("row")) {
                rowSpacing = Numbers.roughly(spacing.group(2));
            } else {
                columnSpacing = Numbers.roughly(spacing.group(2));
            }
            unit = spacing.group(3).isEmpty() ? null : spacing.group(3);
        }
    }

    /** Among the three of a list, with or without a unit; else -1. */
    private int columnNamed(String names) {
        return IntStream.range(0, Math.min(row.count(), LEAST_SIDE))
                .filter(c -> row.text(c).matches("(?i)(" + names + ")([\\W_].*)?"))
                .findFirst()
                .orElse(-1);
    }

    /** A workbook stores no empty rows, so where idle cells are empty, a gap is part of the grid. */
    private boolean skipsIdleRows(double[] cells) {
        return !(row instanceof TextRows) && Double.isNaN(cells[0]) && !isLabels(Arrays.copyOfRange(cells, 1, width));
    }

    private double[] blank() {
        double[] cells = new double[width];
        Arrays.fill(cells, CellReader.MISSING);
        return cells;
    }

    private Frame fromGrid(List<double[]> all) {
        List<double[]> rows = all.subList(isLabels(Arrays.copyOfRange(all.get(0), 1, width)) ? 1 : 0, all.size());
        // Beside rows that are full, rows that are empty only space them out.
        List<double[]> filled = rows.stream()
                .filter(cells -> Arrays.stream(cells).anyMatch(Double::isFinite))
                .toList();
        boolean spacedOut = 2 * filled.size() - 1 <= rows.size()
                && IntStream.range(1, rows.size())
                        .noneMatch(r -> Arrays.stream(rows.get(r)).anyMatch(Double::isFinite)
                                && Arrays.stream(rows.get(r - 1)).anyMatch(Double::isFinite));
        List<double[]> kept = spacedOut && filled.size() >= LEAST_SIDE ? filled : rows;
        double[] lead = kept.stream().mapToDouble(cells -> cells[0]).toArray();
        long words = Arrays.stream(lead).filter(Double::isInfinite).count();
        int from = isLabels(lead) || words == lead.length ? 1 : 0;
        if (words > 0 && from == 0) {
            throw new FileException(
                    source + " has words among the numbers of its first column, above line " + (lastLine + 1));
        }
        if (from > 0 || kept.size() < all.size()) {
            notes.accept(source + ": skipped the labels or spacing rows of the grid");
        }
        float[] values = new float[kept.size() * (width - from)];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) kept.get(i / (width - from))[from + i % (width - from)];
        }
        return frame(values, width - from, rowSpacing, columnSpacing);
    }

    /** Numbers or coordinates that go up in even steps, as no pressures do. */
    private static boolean isLabels(double[] cells) {
        return Progression.isEven(cells);
    }

    /** The rows are x, y and pressure. Places that are not listed have none. */
    private Frame fromList(List<double[]> rows) {
        rows.removeIf(cells -> Arrays.stream(cells).allMatch(Double::isNaN));
        Ruler across = Ruler.of(rows, xColumn);
        Ruler down = Ruler.of(rows, yColumn);
        if (across == null || down == null || (double) across.count * down.count > (double) mostCells) {
            throw new FileException(
                    source + " has three columns, but they do not give the x and y of an even grid of up to "
                            + Text.count(mostCells, "cell"));
        }
        float[] values = new float[across.count * down.count];
        Arrays.fill(values, Float.NaN);
        for (double[] cells : rows) {
            int at = down.index(cells[yColumn]) * across.count + across.index(cells[xColumn]);
            if (!Float.isNaN(values[at])) {
                throw new FileException(source + " lists the place " + cells[xColumn] + ", " + cells[yColumn]
                        + " twice; give each frame a file of its own");
            }
            values[at] = (float) cells[LEAST_SIDE - xColumn - yColumn];
        }
        notes.accept(source + " is read as a list of x, y and pressure, with y running down");
        return frame(values, across.count, down.step == 1 && across.step == 1 ? Double.NaN : down.step, across.step);
    }

    private Frame frame(float[] values, int columns, double down, double across) {
        return new Frame(values, columns, down, Double.isNaN(across) ? down : across, unit);
    }

    /** Evenly spaced coordinates. */
    private record Ruler(double first, double step, int count) {
        static @Nullable Ruler of(List<double[]> rows, int column) {
            double[] places = rows.stream()
                    .mapToDouble(cells -> cells[column] + 0.0)
                    .sorted()
                    .distinct()
                    .toArray();
            if (places.length < 2) {
                return null;
            }
            double span = places[places.length - 1] - places[0];
            double least = IntStream.range(1, places.length)
                    .mapToDouble(i -> places[i] - places[i - 1])
                    .min()
                    .orElse(0);
            double steps = IntStream.range(1, places.length)
                    .mapToDouble(i -> Math.rint((places[i] - places[i - 1]) / least))
                    .sum();
            Ruler ruler = new Ruler(places[0], span / steps, (int) Math.min(steps + 1, Integer.MAX_VALUE));
            return Arrays.stream(places).allMatch(p -> Math.abs((p - ruler.first) / ruler.step - ruler.index(p)) < 0.1)
                    ? ruler
                    : null;
        }

        int index(double place) {
            return (int) Math.rint((place - first) / step);
        }
    }
}
