package io.segfit.cli.python;

import io.segfit.analysis.columns.InputColumn;
import io.segfit.analysis.columns.OutputColumns;
import io.segfit.analysis.data.Axis;
import io.segfit.cli.read.table.Ticks;
import io.segfit.internal.curve.FloatDigits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Reads NumPy's arrays where they lie. */
final class Buffers {
    private Buffers() {}

    private record Doubles(DoubleBuffer buffer) implements InputColumn.Cells {
        @Override
        public double get(int row) {
            return buffer.get(row);
        }

        @Override
        public void copy(int from, double[] into) {
            buffer.get(from, into);
        }
    }

    /**
     * A column, from its bytes and the words for its type. Those are {@code d} or {@code f}, for doubles or floats;
     * {@code text} and the labels, for doubles that count them; or an {@link Axis} and NumPy's unit of time.
     */
    static InputColumn column(String type, ByteBuffer buffer) {
        List<String> words = List.of(type.split(String.valueOf(OutputColumns.SEPARATOR), -1));
        ByteBuffer bytes = buffer.order(ByteOrder.nativeOrder());
        String kind = words.get(0);
        if (kind.equals("f")) {
            FloatBuffer floats = bytes.asFloatBuffer();
            return new InputColumn(floats.limit(), Axis.NUMBER, row -> FloatDigits.widen(floats.get(row)), null);
        }
        if (kind.equals("d") || kind.equals("text")) {
            Doubles doubles = new Doubles(bytes.asDoubleBuffer());
            return new InputColumn(
                    doubles.buffer.limit(),
                    Axis.NUMBER,
                    doubles,
                    kind.equals("d") ? null : words.subList(1, words.size()));
        }
        Ticks ticks = Objects.requireNonNull(Ticks.of(Axis.valueOf(kind.toUpperCase(Locale.ROOT)), words.get(1)));
        LongBuffer counts = bytes.asLongBuffer();
        return new InputColumn(counts.limit(), ticks.axis(), row -> ticks.value(counts.get(row)), null);
    }
}
