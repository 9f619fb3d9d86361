package io.segfit;

/** Which segments share an error variance. */
public enum Variance {
    /** The first and last of three segments share one, and the middle has its own. */
    ENDS,
    /** One for the whole curve: ordinary least squares. */
    COMMON,
    /** One for each segment. */
    SEPARATE
}
