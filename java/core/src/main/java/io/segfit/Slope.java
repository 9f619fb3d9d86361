package io.segfit;

import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Require;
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

    private final Interval range;

    private Slope(double least, double greatest) {
        range = new Interval(least, greatest);
    }

    /** It has this value, on the scale that the segments describe. */
    public static Slope of(double value) {
        Require.that(Math.abs(value) <= 1e100, "a slope must be a number within 1e100 of zero, not " + value);
        return new Slope(value + 0.0, value + 0.0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Slope slope && range.equals(slope.range);
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** Returns {@code any}, {@code up}, {@code down} or the value. */
    @Override
    public String toString() {
        return ModelOptions.slopeText(range);
    }

    Interval inside() {
        return range;
    }
}
