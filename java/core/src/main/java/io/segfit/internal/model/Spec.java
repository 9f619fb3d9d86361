package io.segfit.internal.model;

import io.segfit.Family;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Method;
import io.segfit.Variance;
import java.util.Arrays;
import java.util.List;

/**
 * A valid model, as the engines read it.
 *
 * @param priors for the outer precision and the middle one
 */
public record Spec(
        int[] degrees,
        Join join,
        Knots knots,
        Variance variance,
        Bounds bounds,
        KnotRanges ranges,
        List<Constraint> constraints,
        Noise noise,
        double resolution,
        List<String> covariateNames,
        Season season,
        Method method,
        List<GammaPrior> priors) {

    public static final int MAX_COVARIATES = 32;
    public static final int MAX_POINTS = 10_000_000;

    /** Of a model that is not {@linkplain #isPlain plain}. */
    public static final int MAX_SEGMENTS = 32;
    /** As a resolution, has the step that y was rounded to detected. */
    public static final double DETECT = -1;

    /**
     * What makes breaks admissible.
     *
     * @param minPoints for each segment, with covariates already allowed for
     * @param minShare the share of a curve's points that each segment holds at least
     * @param fixedBreaks the first so many breaks
     */
    public record Bounds(int[] minPoints, double minShare, double minWidth, int[] fixedBreaks) {}

    public int segments() {
        return degrees.length;
    }

    public int covariates() {
        return covariateNames.size();
    }

    public boolean continuous() {
        return join != Join.FREE;
    }

    public boolean smooth() {
        return join == Join.SMOOTH;
    }

    /** How many terms neighbours share at their change point: none at a jump, the value, or the value and the slope. */
    public int sharedTerms() {
        return smooth() ? 2 : continuous() ? 1 : 0;
    }

    /** Whether least squares on the pieces is all that the model needs, as in the paper. It may still have ranges. */
    public boolean isPlain() {
        return noise.family() == Family.NORMAL
                && !noise.autoregressive()
                && !smooth()
                && constraints.isEmpty()
                && !ranges.given();
    }

    /** After its pieces a record has the covariates, and then Pearson's statistic, an autocorrelation or MMNPR's root. */
    public int trailing() {
        return covariates() + (noise.hasCounts() || noise.autoregressive() || method == Method.MMNPR ? 1 : 0);
    }

    public boolean fixesSlope(int segment) {
        return constraints.stream().anyMatch(row -> row.isOnSlopeOf(segment) && row.isEquality());
    }

    /** The nearest slope that a segment may have. */
    public double holdSlope(int segment, double slope) {
        double held = slope;
        for (Constraint row : constraints) {
            held = row.isOnSlopeOf(segment) ? Math.min(Math.max(held, row.low()), row.high()) : held;
        }
        return held;
    }

    public int groups() {
        return switch (variance) {
            case COMMON -> 1;
            case ENDS -> 2;
            case SEPARATE -> segments();
        };
    }

    public int group(int segment) {
        return switch (variance) {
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
        return within(new Bounds(bounds.minPoints(), bounds.minShare(), bounds.minWidth(), breaks));
    }

    /** The same, with other bounds. */
    public Spec within(Bounds other) {
        return new Spec(
                degrees,
                join,
                knots,
                variance,
                other,
                ranges,
                constraints,
                noise,
                resolution,
                covariateNames,
                season,
                method,
                priors);
    }

    /** Whether the cost of a curve can be worked out one segment after another: constants, lines or steps in counts. */
    public boolean suitsPartitioning() {
        return covariates() == 0
                && (noise.hasCounts() || isPlain())
                && Arrays.stream(degrees).allMatch(degree -> degree <= (noise.hasCounts() ? 0 : 1))
                && (!continuous() || variance == Variance.COMMON);
    }

    public double bic(double logLikelihood, int n) {
        return -2 * logLikelihood + parameters() * Math.log(n);
    }

    /** Those of the fitted curve, the variances, and an autocorrelation that is estimated. */
    public int parameters() {
        return curveParameters() + (noise.hasCounts() ? 0 : groups()) + (noise.estimatesAutocorrelation() ? 1 : 0);
    }

    /** The free coefficients, and the change points that are estimated. */
    public int curveParameters() {
        int coefficients = covariates() - sharedTerms() * (segments() - 1);
        for (int row = 0; row < constraints.size(); row++) {
            coefficients -= constraints.get(row).isEquality() ? 1 : 0;
        }
        for (int degree : degrees) {
            coefficients += degree + 1;
        }
        return coefficients + estimatedChangePoints();
    }

    public int estimatedChangePoints() {
        return ranges.given() ? 0 : segments() - 1 - bounds.fixedBreaks().length;
    }
}
