package io.segfit.internal.curve;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/**
 * The x, the y or the weights of a batch, as they lie in the caller's memory.
 *
 * @param storage for each curve, the array or buffer of doubles or floats that holds it
 * @param start for each curve, the index of its first value there
 */
public record Column(IntFunction<Object> storage, IntUnaryOperator start) {
    /** A row for each curve. */
    public static Column ofRows(Object[] rows) {
        return new Column(curve -> rows[curve], curve -> 0);
    }

    /** All curves in one array or buffer. */
    public static Column of(Object values, IntUnaryOperator start) {
        return new Column(curve -> values, start);
    }

    /** Writes a curve's values into a buffer, from an index. It moves no position, so threads can share a column. */
    void copy(int curve, int size, DoubleBuffer target, int at) {
        Object values = storage.apply(curve);
        int from = start.applyAsInt(curve);
        if (values instanceof double[] doubles) {
            target.put(at, doubles, from, size);
        } else if (values instanceof DoubleBuffer doubles) {
            target.put(at, doubles, from, size);
        } else if (values instanceof float[] floats) {
            for (int i = 0; i < size; i++) {
                target.put(at + i, FloatDigits.widen(floats[from + i]));
            }
        } else {
            FloatBuffer floats = (FloatBuffer) values;
            for (int i = 0; i < size; i++) {
                target.put(at + i, FloatDigits.widen(floats.get(from + i)));
            }
        }
    }

    /** A curve's values in an array that holds nothing else: the caller's own, if it is one. */
    double[] array(int curve, int size) {
        if (storage.apply(curve) instanceof double[] whole && whole.length == size) {
            return whole;
        }
        double[] values = new double[size];
        copy(curve, size, DoubleBuffer.wrap(values), 0);
        return values;
    }
}
