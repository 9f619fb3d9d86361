package io.segfit;

/** How the change points are estimated. See {@link Model#of(Method)}. */
public enum Method {
    /** Maximum likelihood over all admissible breaks. */
    ML,
    /**
     * Ganocy and Sun's exact posterior of two change points under vague priors. The fit is the least-squares
     * one at its mode, and {@link Fit#posterior} has the rest. Its time is quadratic in the points.
     */
    BAYES,
    /**
     * Their maximisation-maximisation-posterior method, which alternates between the precisions, under {@linkplain
     * Model#withPriors Gamma priors}, and the breaks. It ends at a local maximum, so it is not {@linkplain Fit#isExact exact}.
     */
    MMP,
    /**
     * Rogers' fourth model, after Quandt: a line fitted to the first points alone and then held level, with
     * the break that has the largest likelihood.
     */
    QUANDT,
    /**
     * Rogers' moment-matching nonparametric estimator of a line that levels off. It needs evenly spaced x,
     * and maximises nothing, so its fits are never {@linkplain Fit#isExact exact}.
     */
    MMNPR
}
