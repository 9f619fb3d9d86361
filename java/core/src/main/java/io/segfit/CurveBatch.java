package io.segfit;

import io.segfit.internal.curve.Column;
import io.segfit.internal.curve.ColumnSource;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.Require;
import io.segfit.internal.model.Season;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;

/**
 * Many curves, to be fitted in few native calls. Like a {@link Curve}, it keeps its arrays and buffers uncopied.
 *
 * <p>A buffer is a {@link FloatBuffer} or a {@link DoubleBuffer}, on the heap or direct, and the two can be mixed. Its
 * values are those from its position to its limit, neither of which is moved. A float counts as the shortest decimal that
 * rounds to it, so 0.1f is 0.1, and rounded data keeps its {@linkplain Model#withResolution step}.
 */
public final class CurveBatch {
    private final CurveSource source;
    private final Columns columns;

    /** The number of y, with any that lie outside the offsets; 0 for a list of curves. */
    private final long length;

    private record Listed(List<Curve> curves) implements CurveSource {
        @Override
        public int count() {
            return curves.size();
        }

        @Override
        public CurveView show(int curve, CurveView window) {
            return curves.get(curve).show(window);
        }
    }

    private CurveBatch(CurveSource source, Columns columns, long length) {
        this.source = source;
        this.columns = columns;
        this.length = length;
    }

    /**
     * Curves on one grid, which share the work that depends on x alone.
     *
     * @param ys a row for each curve, as long as x
     */
    public static CurveBatch sharedX(double[] x, double[][] ys) {
        return onOneGrid(x, x.length, ys.length, rows(ys, "ys", curve -> x.length));
    }

    /**
     * The same of floats.
     *
     * @since 0.2
     */
    public static CurveBatch sharedX(float[] x, float[][] ys) {
        return onOneGrid(x, x.length, ys.length, rows(ys, "ys", curve -> x.length));
    }

    /**
     * The same of buffers.
     *
     * @param ys the rows, laid end to end
     * @since 0.2
     */
    public static CurveBatch sharedX(Buffer x, Buffer ys) {
        Buffer grid = numbers(x, "x");
        Buffer rows = numbers(ys, "ys");
        int size = grid.remaining();
        Require.that(
                size > 0 && rows.remaining() % size == 0,
                "x has " + size + " values, and the " + rows.remaining() + " of ys do not make rows of that length");
        return onOneGrid(grid, size, rows.remaining() / size, Column.of(rows, curve -> curve * size));
    }

    /**
     * Curves of any sizes, laid end to end.
     *
     * @param offsets curve c is the points from {@code offsets[c]} up to {@code offsets[c + 1]}
     */
    public static CurveBatch ragged(double[] x, double[] y, int[] offsets) {
        return endToEnd(x, x.length, y, y.length, offsets);
    }

    /**
     * The same of floats.
     *
     * @since 0.2
     */
    public static CurveBatch ragged(float[] x, float[] y, int[] offsets) {
        return endToEnd(x, x.length, y, y.length, offsets);
    }

    /**
     * The same of buffers, with the offsets counted from their positions.
     *
     * @since 0.2
     */
    public static CurveBatch ragged(Buffer x, Buffer y, int[] offsets) {
        return endToEnd(numbers(x, "x"), x.remaining(), numbers(y, "y"), y.remaining(), offsets);
    }

    /** The given curves, which must all have the same covariates. */
    public static CurveBatch of(Collection<Curve> curves) {
        List<Curve> list = List.copyOf(curves);
        List<String> covariates = list.isEmpty() ? List.of() : list.get(0).covariateNames();
        boolean order = false;
        boolean weights = false;
        for (int c = 0; c < list.size(); c++) {
            order |= list.get(c).hasOrder();
            weights |= list.get(c).hasWeights();
            if (!list.get(c).hasCovariatesOf(list.get(0))) {
                throw new IllegalArgumentException(
                        "curve 0 has the covariates " + covariates + ", but curve " + c + " has "
                                + (list.get(c).covariateNames().equals(covariates)
                                        ? "another period"
                                        : list.get(c).covariateNames()));
            }
        }
        Season season = list.isEmpty() ? Season.NONE : list.get(0).columns().season();
        return new CurveBatch(new Listed(list), new Columns(covariates, order, weights, season), 0);
    }

    /**
     * Gives each point a {@linkplain Curve#withWeights weight}. The weights lie end to end, one for each y. On one grid
     * they may instead be one for each x, which all the curves share.
     *
     * @throws IllegalArgumentException if their number is wrong, or the batch was made {@link #of} curves
     * @since 0.2
     */
    public CurveBatch withWeights(double[] weights) {
        return weighted(weights, weights.length);
    }

