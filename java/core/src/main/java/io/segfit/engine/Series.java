package io.segfit.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A window onto one curve in the caller's arrays. It can be moved from curve to curve, so that a batch
 * needs no object for each.
 */
public final class Series {
    private static final double[] EMPTY = {};
    private static final double[][] NO_COVARIATES = {};

    private double[] x = EMPTY;
    private double[] y = EMPTY;
    private int offset;
    private int size;
    private double @Nullable [] weights;
    private double @Nullable [] order;
    private double[][] covariates = NO_COVARIATES;

    /** Shows {@code size} points of x and y, from {@code offset}. */
    public Series show(double[] x, double[] y, int offset, int size) {
        this.x = x;
        this.y = y;
        this.offset = offset;
        this.size = size;
        return with(null, null, NO_COVARIATES);
    }

    /** Adds the further columns, which are indexed like x. */
    public Series with(double @Nullable [] weights, double @Nullable [] order, double[][] covariates) {
        this.weights = weights;
        this.order = order;
        this.covariates = covariates;
        return this;
    }

    /** Lets go of the caller's arrays. */
    public void release() {
        show(EMPTY, EMPTY, 0, 0);
    }

    public double[] x() {
        return x;
    }

    public double[] y() {
        return y;
    }

    public int offset() {
        return offset;
    }

    public int size() {
        return size;
    }

    public double @Nullable [] weights() {
        return weights;
    }

    public double @Nullable [] order() {
        return order;
    }

    public double[][] covariates() {
        return covariates;
    }

    /** What the points are to be sorted by. */
    public double[] key() {
        return order != null ? order : x;
    }

    /** Whether the key is finite and never falls. */
    public boolean isInOrder() {
        double[] key = key();
        int last = offset + size - 1;
        for (int i = offset; i < last; i++) {
            if (!(key[i] <= key[i + 1])) {
                return false;
            }
        }
        return size == 0 || (Double.isFinite(key[offset]) && Double.isFinite(key[last]));
    }

    /** The {@link Outcome} as far as it shows without looking at y. */
    public int screen(Spec spec, boolean knownInOrder) {
        if (size > Spec.MAX_POINTS) {
            return Outcome.TOO_LONG;
        }
        boolean finite =
                (knownInOrder || firstNotFinite(key()) == size) && (order == null || firstNotFinite(x) == size);
        for (double[] covariate : covariates) {
            finite &= firstNotFinite(covariate) == size;
        }
        if (!finite) {
            return Outcome.NOT_FINITE;
        }
        if (weights != null && culprit(Outcome.BAD_WEIGHT) < size) {
            return Outcome.BAD_WEIGHT;
        }
        if (covariates.length == 0 || size < spec.pointsNeeded(size)) {
            return Outcome.OK;
        }
        for (double[] covariate : covariates) {
            double span = Sample.span(Arrays.copyOfRange(covariate, offset, offset + size));
            if (span > 0 && !Limits.isUsableSpan(span)) {
                return Outcome.OUT_OF_RANGE;
            }
        }
        return Collinearity.find(spec, this) != 0 ? Outcome.COLLINEAR : Outcome.OK;
    }

    /** The first point, as given, that would cause the outcome; {@code size()} if none does. */
    public int culprit(int outcome) {
        if (outcome == Outcome.BAD_WEIGHT && weights != null) {
            return first(weights, weight -> !(weight >= Limits.SMALLEST_WEIGHT && weight <= Limits.LARGEST_WEIGHT));
        }
        if (outcome != Outcome.NOT_FINITE) {
            return size;
        }
        int first = Math.min(firstNotFinite(key()), Math.min(firstNotFinite(x), firstNotFinite(y)));
        for (double[] covariate : covariates) {
            first = Math.min(first, firstNotFinite(covariate));
        }
        return first;
    }

    /** The positions of the points in a stable sort by the key. */
    public int[] sortingOrder() {
        IntStream positions = IntStream.range(0, size);
        if (isInOrder()) {
            return positions.toArray();
        }
        double[] key = key();
        // Adding zero makes -0.0 and 0.0 the tie that they are.
        return positions
                .boxed()
                .sorted(Comparator.comparingDouble(i -> key[offset + i] + 0.0))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** A sorted copy, in arrays of its own that start at its first point. */
    public Series sorted() {
        int[] positions = sortingOrder();
        return new Series()
                .show(pick(x, positions), pick(y, positions), 0, size)
                .with(
                        weights == null ? null : pick(weights, positions),
                        order == null ? null : pick(order, positions),
                        Arrays.stream(covariates).map(c -> pick(c, positions)).toArray(double[][]::new));
    }

    private double[] pick(double[] column, int[] positions) {
        double[] picked = new double[size];
        Arrays.setAll(picked, i -> column[offset + positions[i]]);
        return picked;
    }

    private int firstNotFinite(double[] column) {
        return first(column, value -> !Double.isFinite(value));
    }

    private int first(double[] column, DoublePredicate wanted) {
        int i = 0;
        while (i < size && !wanted.test(column[offset + i])) {
            i++;
        }
        return i;
    }
}
