package io.segfit.cli.read.image;

import static io.segfit.cli.read.image.MatGrid.LEAST_SIDE;
import static io.segfit.cli.read.image.MatTitles.LIST_WIDTH;

import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.Formats;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Missing;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.table.TableReader;
import io.segfit.cli.read.value.Numbers;
import io.segfit.cli.read.value.Preview;
import io.segfit.cli.read.value.Preview.Kind;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The frames in a pressure mat's export: grids of numbers that empty lines or titles set apart, one list of x, y and
 * pressure, or an array of three dimensions. Cells without a reading are NaN.
 */
final class MatFrames implements Closeable {
    /** Tekscan's mark for a place with no sensor. */
    private static final Missing NO_SENSOR = new Missing(List.of("B"));

    private final InputSource source;
    private final long mostCells;
    private final Consumer<String> notes;
    private final TableReader blocks;
    private final byte delimiter;
    private final int cellsInRow;
    /** Without the empty cells or remarks that may follow the three of a list. */
    private final int width;

    private final boolean isStack;
    private final boolean isText;
    private final boolean doubleSpaced;
    private final Numbers numbers;
    private final MatTitles titles = new MatTitles();
    private Rows row;
    private long linesBeforeBlock;
    private long lastLine;
    private boolean holdsRow;
    private boolean any;

    MatFrames(InputSource source, long mostCells, Consumer<String> notes) throws IOException {
        this.source = source;
        this.mostCells = mostCells;
        this.notes = notes;
        blocks = Formats.open(source, ReadOptions.DETECT, notes);
        try {
            RowBlock first = blocks.peek();
            Preview preview = Preview.of(first, ReadOptions.DETECT);
            delimiter = preview.delimiter();
            cellsInRow = preview.width();
            boolean isList = Arrays.equals(preview.valueColumns(), new int[] {0, 1, 2})
                    && IntStream.range(LIST_WIDTH, cellsInRow).allMatch(c -> preview.count(c, Kind.VALUE) == 0);
            width = isList ? LIST_WIDTH : cellsInRow;
            isStack = IntStream.range(0, cellsInRow).allMatch(preview::holdsLists) && preview.hasLists();
            isText = first.isText();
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
    @Nullable
    Levels next() throws IOException {
        if (isStack) {
            return advance() ? stacked() : null;
        }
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
                holdsRow = rows.size() >= LEAST_SIDE && width > LIST_WIDTH && (cells == null || !skipsIdleRows(cells));
                if (holdsRow) {
                    lastLine = line - 1;
                    break;
                }
                if (rows.size() < LEAST_SIDE && width > LIST_WIDTH && cells == null) {
                    rows.clear();
                }
                rows.addAll(Collections.nCopies(
                        cells != null && skipsIdleRows(cells) ? (int) Math.min(gap, mostCells / width) : 0, blank()));
            }
            holdsRow = false;
            lastLine = line;
            if (cells == null) {
                titles.read(row);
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
        if (rows.size() < LEAST_SIDE) {
            return null;
        }
        return width == LIST_WIDTH
                ? MatList.levels(rows, titles, source, mostCells, notes)
                : MatGrid.levels(rows, titles, source, lastLine, notes);
    }

    @Override
    public void close() throws IOException {
        blocks.close();
    }

    /** A row of the table is a frame, and each of its lists a column of that. */
    private Levels stacked() {
        if (width <= Pixels.CHANNELS + 1) {
            throw new FileException(source + " has frames of only " + Text.count(width, "column")
                    + "; the dimensions must be frame, row and column, with no colours");
        }
        float[] values = {};
        for (int c = 0; c < width; c++) {
            Rows.Series list = row.list(c);
            double[] column = list == null ? new double[0] : list.values();
            values = c == 0 && (long) column.length * width <= mostCells ? new float[column.length * width] : values;
            if (column.length < LEAST_SIDE || (long) column.length * width != values.length) {
                throw new FileException(source + " has a frame that is not a grid of " + LEAST_SIDE
                        + " or more rows and up to " + Text.count(mostCells, "cell"));
            }
            for (int r = 0; r < column.length; r++) {
                values[r * width + c] = Double.isFinite(column[r]) ? (float) column[r] : Float.NaN;
            }
        }
        return new Levels(values, width);
    }

    private boolean advance() throws IOException {
        while (!row.next()) {
            RowBlock block = blocks.next(delimiter);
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
            cells[c] = c < row.count() ? numbers.read(row, c) : Cell.MISSING;
            values += Double.isFinite(cells[c]) ? 1 : 0;
            words += cells[c] == Cell.BAD ? 1 : 0;
            bad = c > 0 && bad < 0 && cells[c] == Cell.BAD ? c : bad;
        }
        if (row.isComment()
                || (words > 0
                        && (values <= words
                                || (2 * values < width && row.count() != cellsInRow)
                                || (values < LEAST_SIDE && width > LIST_WIDTH)))) {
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

    /** A workbook stores no empty rows, so where idle cells are empty, a gap is part of the grid. */
    private boolean skipsIdleRows(double[] cells) {
        return !isText && Double.isNaN(cells[0]) && !MatGrid.isLabels(Arrays.copyOfRange(cells, 1, width));
    }

    private double[] blank() {
        double[] cells = new double[width];
        Arrays.fill(cells, Cell.MISSING);
        return cells;
    }
}
