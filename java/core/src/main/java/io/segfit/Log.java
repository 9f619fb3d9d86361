package io.segfit;

/**
 * Which of x and y a model takes the natural logarithm of. Coefficients, variances, weights and the likelihood then
 * belong to the logarithms, while change points and predictions come back in the curve's own units.
 *
 * @since 0.2
 */
public enum Log {
    /** Neither. */
    NONE,
    /** A line is then a steady change in percent. */
    Y,
    /** For doses, and whatever else spans many powers of ten. */
    X,
    /** A line is then a power law. */
    XY
}
