package io.segfit.engine;

/**
 * A valid model, as the engines read it.
 *
 * @param minPoints for each segment, with covariates already allowed for
 * @param minShare the share of a curve's points that each segment holds at least
 * @param resolution the step that y was rounded to, or negative to detect it
 */
public record Spec(
        int[] degrees,
        boolean continuous,
        Grouping grouping,
        int[] minPoints,
        double minShare,
        double minWidth,
        double resolution,
        int covariates) {

    public static final int MAX_SEGMENTS = 32;
    public static final int MAX_POINTS = 10_000_000;

    /** Which segments share a variance. */
    public enum Grouping {
        COMMON,
        SEPARATE,
        ENDS
    }

    public int segments() {
        return degrees.length;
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

    public int minPoints(int segment, int n) {
        return Math.max(minPoints[segment], (int) Math.ceil(minShare * n - 1e-9));
    }

    /** The fewest points that a curve of n points would need. */
    public long pointsNeeded(int n) {
        long needed = 0;
        for (int s = 0; s < segments(); s++) {
            needed += minPoints(s, n);
        }
        return needed;
    }

    public double bic(double logLikelihood, int n) {
        return -2 * logLikelihood + parameters() * Math.log(n);
    }

    /** The free coefficients, the variances and the change points. */
    public int parameters() {
        int changePoints = segments() - 1;
        int coefficients = covariates - (continuous ? changePoints : 0);
        for (int degree : degrees) {
            coefficients += degree + 1;
        }
        return coefficients + groups() + changePoints;
    }
}
