package io.segfit.spark;

import io.segfit.Curve;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.MissingValues;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.data.Text;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** One curve, read from the rows of a {@link InputColumns}'s selection. A point with a missing value is dropped. */
final class Points implements Serializable {
    /** Starts a cell that stands for a whole row which could not be split. */
    static final String MALFORMED_ROW = "\0row:";

    private static final long serialVersionUID = 1;

    /** Java's own parser would also take 1d and 0x1p3. */
    private static final Pattern DECIMAL = Pattern.compile("[-+]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?+\\d++)?+");

    private final InputColumns layout;
    private final Row key;
    private double[][] columns;
    private int size;
    private int dropped;
    private @Nullable Problem problem;

    /** The id, and then the columns that it is made of. */
    record Key(Row cells) implements Provenance {}

    Points(InputColumns layout, Row key) {
        this.layout = layout;
        this.key = key;
        columns = new double[layout.valueCount()][0];
        if (key.size() > 1 && key.getString(0).isEmpty()) {
            refuse("bad_cell", "column " + layout.keys().get(0).name() + " is empty, so the row belongs to no curve");
        }
    }

    static Points ofArrays(InputColumns layout, Row row) {
        Points points = new Points(layout, row.getStruct(0));
        List<Iterator<Object>> cells = new ArrayList<>();
        int length = array(row, 0).size();
        for (int v = 0; v < layout.valueCount(); v++) {
            List<Object> array = array(row, v);
            if (array.size() != length) {
                points.refuse(
                        "bad_cell",
                        layout.name(0) + " has " + length + " values, but " + layout.name(v) + " has " + array.size());
                return points;
            }
            cells.add(array.iterator());
        }
        points.resize(length);
        for (int i = 0; i < length; i++) {
            points.add(v -> cells.get(v).next());
        }
        return points;
    }

    static Points ofRows(InputColumns layout, Row key, Iterator<Row> rows) {
        Points points = new Points(layout, key);
        while (rows.hasNext()) {
            Row row = rows.next();
            if (points.size > Curve.MAX_POINTS) {
                points.problem = Problem.tooLong();
                return points;
            }
            if (points.size == points.columns[0].length) {
                points.resize(Math.max(256, 2 * points.size));
            }
            points.add(v -> row.get(v + 1));
        }
        points.sort();
        return points;
    }

    InputCurve curve() {
        resize(problem == null ? size : 0);
        return new InputCurve(key.getString(0), layout.columns(), columns, dropped, new Key(key), problem);
    }

    private static List<Object> array(Row row, int value) {
        return row.isNullAt(value + 1) ? List.of() : row.getList(value + 1);
    }

    private void add(IntFunction<@Nullable Object> cells) {
        boolean missing = false;
        for (int v = 0; v < columns.length; v++) {
            Object cell = cells.apply(v);
            double number = cell instanceof Double given ? given : parse(cell);
            if (Double.isInfinite(number)) {
                refuse("bad_cell", complaint(String.valueOf(cell), layout.name(v)));
            }
            missing |= Double.isNaN(number);
            columns[v][size] = number;
        }
        size += missing ? 0 : 1;
        dropped += missing ? 1 : 0;
    }

    private static String complaint(String cell, String column) {
        String quoted = Text.quote(cell.replace(MALFORMED_ROW, ""));
        return cell.startsWith(MALFORMED_ROW)
                ? "the row " + quoted + " does not have a cell for each column"
                : quoted + " in column " + column + " is not a finite number";
    }

    /** NaN if the cell is missing, and infinite if it is bad. */
    private static double parse(@Nullable Object cell) {
        String text = cell == null ? "" : cell.toString().strip();
        if (DECIMAL.matcher(text).matches()) {
            return Double.parseDouble(text);
        }
        return MissingValues.includes(text) ? Double.NaN : Double.POSITIVE_INFINITY;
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
        if (IntStream.range(1, size).allMatch(i -> along[i - 1] < along[i])) {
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
