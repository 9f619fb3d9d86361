package io.segfit.spark;

import io.segfit.Curve;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Key;
import io.segfit.analysis.data.Levels;
import io.segfit.analysis.data.MissingValues;
import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.data.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.jspecify.annotations.Nullable;

/** One curve, read from rows of a key and arrays of values. A point with a missing value is dropped. */
final class Points {
    /** Starts a cell that stands for a whole row which could not be split. */
    static final String MALFORMED_ROW = "\0row:";

    private final InputColumns layout;
    private final InternalRow key;
    /** Of each covariate of text. Only the whole curve tells whether its cells are labels or numbers. */
    private final Map<Integer, Levels> texts = new HashMap<>();

    private final Keys keys;
    private double[][] columns;
    private int size;
    private int dropped;
    private @Nullable Problem problem;

    /** The cells of all the keys, and the texts of those that the user named. */
    record Keys(@Nullable Object[] cells, List<String> keys) implements Provenance {}

    /** Takes only the key from the row. */
    Points(InputColumns layout, InternalRow row) {
        this.layout = layout;
        key = row.getStruct(0, 1 + layout.keys().size() + layout.namedKeys()).copy();
        keys = new Keys(new Object[layout.keys().size()], new ArrayList<>(Collections.nCopies(layout.namedKeys(), "")));
        Arrays.setAll(keys.cells, k -> cell(key, k));
        columns = new double[layout.valueCount()][0];
        IntStream.range(0, columns.length).filter(layout::mayBeFactor).forEach(v -> texts.put(v, new Levels()));
        if (layout.idKeys() > 0 && key.getUTF8String(0).numBytes() == 0) {
            refuse("bad_cell", "column " + layout.keys().get(0).name() + " is empty, so the row belongs to no curve");
        }
    }

    boolean isContinuedBy(InternalRow row) {
        InternalRow next = row.getStruct(0, key.numFields());
        return !layout.hasArrays()
                && IntStream.range(0, layout.idKeys()).allMatch(k -> Objects.deepEquals(keys.cells[k], cell(next, k)));
    }

    void add(InternalRow row) {
        addKeys(row.getStruct(0, key.numFields()));
        int length = length(row, 0);
        for (int v = 1; v < columns.length; v++) {
            if (length(row, v) != length) {
                refuse(
                        "bad_cell",
                        layout.name(0) + " has " + length + " values, but " + layout.name(v) + " has "
                                + length(row, v));
                return;
            }
        }
        if (length == 0 || size > Curve.MAX_POINTS) {
            return;
        }
        if (size + length > columns[0].length) {
            resize(Math.max(size + length, 2 * size));
        }
        boolean complete = true;
        for (int v = 0; v < columns.length; v++) {
            complete &= read(row.getArray(v + 1), v);
        }
        if (complete) {
            size += length;
        } else {
            keepComplete(size + length);
        }
    }

    InputCurve curve() {
        Map<String, Levels> factors = new HashMap<>();
        texts.forEach((value, read) -> settle(value, read.labels(Arrays.copyOf(columns[value], size)), factors));
        Problem found = size > Curve.MAX_POINTS ? Problem.tooLong() : problem;
        resize(found == null ? size : 0);
        if (found == null && !layout.hasArrays()) {
            sort();
        }
        return new InputCurve(key.getString(0), layout.columns().withFactors(factors), columns, dropped, keys, found)
                .observed();
    }

    /** Levels are numbered in sorted order, so that ties are settled alike in whatever order the rows came. */
    private void settle(int value, String[] cells, Map<String, Levels> factors) {
        Levels levels = Levels.areText(Arrays.asList(cells)) ? new Levels() : null;
        if (levels != null) {
            Arrays.stream(cells).distinct().sorted().forEach(levels::code);
            factors.put(layout.name(value), levels);
        }
        for (int i = 0; i < cells.length; i++) {
            columns[value][i] = levels != null ? levels.code(cells[i]) : NumberText.plain(cells[i]);
            if (Double.isInfinite(columns[value][i])) {
                refuse("bad_cell", complaint(cells[i], layout.name(value)));
            }
        }
    }

