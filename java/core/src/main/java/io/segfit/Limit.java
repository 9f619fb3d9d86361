package io.segfit;

import io.segfit.internal.model.Require;

/**
 * A range that a computed figure must lie in, ends included. An infinite end leaves that side open.
 *
 * <pre>{@code
 * boolean passes = fit.isOk() && new Limit(3.4, 4.6).admits(fit.length());
 * }</pre>
 *
 * @param lower the least value that passes
 * @param upper the greatest
 * @since 0.2
 */
public record Limit(double lower, double upper) {
    private static final double ROUNDING = 1e-12;

    /** Refuses a range that nothing could lie in. */
    public Limit {
        Require.that(lower <= upper, "a limit needs two numbers, the lower first");
    }

    /**
     * Returns whether every one of the values is in the range. They are compared to twelve digits, since 5.55 less 0.95
     * is not quite 4.6. NaN, which stands for a figure that a fit does not have, is in no range.
     */
    public boolean admits(double... values) {
        for (double value : values) {
            if (!(value >= lower - ROUNDING * Math.abs(lower) && value <= upper + ROUNDING * Math.abs(upper))) {
                return false;
            }
        }
        return true;
    }
}
