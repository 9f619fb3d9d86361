package io.segfit.internal.model;

import io.segfit.Interval;

/**
 * A row of the linear system that a fit must satisfy, as in {@code segfit.h}: the linear predictor at x, with the
 * covariates at zero, or its slope there lies from low to high. Either the ends are equal, or one is zero and the other
 * infinite. All is on the scale that the segments describe.
 *
 * @param segment that the row is about, or negative for whichever covers x
 * @param derivative 0 for the value, and 1 for the slope
 */
public record Constraint(double x, double low, double high, int segment, int derivative) {
    static Constraint onValue(double x, double value) {
        return new Constraint(x, value, value, -1, 0);
    }

    /** Of a line, which has the same slope at every x. */
    static Constraint onSlope(int segment, Interval range) {
        return new Constraint(0, range.lower(), range.upper(), segment, 1);
    }

    public boolean isEquality() {
        return low == high;
    }

    /** Whether its segment depends on where the change points lie. */
    public boolean followsKnots() {
        return segment < 0;
    }

    boolean isOnSlopeOf(int line) {
        return derivative == 1 && segment == line;
    }
}
