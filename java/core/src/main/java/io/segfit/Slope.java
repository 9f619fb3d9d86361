package io.segfit;

import org.jspecify.annotations.Nullable;

/**
 * What is known of a line's slope. See {@link Model#withSlopes}. Immutable.
 *
 * @since 0.2
 */
public final class Slope {
    /** Nothing. */
    public static final Slope ANY = new Slope(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** It is at least zero. */
    public static final Slope UP = new Slope(0, Double.POSITIVE_INFINITY);

    /** It is at most zero. */
    public static final Slope DOWN = new Slope(Double.NEGATIVE_INFINITY, 0);

    private final double least;
    private final double greatest;

    private Slope(double least, double greatest) {
        this.least = least;
        this.greatest = greatest;
    }

    /** It has this value, on the scale that the segments describe. */
    public static Slope of(double value) {
        Require.that(Math.abs(value) <= 1e100, "a slope must be a number within 1e100 of zero, not " + value);
        return new Slope(value + 0.0, value + 0.0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Slope slope && least == slope.least && greatest == slope.greatest;
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** Returns {@code any}, {@code up}, {@code down} or the value. */
    @Override
    public String toString() {
        return least == greatest ? String.valueOf(least) : least == 0 ? "up" : greatest == 0 ? "down" : "any";
    }

    double[] range() {
        return new double[] {least, greatest};
    }
}