    /**
     * The same of floats.
     *
     * @since 0.2
     */
    public CurveBatch withWeights(float[] weights) {
        return weighted(weights, weights.length);
    }

    /**
     * The same of a buffer.
     *
     * @since 0.2
     */
    public CurveBatch withWeights(Buffer weights) {
        return weighted(numbers(weights, "weights"), weights.remaining());
    }

    /**
     * The same, with a row of weights for each curve.
     *
     * @since 0.2
     */
    public CurveBatch withWeights(double[][] weights) {
        return weighted(weights);
    }

    /**
     * The same, with a row of floats for each curve.
     *
     * @since 0.2
     */
    public CurveBatch withWeights(float[][] weights) {
        return weighted(weights);
    }

    /** Returns the number of curves. */
    public int size() {
        return source.count();
    }

    /** Returns one of the curves. */
    public Curve get(int curve) {
        return Curve.of(points(Objects.checkIndex(curve, size())), columns);
    }

    CurveView points(int curve) {
        return source.show(curve, new CurveView());
    }

    CurveSource source() {
        return source;
    }

    CurveBatch select(List<Integer> curves) {
        return of(curves.stream().map(this::get).toList());
    }

    Columns columns() {
        return columns;
    }

    private static CurveBatch onOneGrid(Object x, int size, int count, Column ys) {
        return new CurveBatch(
                new ColumnSource(count, curve -> size, true, Column.of(x, curve -> 0), ys, null),
                Columns.NONE,
                (long) count * size);
    }

    private static CurveBatch endToEnd(Object x, int length, Object y, int lengthOfY, int[] offsets) {
        Require.that(lengthOfY == length, "x has " + length + " values, but y has " + lengthOfY);
        int[] bounds = offsets.clone();
        Require.that(bounds.length > 0, "offsets needs one more value than there are curves, but is empty");
        for (int c = 0; c < bounds.length; c++) {
            int least = c == 0 ? 0 : bounds[c - 1];
            if (bounds[c] < least || bounds[c] > length) {
                throw new IllegalArgumentException(
                        "offsets[" + c + "] is " + bounds[c] + ", but must be from " + least + " to " + length);
            }
        }
        IntUnaryOperator start = curve -> bounds[curve];
        IntUnaryOperator sizes = curve -> bounds[curve + 1] - bounds[curve];
        return new CurveBatch(
                new ColumnSource(bounds.length - 1, sizes, false, Column.of(x, start), Column.of(y, start), null),
                Columns.NONE,
                length);
    }

    private static Column rows(Object[] given, String name, IntUnaryOperator sizes) {
        Object[] rows = given.clone();
        for (int c = 0; c < rows.length; c++) {
            int found = Array.getLength(rows[c]);
            if (found != sizes.applyAsInt(c)) {
                throw new IllegalArgumentException(
                        "x has " + sizes.applyAsInt(c) + " values, but row " + c + " of " + name + " has " + found);
            }
        }
        return Column.ofRows(rows);
    }

    /** A view that stays where it is when the caller moves the buffer's position. */
    private static Buffer numbers(Buffer buffer, String name) {
        Require.that(
                buffer instanceof FloatBuffer || buffer instanceof DoubleBuffer,
                name + " must be a FloatBuffer or a DoubleBuffer; for bytes, use asFloatBuffer or asDoubleBuffer");
        return buffer.slice();
    }

    private CurveBatch weighted(Object weights, int given) {
        ColumnSource laid = inColumns();
        if (!laid.isOnOneGrid()) {
            Require.that(given == length, "y has " + length + " values, but weights has " + given);
            return weighted(Column.of(weights, laid.y().start()));
        }
        int size = laid.size(0);
        Require.that(
                given == size || given == length,
                "x has " + size + " values and ys has " + length + ", but weights has " + given);
        return weighted(Column.of(weights, curve -> given == size ? 0 : curve * size));
    }

    private CurveBatch weighted(Object[] rows) {
        Require.that(rows.length == size(), "there are " + size() + " curves, but " + rows.length + " rows of weights");
        return weighted(rows(rows, "weights", inColumns().sizes()));
    }

    private CurveBatch weighted(Column weights) {
        return new CurveBatch(inColumns().withWeights(weights), new Columns(List.of(), false, true), length);
    }

    private ColumnSource inColumns() {
        Require.that(source instanceof ColumnSource, "a batch that was made of curves takes its weights from them");
        return (ColumnSource) source;
    }
}
