package io.segfit.analysis.data;

import io.segfit.Warning;
import java.util.EnumSet;
import java.util.Set;

/** Every warning that a result can carry, with its advice. Those of the library have the names of its constants. */
public enum Caution {
    VARIANCE_AT_FLOOR(1, "a segment fits to within the rounding of y; see --resolution"),
    SEGMENT_AT_MINIMUM(
            1, "a segment is as short as allowed, and may have caught a spike or a lucky run; see --min-points"),
    NOT_CONVERGED(2, "the iteration was still moving when it was stopped"),
    TIME_LIMIT(
            2,
            "time ran out, so a fit that is not proven best may be beaten, and checks, intervals, tests or profiles may be missing; see --time-limit"),
    VARIANCE_DECIDES(4, "try --variance common, since the choice of variance decides where a change point lies"),
    OUTLIERS(
            4,
            "some points lie far from the fit and may have moved it; find them with fit --fitted, "
                    + "then remove them, give them small --weights, or try fit --family student"),
    MISFIT(
            4,
            "the residuals follow a smooth pattern, so the shape does not suit the curve; look at its residuals, and try other --segments, or --autocorrelation auto if it is the noise that wanders"),
    NOISE_GROWS(5, "try --log y, since the noise grows with the level and has misled the fit"),
    AUTOCORRELATED_RESIDUALS(
            2, "neighbouring residuals are alike, so intervals and tests claim too much; try --intervals block"),
    JUMPS_FIT_BETTER(4, "the curve seems to jump rather than bend; try --segments C or --join free"),
    X_DOUBLES_BACK(
            8,
            "x runs one way and then returns along another curve, so two branches were fitted as one; "
                    + "cut along a column such as time, with --order COL --join free"),
    TOO_SHORT_TO_SPLIT(2, "the curve has no room for even one change point, so none was sought; see --min-points"),
    INTERVAL_UNBOUNDED(
            2,
            "an interval reaches as far as its change point may go, so there may be no change there; try fit --test"),
    SEPARATION(
            4,
            "a stretch of counts is all zeros or all successes, so its coefficients run off to infinity and mean nothing; "
                    + "see --min-points"),
    MOST_CHANGES(2, "the most change points that were tried won, so there may be more; see --max-changes"),
    PATCH_AT_BORDER(4, "the patch reaches the edge of the picture, and may be cut off"),
    SEVERAL_PATCHES(
            8,
            "the picture holds more than one patch, such as dual wheels or a legend, or a very wide groove; crop it to one tire"),
    PATCH_FAINT(4, "the patch's faint ends are lost below the threshold, so it may measure too small; see --threshold"),
    PATCH_COARSE(
            2,
            "the patch spans few pixels or slices, so its figures may be off by over 5%; use a finer picture, or a thinner --slice"),
    OVERDISPERSED(
            2,
            "the counts vary more than Poisson counts do, so the probabilities are too sure; "
                    + "try --family normal on their logarithms or square roots"),
    TOO_MANY_SEGMENTS(
            1,
            "beyond 32 segments, counts get no intervals for their change points, and percent changes get none without --standard-errors"),
    CLOSE_CALL(2, "an explanation with another number of changes is almost as good; compare the candidates"),
    SMOOTH_CURVE(4, "one smooth curve explains the points about as well, so the change points need not be events");

    private final int concern;
    private final String advice;
    private final String word = Text.lowerCase(this);

    Caution(int concern, String advice) {
        this.concern = concern;
        this.advice = advice;
    }

    /** A set that the caller may add to. */
    public static Set<Caution> of(Set<Warning> warnings) {
        Set<Caution> cautions = EnumSet.noneOf(Caution.class);
        for (Warning warning : warnings) {
            cautions.add(valueOf(warning.name()));
        }
        return cautions;
    }

    /** How strongly it calls for a look at the curve. A failed check outweighs a note about the search. */
    public int concern() {
        return concern;
    }

    /** What it means, and what to try. An analysis with other remedies has its own words. */
    public String advice() {
        return advice;
    }

    /** As the output spells it. */
    @Override
    public String toString() {
        return word;
    }
}
