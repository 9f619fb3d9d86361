package io.segfit;

import io.segfit.internal.model.Limits;

/** Refuses bad settings with an {@link IllegalArgumentException}. */
final class Require {
    private Require() {}

    static void that(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }

    static double positive(String name, double value) {
        that(
                Limits.isUsableSpan(value),
                name + " must be a positive number, from " + Limits.SMALLEST_SPAN + " to " + Limits.LARGEST_SPAN
                        + ", not " + value);
        return value;
    }

    static double level(double level) {
        that(level > 0 && level < 1, "the level must lie between 0 and 1, not " + level);
        return level;
    }

    static double finite(String name, double value) {
        that(Double.isFinite(value), name + " must be a finite number, not " + value);
        return value;
    }
}
