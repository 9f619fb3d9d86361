package io.segfit.internal.curve;

import io.segfit.internal.model.Limits;
import java.nio.DoubleBuffer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A batch that is given column by column. The native engine has it copied straight into its own memory. Java code sees
 * it through a window, for which one curve at a time is put into arrays of doubles, unless it is in such already.
 *
 * @param sizes of each curve
 */
public record ColumnSource(
        int count,
        IntUnaryOperator sizes,
        boolean isOnOneGrid,
        Column x,
        Column y,
        @Nullable Column weights) implements CurveSource {
    public ColumnSource withWeights(Column given) {
        return new ColumnSource(count, sizes, isOnOneGrid, x, y, given);
    }

    @Override
    public int size(int curve) {
        return sizes.applyAsInt(curve);
    }

    @Override
    public boolean sharesX() {
        return isOnOneGrid && weights == null;
    }

    @Override
    public CurveView show(int curve, CurveView window) {
        int size = size(curve);
        if (weights == null
                && x.storage().apply(curve) instanceof double[] xs
                && y.storage().apply(curve) instanceof double[] ys) {
            return window.show(xs, ys, x.start().applyAsInt(curve), size);
        }
        return window.show(x.array(curve, size), y.array(curve, size), 0, size)
                .with(weights == null ? null : weights.array(curve, size), null, new double[0][]);
    }

    /** Copies a curve's x, and returns whether it is finite and never falls. */
    public boolean copyX(int curve, DoubleBuffer target, int at) {
        int end = at + size(curve);
        x.copy(curve, end - at, target, at);
        double before = -Double.MAX_VALUE;
        for (int i = at; i < end; i++) {
            double value = target.get(i);
            if (!(before <= value)) {
                return false;
            }
            before = value;
        }
        return Double.isFinite(before);
    }

    public void copyY(int curve, DoubleBuffer target, int at) {
        y.copy(curve, size(curve), target, at);
    }

    /** Copies a curve's weights, if it has any, and returns whether they can all be used. */
    public boolean copyWeights(int curve, DoubleBuffer target, int at) {
        if (weights == null) {
            return true;
        }
        int end = at + size(curve);
        weights.copy(curve, end - at, target, at);
        for (int i = at; i < end; i++) {
            if (!Limits.isUsableWeight(target.get(i))) {
                return false;
            }
        }
        return true;
    }
}
