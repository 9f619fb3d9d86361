package io.segfit.engine;

/** How a curve ended. The codes up to {@link #OUT_OF_RANGE} are those of {@code segfit.h}. */
public final class Outcome {
    public static final int OK = 0;
    public static final int TOO_SHORT = 1;
    public static final int NOT_FINITE = 2;
    public static final int FLAT = 3;
    public static final int STRAIGHT = 4;
    public static final int NO_ADMISSIBLE_BREAKS = 5;
    public static final int OUT_OF_RANGE = 6;
    public static final int TOO_LONG = 7;
    public static final int BAD_WEIGHT = 8;

    // Flags of a fitted curve.
    public static final int AT_FLOOR = 1;
    public static final int SHORTEST_SEGMENT = 2;
    public static final int NOT_CONVERGED = 4;
    public static final int TIMED_OUT = 8;

    /** The curve was not sorted by x. */
    public static final int OWN_ORDER = 16;

    private Outcome() {}

    public static boolean isExact(int flags) {
        return (flags & TIMED_OUT) == 0;
    }
}
