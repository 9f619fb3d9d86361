package io.segfit.cli.read.npy;

import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ColumnBlock;
import io.segfit.cli.read.table.ColumnBlock.Cells;
import io.segfit.cli.read.table.ColumnarReader;
import io.segfit.cli.read.table.OnePassReader;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.TableReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An .npz file with an array for each column. If y has two dimensions, each of its rows is a curve, and an array as long
 * as those rows belongs to all of them.
 */
public final class NumpyColumns extends OnePassReader {
    private final List<NumpyArray> opened = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final List<Column> columns = new ArrayList<>();
    private long rows;
    private long points = 1;
    private long done;

    private interface Column {
        Cells read(int rows) throws IOException;
    }

    private NumpyColumns() {}

    /** Whether arrays of these names are meant as columns, and not as a curve or a table each. */
    public static boolean areMeant(List<String> names, ReadOptions options) {
        Set<String> asked = options.columns().values().stream()
                .flatMap(List::stream)
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        return names.stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .anyMatch(name -> asked.contains(name) || (names.size() > 1 && name.matches("x|t|time|date")));
    }

    public static TableReader open(InputSource source, ReadOptions options, Consumer<String> notes) throws IOException {
        NumpyColumns table = new NumpyColumns();
        try {
            table.start(source, options, notes);
            return table;
        } catch (IOException | RuntimeException e) {
            table.close();
            throw e;
        }
    }

    private void start(InputSource source, ReadOptions options, Consumer<String> notes) throws IOException {
        Map<String, NumpyArray> arrays = new LinkedHashMap<>();
        for (InputSource member : source.parts()) {
            opened.add(NumpyArray.column(member));
            arrays.put(member.curveName(), opened.get(opened.size() - 1));
        }
        String x = options.named(Role.X).stream().findFirst().orElse("x");
        String y = options.named(Role.Y).stream().findFirst().orElse("y");
        long[] shape = arrays.entrySet().stream()
                .max(Comparator.comparingDouble(array -> array.getKey().equalsIgnoreCase(y)
                        ? Double.MAX_VALUE
                        : Arrays.stream(array.getValue().sizes())
                                .asDoubleStream()
                                .reduce(1, (a, b) -> a * b)))
                .orElseThrow()
                .getValue()
                .sizes();
        if (shape.length != 1 && shape.length != 2) {
            throw new FileException(source
                    + " has an array for each column, so y needs one dimension, or two with a curve in each row");
        }
        rows = shape[0];
        points = shape.length == 2 ? shape[1] : 1;
        for (var named : arrays.entrySet()) {
            NumpyArray array = named.getValue();
            long length = array.sizes().length == 1 && !array.hasRecords() ? array.sizes()[0] : -1;
            boolean isX = named.getKey().equalsIgnoreCase(x);
            if (shape.length == 2 && length == points && (isX || length != rows)) {
                Cells shared = array.read((int) points).columns()[0];
                add(named.getKey(), size -> inEachRow(shared, size));
            } else if (Arrays.equals(array.sizes(), shape) ? !array.hasRecords() : length == rows && !isX) {
                add(named.getKey(), size -> array.read(size).columns()[0]);
            } else {
                String misfit = source + ": " + Text.quote(named.getKey()) + " has the shape "
                        + Arrays.toString(array.sizes()) + ", which does not go with " + Arrays.toString(shape);
                if (isX) {
                    throw new FileException(
                            misfit + (length == rows ? "; transpose y, so that each row is a curve" : ""));
                }
                notes.accept(misfit + ", so it is skipped");
            }
        }
    }

    private void add(String name, Column column) {
        names.add(name);
        columns.add(column);
    }

    private static Cells inEachRow(Cells shared, int rows) {
        double[] numbers = shared.numbers();
        if (numbers == null) {
            return Cells.repeating(Cell.LIST, rows);
        }
        double[][] lists = new double[rows][];
        Arrays.setAll(lists, row -> numbers.clone());
        return new Cells(shared.axis(), null, null, lists);
    }

    @Override
    protected RowBlock readFirst() throws IOException {
        return read();
    }

    @Override
    protected @Nullable RowBlock readNext() throws IOException {
        return done < rows ? read() : null;
    }

    private RowBlock read() throws IOException {
        int size = (int) Math.min(
                rows - done, 1 + ColumnarReader.VALUES_IN_A_BLOCK / Math.max(1, points * columns.size()));
        Cells[] cells = new Cells[columns.size()];
        for (int c = 0; c < cells.length; c++) {
            cells[c] = columns.get(c).read(size);
        }
        done += size;
        return new ColumnBlock(names, List.of(), cells, size, (double) done / rows, done == rows);
    }

    @Override
    public void close() throws IOException {
        for (NumpyArray array : opened) {
            array.close();
        }
    }
}
