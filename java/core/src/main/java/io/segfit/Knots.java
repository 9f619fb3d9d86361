package io.segfit;

/** Where change points may lie. */
public enum Knots {
    /** On the last point of a segment. */
    DATA,
    /** On a point or between two. For joined constants and lines with one or two change points. */
    ANYWHERE
}
