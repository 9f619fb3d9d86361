package io.segfit.internal.model;

import java.util.Arrays;
import java.util.List;

/**
 * A valid model, as the engines read it.
 *
 * @param trailing how many numbers a record holds after its pieces
 */
public record Spec(
        int[] degrees,
        Joins joins,
        Grouping grouping,
        Bounds bounds,
        double resolution,
        List<String> covariateNames,
        int trailing,
        Estimator estimator,
        Extensions extensions) {

    public static final int MAX_COVARIATES = 32;
    public static final int MAX_POINTS = 10_000_000;
    /** As a resolution, has the step that y was rounded to detected. */
    public static final double DETECT = -1;

    /** Whether the segments meet, and where. */
    public enum Joins {
        FREE,
        AT_POINTS,
        ANYWHERE
    }

    /** Which segments share a variance. */
    public enum Grouping {
        COMMON,
        SEPARATE,
        ENDS
    }

    /**
     * What makes breaks admissible.
     *
     * @param minPoints for each segment, with covariates already allowed for
     * @param minShare the share of a curve's points that each segment holds at least
     * @param fixedBreaks the first so many breaks
     */
    public record Bounds(int[] minPoints, double minShare, double minWidth, int[] fixedBreaks) {}

    /** Of the paper's kind. */
    public Spec(
            int[] degrees,
            Joins joins,
            Grouping grouping,
            Bounds bounds,
            double resolution,
            List<String> covariateNames,
            int trailing,
            Estimator estimator) {
        this(degrees, joins, grouping, bounds, resolution, covariateNames, trailing, estimator, Extensions.NONE);
    }

    public int segments() {
        return degrees.length;
    }

    public int covariates() {
        return covariateNames.size();
    }

    public boolean continuous() {
        return joins != Joins.FREE;
    }

    public int groups() {
        return switch (grouping) {
            case COMMON -> 1;
            case ENDS -> 2;
            case SEPARATE -> segments();
        };
    }

    public int group(int segment) {
        return switch (grouping) {
            case COMMON -> 0;
            case ENDS -> segment % 2;
            case SEPARATE -> segment;
        };
    }

    public int[] groupOfEach() {
        int[] groups = new int[segments()];
        Arrays.setAll(groups, this::group);
        return groups;
    }

    public int minPoints(int segment, int n) {
        return Math.max(bounds.minPoints()[segment], (int) Math.ceil(bounds.minShare() * n - 1e-9));
    }

    /** The fewest points that a curve of n points would need. */
    public long pointsNeeded(int n) {
        long needed = 0;
        for (int s = 0; s < segments(); s++) {
            needed += minPoints(s, n);
        }
        return needed;
    }

    /** The same, with only its first so many breaks fixed. */
    public Spec withBreaks(int... breaks) {
        Bounds fixed = new Bounds(bounds.minPoints(), bounds.minShare(), bounds.minWidth(), breaks);
        return new Spec(degrees, joins, grouping, fixed, resolution, covariateNames, trailing, estimator, extensions);
    }

    /** Whether the cost of a curve can be worked out one segment after another: constants, lines or steps in counts. */
    public boolean suitsPartitioning() {
        return covariates() == 0
                && (extensions.hasCounts() || !extensions.isGeneral())
                && Arrays.stream(degrees).allMatch(degree -> degree <= (extensions.hasCounts() ? 0 : 1))
                && (!continuous() || grouping == Grouping.COMMON);
    }

    public double bic(double logLikelihood, int n) {
        return -2 * logLikelihood + parameters() * Math.log(n);
    }

    /** Those of the fitted curve, the variances, and an autocorrelation that is estimated. */
    public int parameters() {
        return curveParameters()
                + (extensions.hasCounts() ? 0 : groups())
                + (extensions.estimatesAutocorrelation() ? 1 : 0);
    }

    /** The free coefficients, and the change points that are estimated. */
    public int curveParameters() {
        int coefficients = covariates() - (continuous() ? segments() - 1 : 0) - extensions.equalities(segments());
        for (int degree : degrees) {
            coefficients += degree + 1;
        }
        return coefficients + estimatedChangePoints();
    }

    public int estimatedChangePoints() {
        return extensions.knotsGiven() ? 0 : segments() - 1 - bounds.fixedBreaks().length;
    }
}
