package io.segfit.internal.model;

/**
 * What a model has beyond the paper's, on the scale that its segments describe.
 *
 * @param freedom Student's degrees of freedom
 * @param autocorrelation of neighbouring errors; NaN to estimate it
 * @param autoregressive whether the errors have an autocorrelation, be it even zero
 * @param slopes the least and the greatest for each segment, or empty
 * @param through an x and a y, or empty
 * @param ranges the lowest and the highest place for each change point, or empty
 * @param knotsGiven whether each range is one place, which need not be a data point
 */
public record Extensions(
        Likelihood family,
        double freedom,
        double autocorrelation,
        boolean autoregressive,
        boolean smooth,
        double[] slopes,
        double[] through,
        double[] ranges,
        boolean knotsGiven) {

    public static final int MAX_SEGMENTS = 32;

    private static final double[] EMPTY = {};

    public static final Extensions NONE =
            new Extensions(Likelihood.NORMAL, 0, 0, false, false, EMPTY, EMPTY, EMPTY, false);

    /** Whether the model needs reweighted, constrained least squares. Ranges alone do not. */
    public boolean isGeneral() {
        return family != Likelihood.NORMAL
                || autoregressive
                || smooth
                || slopes.length > 0
                || through.length > 0
                || knotsGiven;
    }

    public boolean hasCounts() {
        return family.isOfCounts();
    }

    public boolean estimatesAutocorrelation() {
        return Double.isNaN(autocorrelation);
    }

    /** After the covariates, a record has Pearson's statistic for counts, or else any autocorrelation. */
    public int trailing() {
        return hasCounts() || autoregressive ? 1 : 0;
    }

    public double lowest(int changePoint) {
        return ranges.length > 0 ? ranges[2 * changePoint] : Double.NEGATIVE_INFINITY;
    }

    public double highest(int changePoint) {
        return ranges.length > 0 ? ranges[2 * changePoint + 1] : Double.POSITIVE_INFINITY;
    }

    /** The nearest place that a change point may have. */
    public double hold(int changePoint, double place) {
        return Math.min(Math.max(place, lowest(changePoint)), highest(changePoint));
    }

    public double leastSlope(int segment) {
        return slopes.length > 0 ? slopes[2 * segment] : Double.NEGATIVE_INFINITY;
    }

    public double greatestSlope(int segment) {
        return slopes.length > 0 ? slopes[2 * segment + 1] : Double.POSITIVE_INFINITY;
    }

    public boolean fixesSlope(int segment) {
        return leastSlope(segment) == greatestSlope(segment);
    }

    /** How many coefficients the constraints take away, beyond what continuity does. */
    int equalities(int segments) {
        int count = (smooth ? segments - 1 : 0) + through.length / 2;
        for (int s = 0; s < slopes.length / 2; s++) {
            count += fixesSlope(s) ? 1 : 0;
        }
        return count;
    }
}
