package io.segfit.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Packs the points of the long form into arrays before the shuffle, which then has few rows to move and sort. A
 * fragment holds those points of a curve that lie near one another in the input.
 */
final class Fragments implements Iterator<InternalRow> {
    private static final int MOST_FRAGMENTS = 1 << 14;
    private static final int MOST_POINTS = 1 << 17;

    private final Iterator<InternalRow> points;
    private final DataType[] types;
    private final boolean[] isText;
    private final int keys;
    private Iterator<Fragment> packed = Collections.emptyIterator();

    private Fragments(Iterator<InternalRow> points, DataType[] types, int keys) {
        this.points = points;
        this.types = types;
        this.keys = keys;
        isText = new boolean[types.length - keys];
        for (int v = 0; v < isText.length; v++) {
            isText[v] = types[keys + v] instanceof StringType;
        }
    }

    /** Has the columns of {@link InputColumns#select}, with the values in arrays. */
    static Dataset<Row> of(Dataset<Row> input, InputColumns layout) {
        Dataset<Row> points = layout.select(input);
        StructField[] fields = points.schema().fields();
        DataType[] types = Arrays.stream(fields).map(StructField::dataType).toArray(DataType[]::new);
        int keys = layout.keys().size();
        StructType type = new StructType();
        for (int c = 0; c < fields.length; c++) {
            type = type.add(fields[c].name(), c < keys ? types[c] : DataTypes.createArrayType(types[c]));
        }
        return InternalRows.map(points, type, rows -> new Fragments(rows, types, keys));
    }

    @Override
    public boolean hasNext() {
        return packed.hasNext() || points.hasNext();
    }

    @Override
    public InternalRow next() {
        if (!packed.hasNext()) {
            packed = pack();
        }
        return packed.next().row();
    }

    private Iterator<Fragment> pack() {
        Map<List<Object>, Fragment> open = new LinkedHashMap<>();
        Fragment last = null;
        for (int n = 0; n < MOST_POINTS && open.size() < MOST_FRAGMENTS && points.hasNext(); n++) {
            InternalRow point = points.next();
            if (last == null || !last.isCurveOf(point)) {
                List<Object> key = new ArrayList<>(keys);
                for (int k = 0; k < keys; k++) {
                    key.add(copy(point, k));
                }
                last = open.computeIfAbsent(key, Fragment::new);
            }
            last.add(point);
        }
        return open.values().iterator();
    }

    private @Nullable Object copy(InternalRow point, int column) {
        return InternalRow.copyValue(point.get(column, types[column]));
    }

    private final class Fragment {
        private final List<Object> key;
        /** For each column of values, its numbers or else its texts. */
        private final double[][] numbers = new double[isText.length][0];

        private final @Nullable Object[][] texts = new Object[isText.length][0];
        private int size;

        Fragment(List<Object> key) {
            this.key = key;
        }

        boolean isCurveOf(InternalRow point) {
            for (int k = 0; k < keys; k++) {
                if (!Objects.equals(key.get(k), point.get(k, types[k]))) {
                    return false;
                }
            }
            return true;
        }

        void add(InternalRow point) {
            for (int v = 0; v < numbers.length; v++) {
                if (isText[v]) {
                    texts[v] = size < texts[v].length ? texts[v] : Arrays.copyOf(texts[v], 4 * size + 4);
                    texts[v][size] = copy(point, keys + v);
                } else {
                    numbers[v] = size < numbers[v].length ? numbers[v] : Arrays.copyOf(numbers[v], 4 * size + 4);
                    numbers[v][size] = point.isNullAt(keys + v) ? Double.NaN : point.getDouble(keys + v);
                }
            }
            size++;
        }

        InternalRow row() {
            Object[] cells = Arrays.copyOf(key.toArray(), types.length);
            for (int v = 0; v < numbers.length; v++) {
                cells[keys + v] = isText[v]
                        ? new GenericArrayData(Arrays.copyOf(texts[v], size))
                        : UnsafeArrayData.fromPrimitiveArray(Arrays.copyOf(numbers[v], size));
            }
            return new GenericInternalRow(cells);
        }
    }
}
