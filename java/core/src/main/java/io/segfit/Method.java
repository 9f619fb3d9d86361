package io.segfit;

/** How the change points are estimated. See {@link Model#of(Method)}. */
public enum Method {
    /** Maximum likelihood over all admissible breaks. */
    ML,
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
