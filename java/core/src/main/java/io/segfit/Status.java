package io.segfit;

/** Whether a curve was fitted, or why not. {@link Fit#message} gives the details. */
public enum Status {
    /** Fitted. */
    OK,
    /** Fewer points than the segments need. */
    TOO_SHORT,
    /** A value is infinite or NaN. */
    NOT_FINITE,
    /** Every y is the same. */
    FLAT,
    /** One straight line fits to rounding error, so there are no change points. */
    STRAIGHT,
    /** Ties in x, or the minimum width, leave nowhere to put the change points. */
    NO_ADMISSIBLE_BREAKS,
    /** The values are so extreme that the results would overflow or underflow a double. */
    OUT_OF_RANGE,
    /** More than {@link Curve#MAX_POINTS} points. */
    TOO_LONG,
    /** A weight is not a positive number. */
    BAD_WEIGHT,
    /** A covariate is constant, or made of the others and x. */
    COLLINEAR,
    /** The method needs evenly spaced x; or a series of a {@link Panel} repeats an x. */
    UNEVEN_X,
    /** The method's equations have no solution for this curve. */
    NO_SOLUTION,
    /**
     * A gap in x is so much wider than the steps beside it that rounding the coefficients would move the fitted curve.
     *
     * @since 0.2
     */
    ILL_CONDITIONED,
    /**
     * The model takes the {@linkplain Log logarithm} of a value that is zero or negative.
     *
     * @since 0.2
     */
    NOT_POSITIVE,
    /**
     * A count or a number of trials is negative or fractional, or there are more successes than trials.
     *
     * @since 0.2
     */
    BAD_COUNT
}