    /** An empty cell says nothing. The rows come sorted by their keys, so the first two that differ are always the same. */
    private void addKeys(InternalRow more) {
        int all = keys.cells.length;
        for (int named = 0, k = all - layout.namedKeys(); k < all; named++, k++) {
            String known = keys.keys.get(named);
            String text = more.isNullAt(1 + all + named) ? "" : more.getString(1 + all + named);
            if (known.isEmpty()) {
                keys.keys.set(named, text);
                keys.cells[k] = InternalRow.copyValue(cell(more, k));
            } else if (!text.isEmpty() && !text.equals(known)) {
                refuse("bad_cell", Key.varies(layout.keys().get(k).name(), known, text));
            }
        }
    }

    private @Nullable Object cell(InternalRow gathered, int k) {
        return gathered.get(1 + k, layout.keys().get(k).dataType());
    }

    private static int length(InternalRow row, int value) {
        return row.isNullAt(value + 1) ? 0 : row.getArray(value + 1).numElements();
    }

    /** Puts the cells behind the points so far. Returns whether they were all finite. */
    private boolean read(ArrayData cells, int value) {
        double[] column = columns[value];
        boolean text = layout.isText(value);
        Levels levels = texts.get(value);
        boolean finite = true;
        for (int i = 0; i < cells.numElements(); i++) {
            double number = cells.isNullAt(i)
                    ? Double.NaN
                    : text ? parse(cells.getUTF8String(i).toString(), levels) : cells.getDouble(i);
            column[size + i] = number;
            if (!Double.isFinite(number)) {
                finite = false;
                if (Double.isInfinite(number)) {
                    refuse(
                            "bad_cell",
                            complaint(String.valueOf(text ? cells.getUTF8String(i) : number), layout.name(value)));
                }
            }
        }
        return finite;
    }

    private void keepComplete(int end) {
        for (int i = size; i < end; i++) {
            boolean missing = false;
            for (double[] column : columns) {
                missing |= Double.isNaN(column[i]);
                column[size] = column[i];
            }
            size += missing ? 0 : 1;
            dropped += missing ? 1 : 0;
        }
    }

    private static String complaint(String cell, String column) {
        String quoted = Text.quote(cell.replace(MALFORMED_ROW, ""));
        return cell.startsWith(MALFORMED_ROW)
                ? "the row " + quoted + " does not have a cell for each column"
                : quoted + " in column " + column + " is not a finite number";
    }

    /** NaN if the cell is missing, and infinite if it is bad. */
    static double parse(String cell, @Nullable Levels levels) {
        String text = cell.strip();
        if (MissingValues.includes(text)) {
            return Double.NaN;
        }
        return levels == null || text.startsWith(MALFORMED_ROW) ? NumberText.plain(text) : levels.code(text);
    }

    /** Of several problems, the one that is told does not depend on the order of the rows. */
    private void refuse(String status, String message) {
        if (problem == null || message.compareTo(problem.message()) < 0) {
            problem = new Problem(status, message);
        }
    }

    private void resize(int length) {
        Arrays.setAll(columns, v -> columns[v].length == length ? columns[v] : Arrays.copyOf(columns[v], length));
    }

    /** A shuffle delivers rows in any order. Ties are settled by the other values, so a retry gives the same bits. */
    private void sort() {
        double[] along = columns[layout.cutAlong()];
        int rising = 1;
        while (rising < size && along[rising - 1] < along[rising]) {
            rising++;
        }
        if (rising >= size) {
            return;
        }
        Comparator<Integer> order = Comparator.comparingDouble(i -> along[i]);
        for (double[] column : columns) {
            order = order.thenComparingDouble(i -> column[i]);
        }
        int[] positions = IntStream.range(0, size)
                .boxed()
                .sorted(order)
                .mapToInt(Integer::intValue)
                .toArray();
        columns = Arrays.stream(columns)
                .map(column ->
                        Arrays.stream(positions).mapToDouble(i -> column[i]).toArray())
                .toArray(double[][]::new);
    }
}
