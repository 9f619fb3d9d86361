package io.segfit;

/**
 * How y scatters about the fitted curve.
 *
 * @since 0.2
 */
public enum Family {
    /** Gaussian errors. */
    NORMAL,
    /**
     * Student's t errors, which spikes hardly move, with a scale for each variance group. The likelihood has many
     * peaks, so a fit is never {@linkplain Fit#isExact exact}.
     */
    STUDENT,
    /**
     * Each y counts the successes in as many trials as the point's {@linkplain Curve#withWeights weight}, or in one
     * trial if the curve has no weights. The segments describe the logit of the probability.
     */
    BINOMIAL,
    /**
     * Each y counts events, in proportion to an exposure that is the point's {@linkplain Curve#withWeights weight}, or
     * 1 if the curve has no weights. The segments describe the logarithm of the rate.
     */
    POISSON
}
