package io.segfit.internal.model;

/** Refuses bad settings with an {@link IllegalArgumentException}. */
public final class Require {
    private Require() {}

    public static void that(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    public static double positive(String name, double value) {
        that(
                Limits.isUsableSpan(value),
                name + " must be a positive number, from " + Limits.SMALLEST_SPAN + " to " + Limits.LARGEST_SPAN
                        + ", not " + value);
        return value;
    }

    public static double level(double level) {
        that(level > 0 && level < 1, "the level must lie between 0 and 1, not " + level);
        return level;
    }

    public static double finite(String name, double value) {
        that(Double.isFinite(value), name + " must be a finite number, not " + value);
        return value;
    }
}
