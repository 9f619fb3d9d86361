package io.segfit.spark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
        isText = new boolean[types.length];
        for (int c = 0; c < types.length; c++) {
            isText[c] = types[c] instanceof StringType;
        }
    }

    /** Has the columns of {@link InputColumns#select}, with the values in arrays. */
    static Dataset<Row> of(Dataset<Row> input, InputColumns layout) {
        Dataset<Row> points = layout.select(input);
        StructField[] fields = points.schema().fields();
        DataType[] types = Arrays.stream(fields).map(StructField::dataType).toArray(DataType[]::new);
        int keys = layout.keys().size();
        StructType type = DataTypes.createStructType(IntStream.range(0, fields.length)
                .mapToObj(c -> DataTypes.createStructField(
                        fields[c].name(), c < keys ? types[c] : DataTypes.createArrayType(types[c]), true))
                .toList());
        InternalRows.Mapping packing = rows -> new Fragments(rows, types, keys);
        return ColumnarScan.map(points, type, packing).orElseGet(() -> InternalRows.map(points, type, packing));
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
                // The curves of one table tend to be of one size.
                int room = n / Math.max(open.size(), 1);
                last = open.computeIfAbsent(key, fresh -> new Fragment(fresh, room));
            }
            last.add(point);
        }
        return open.values().iterator();
    }

    /** Boxes nothing for the usual keys. */
    private boolean holds(InternalRow point, int column, @Nullable Object key) {
        if (key == null || point.isNullAt(column)) {
            return key == null && point.isNullAt(column);
        }
        if (key instanceof Long number) {
            return point.getLong(column) == number;
        }
        if (key instanceof Integer number) {
            return point.getInt(column) == number;
        }
        return key.equals(isText[column] ? point.getUTF8String(column) : point.get(column, types[column]));
    }

    private @Nullable Object copy(InternalRow point, int column) {
        return point.isNullAt(column) ? null : InternalRow.copyValue(point.get(column, types[column]));
    }

    private final class Fragment {
        private final List<Object> key;
        /** For each column of values, its numbers or else its texts. */
        private final double[][] numbers = new double[types.length - keys][];

        private final @Nullable Object[][] texts = new Object[numbers.length][];
        private int size;
        private int room;

        Fragment(List<Object> key, int room) {
            this.key = key;
            Arrays.fill(numbers, new double[0]);
            Arrays.fill(texts, new Object[0]);
            resize(room);
        }

        boolean isCurveOf(InternalRow point) {
            for (int k = 0; k < keys; k++) {
                if (!holds(point, k, key.get(k))) {
                    return false;
                }
            }
            return true;
        }

        private void resize(int length) {
            for (int v = 0; length != room && v < numbers.length; v++) {
                if (isText[keys + v]) {
                    texts[v] = Arrays.copyOf(texts[v], length);
                } else {
                    numbers[v] = Arrays.copyOf(numbers[v], length);
                }
            }
            room = length;
        }

        void add(InternalRow point) {
            if (size == room) {
                resize(4 * size + 4);
            }
            for (int v = 0; v < numbers.length; v++) {
                if (isText[keys + v]) {
                    texts[v][size] = copy(point, keys + v);
                } else {
                    numbers[v][size] = point.isNullAt(keys + v) ? Double.NaN : point.getDouble(keys + v);
                }
            }
            size++;
        }

        InternalRow row() {
            resize(size);
            Object[] cells = Arrays.copyOf(key.toArray(), types.length);
            for (int v = 0; v < numbers.length; v++) {
                cells[keys + v] = isText[keys + v]
                        ? new GenericArrayData(texts[v])
                        : UnsafeArrayData.fromPrimitiveArray(numbers[v]);
            }
            return new GenericInternalRow(cells);
        }
    }
}
