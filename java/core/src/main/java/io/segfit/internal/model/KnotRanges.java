package io.segfit.internal.model;

/**
 * Where the change points may lie, on the scale that the segments describe.
 *
 * @param ends the lowest and the highest place for each change point, or empty
 * @param given whether each range is one place, which need not be a data point
 */
public record KnotRanges(double[] ends, boolean given) {
    static final KnotRanges NONE = new KnotRanges(new double[0], false);

    public double lowest(int changePoint) {
        return ends.length > 0 ? ends[2 * changePoint] : Double.NEGATIVE_INFINITY;
    }

    public double highest(int changePoint) {
        return ends.length > 0 ? ends[2 * changePoint + 1] : Double.POSITIVE_INFINITY;
    }

    /** The nearest place that a change point may have. */
    public double hold(int changePoint, double place) {
        return Math.min(Math.max(place, lowest(changePoint)), highest(changePoint));
    }
}
