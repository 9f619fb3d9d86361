package io.segfit;

import io.segfit.internal.model.FitFlags;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** A reason to look at a fit before relying on it. */
public enum Warning {
    /** The residuals of some segment are no larger than the rounding of y, and its variance was raised to that. */
    VARIANCE_AT_FLOOR(FitFlags.AT_FLOOR),
    /**
     * A segment is as short as it may be. It may have won by swallowing a spike or a lucky run of points;
     * see {@link Model#withMinPoints}.
     */
    SEGMENT_AT_MINIMUM(FitFlags.SHORTEST_SEGMENT),
    /** An iteration was still moving at its limit, such as the variances after 2,000 rounds of reweighting. */
    NOT_CONVERGED(FitFlags.NOT_CONVERGED),
    /**
     * The time limit ended the search, and this is the best fit found by then; or, if the fit is {@linkplain Fit#isExact
     * exact}, it ended one of the {@link Checks}.
     */
    TIME_LIMIT(FitFlags.TIMED_OUT | FitFlags.CHECK_TIMED_OUT),
    /**
     * From {@link Checks}: with {@link Variance#COMMON}, some change point would move by more than a tenth of the
     * range of x.
     *
     * @since 0.2
     */
    VARIANCE_DECIDES(FitFlags.VARIANCE_DECIDES),
    /**
     * From {@link Checks}: a residual is far beyond what Gaussian noise gives in so many points.
     *
     * @since 0.2
     */
    OUTLIERS(FitFlags.OUTLIERS),
    /**
     * From the {@link Checks} of a detection: the residuals are {@linkplain Fit#isAutocorrelated autocorrelated}, which
     * breeds false changes.
     *
     * @since 0.2
     */
    AUTOCORRELATED_RESIDUALS(FitFlags.AUTOCORRELATED),
    /**
     * From the {@link Checks} of a {@link BicDetector} with joined segments: steps, or segments that need not meet,
     * score clearly better.
     *
     * @since 0.2
     */
    JUMPS_FIT_BETTER(FitFlags.JUMPS_FIT_BETTER),
    /**
     * From {@link Checks}: in the order of the points, x runs one way and then returns along another curve, so sorting by
     * x has mixed two branches; see {@link Curve#withOrder}.
     *
     * @since 0.2
     */
    X_DOUBLES_BACK(FitFlags.X_DOUBLES_BACK),
    /**
     * From the {@link Checks} of a {@link BicDetector}: the curve has no room for even one change.
     *
     * @since 0.2
     */
    TOO_SHORT_TO_SPLIT(FitFlags.TOO_SHORT_TO_SPLIT),
    /**
     * From {@link Uncertainty#warnings}: an interval reaches as far as its change point may go, so the curve does not
     * bound it, and may have no change there at all.
     *
     * @since 0.2
     */
    INTERVAL_UNBOUNDED(FitFlags.INTERVAL_UNBOUNDED),
    /**
     * Some stretch of counts is all zeros, or all successes, and is fitted ever better as a coefficient runs off to
     * infinity. The likelihood is right, but those coefficients and their standard errors mean nothing.
     *
     * @since 0.2
     */
    SEPARATION(FitFlags.SEPARATION),
    /**
     * From {@link Checks}: the counts vary clearly more than their family allows; see {@link Fit#dispersion}.
     *
     * @since 0.2
     */
    OVERDISPERSED(FitFlags.OVERDISPERSED),
    /**
     * From the {@link Checks} of a fit: the residuals follow a smooth pattern that is large enough to matter, so the
     * segments have the wrong shape.
     *
     * @since 0.2
     */
    MISFIT(FitFlags.MISFIT),
    /**
     * From {@link Checks}, as the likely cause of another warning: the noise grows with the level of y, which {@link
     * Log#Y} allows for.
     *
     * @since 0.2
     */
    NOISE_GROWS(FitFlags.NOISE_GROWS),
    /**
     * From an {@link AutoDetector}: an explanation with another number of changes is almost as good.
     *
     * @since 0.2
     */
    CLOSE_CALL(FitFlags.CLOSE_CALL),
    /**
     * From an {@link AutoDetector}: one smooth curve is about as good as the segments, or better, so their change points
     * need not be events.
     *
     * @since 0.2
     */
    SMOOTH_CURVE(FitFlags.SMOOTH_CURVE);

    private final int flag;

    Warning(int flag) {
        this.flag = flag;
    }

    boolean isIn(int flags) {
        return (flags & flag) != 0;
    }

    static Set<Warning> allIn(int flags) {
        Set<Warning> warnings = EnumSet.allOf(Warning.class);
        warnings.removeIf(warning -> !warning.isIn(flags));
        return Collections.unmodifiableSet(warnings);
    }
}
