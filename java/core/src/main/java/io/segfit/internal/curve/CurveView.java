package io.segfit.internal.curve;

import io.segfit.Family;
import io.segfit.Log;
import io.segfit.internal.model.Limits;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Season;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A window onto one curve in the caller's arrays. It can be moved from curve to curve, so that a batch
 * needs no object for each.
 */
public final class CurveView {
    /** As a share of the step: x that was rounded for printing is still even. */
    private static final double EVEN_WITHIN = 1e-3;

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
    public CurveView show(double[] x, double[] y, int offset, int size) {
        this.x = x;
        this.y = y;
        this.offset = offset;
        this.size = size;
        return with(null, null, NO_COVARIATES);
    }

    /** Shows what another window does. */
    public CurveView show(CurveView other) {
        return show(other.x, other.y, other.offset, other.size).with(other.weights, other.order, other.covariates);
    }

    /** The points on the scale that a model's segments describe. This window stays where it is. */
    public CurveView onScaleOf(ModelOptions model) {
        return model.log == Log.NONE
                ? this
                : new CurveView().show(this).withColumns(column(x, model.logOfX()), column(y, model.logOfY()));
    }

    /** Of a point, counted from the window's first. */
    public double weight(int point) {
        return weights == null ? 1 : weights[offset + point];
    }

    /** Adds the further columns, which are indexed like x. */
    public CurveView with(double @Nullable [] weights, double @Nullable [] order, double[][] covariates) {
        this.weights = weights;
        this.order = order;
        this.covariates = covariates;
        return this;
    }

    /** The window's part of a column, or the logarithms of that, in an array that starts at its first point. */
    public double[] column(double[] whole, boolean logarithms) {
        double[] part = logarithms || whole.length != size ? Arrays.copyOfRange(whole, offset, offset + size) : whole;
        for (int i = 0; logarithms && i < size; i++) {
            part[i] = Math.log(part[i]);
        }
        return part;
    }

    /** Shows other arrays in the place of x and y. A window with further columns is always onto the whole of them. */
    public CurveView withColumns(double[] otherX, double[] otherY) {
        x = otherX;
        y = otherY;
        offset = 0;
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

    /** The {@link StatusCode} as far as it shows without looking at y, unless y is a count. */
    public int screen(Spec spec, boolean knownInOrder) {
        if (size > Spec.MAX_POINTS) {
            return StatusCode.TOO_LONG;
        }
        boolean finite =
                (knownInOrder || firstNotFinite(key()) == size) && (order == null || firstNotFinite(x) == size);
        for (double[] covariate : covariates) {
            finite &= firstNotFinite(covariate) == size;
        }
        if (!finite) {
            return StatusCode.NOT_FINITE;
        }
        if (weights != null && culprit(StatusCode.BAD_WEIGHT) < size) {
            return StatusCode.BAD_WEIGHT;
        }
        int counts = spec.noise().hasCounts() ? screenCounts(spec.noise().family()) : StatusCode.OK;
        if (counts != StatusCode.OK) {
            return counts;
        }
        if (covariates.length == 0 || size < spec.pointsNeeded(size)) {
            return StatusCode.OK;
        }
        for (double[] covariate : covariates) {
            double span = span(covariate);
            if (span > 0 && !Limits.isUsableSpan(span)) {
                return StatusCode.OUT_OF_RANGE;
            }
        }
        return Collinearity.find(spec, this) != 0 ? StatusCode.COLLINEAR : StatusCode.OK;
    }

    /** The first point, as given, that would cause the outcome; {@code size()} if none does. */
    public int culprit(int outcome) {
        if (outcome == StatusCode.BAD_WEIGHT && weights != null) {
            return first(weights, weight -> !Limits.isUsableWeight(weight));
        }
        if (outcome == StatusCode.BAD_COUNT) {
            return first(y, CurveView::isNoCount);
        }
        if (outcome == StatusCode.BAD_TRIALS && weights != null) {
            return first(weights, CurveView::isNoCount);
        }
        if (outcome == StatusCode.TOO_MANY_SUCCESSES) {
            int i = 0;
            while (i < size && y[offset + i] <= weight(i)) {
                i++;
            }
            return i;
        }
        if (outcome == StatusCode.UNEVEN_X) {
            return afterOddStep();
        }
        if (outcome != StatusCode.NOT_FINITE) {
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
    public CurveView sorted() {
        return select(sortingOrder());
    }

    /** A copy of the points, in their order, whose covariates are the waves of a season. */
    public CurveView withSeason(Season season) {
        CurveView copy = select(IntStream.range(0, size).toArray());
        copy.covariates = season.waves().stream().map(wave -> wave.at(copy.x)).toArray(double[][]::new);
        return copy;
    }

    /** A copy of the points at these positions. */
    public CurveView select(int[] positions) {
        double[][] picked = new double[covariates.length][];
        Arrays.setAll(picked, c -> pick(covariates[c], positions));
        return new CurveView()
                .show(pick(x, positions), pick(y, positions), 0, positions.length)
                .with(
                        weights == null ? null : pick(weights, positions),
                        order == null ? null : pick(order, positions),
                        picked);
    }

    /** Of the window's part of a finite column. */
    double span(double[] column) {
        return SortedCurve.span(column, offset, size);
    }

    private int screenCounts(Family family) {
        int[] faults = {
            StatusCode.NOT_FINITE, StatusCode.BAD_COUNT, StatusCode.BAD_TRIALS, StatusCode.TOO_MANY_SUCCESSES
        };
        for (int i = 0; i < (family == Family.BINOMIAL ? 4 : 2); i++) {
            if (culprit(faults[i]) < size) {
                return faults[i];
            }
        }
        return StatusCode.OK;
    }

    private static boolean isNoCount(double value) {
        return !(value >= 0 && value <= Limits.LARGEST_COUNT && value == Math.rint(value));
    }

    /** Unless x is evenly spaced, the point that ends the step least like the usual one. */
    private int afterOddStep() {
        int[] positions = sortingOrder();
        double[] sorted = pick(x, positions);
        double mean = (sorted[size - 1] - sorted[0]) / (size - 1);
        if (IntStream.range(0, size).allMatch(i -> Math.abs(sorted[i] - sorted[0] - i * mean) <= EVEN_WITHIN * mean)) {
            return size;
        }
        double usual = IntStream.range(1, size)
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .sorted()
                .toArray()[size / 2 - 1];
        return positions[
                IntStream.range(1, size)
                        .boxed()
                        .max(Comparator.comparingDouble(i -> Math.abs(sorted[i] - sorted[i - 1] - usual)))
                        .orElseThrow()];
    }

    private double[] pick(double[] column, int[] positions) {
        double[] picked = new double[positions.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = column[offset + positions[i]];
        }
        return picked;
    }

    private int firstNotFinite(double[] column) {
        int i = 0;
        while (i < size && Double.isFinite(column[offset + i])) {
            i++;
        }
        return i;
    }

    private int first(double[] column, DoublePredicate wanted) {
        int i = 0;
        while (i < size && !wanted.test(column[offset + i])) {
            i++;
        }
        return i;
    }
}
