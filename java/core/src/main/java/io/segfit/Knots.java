package io.segfit;

/** Where change points may lie. */
public enum Knots {
    /** On the last point of a segment. */
    DATA,
    /**
     * On a point or between two. For joined constants and lines, or one smooth join. More than two need normal,
     * independent errors with a common variance, and no covariates, slopes or point to pass through.
     */
    ANYWHERE
}
