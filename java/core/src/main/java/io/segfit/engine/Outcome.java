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
    public static final int COLLINEAR = 9;
    public static final int UNEVEN_X = 10;
    public static final int NO_SLOPE = 11;
    public static final int NO_ROOT = 12;

    // Flags of a fitted curve.
    public static final int AT_FLOOR = 1;
    public static final int SHORTEST_SEGMENT = 2;
    public static final int NOT_CONVERGED = 4;
    public static final int TIMED_OUT = 8;

    /** The curve was not sorted by x. */
    public static final int OWN_ORDER = 16;
    /** The method does not guarantee the maximum. */
    public static final int NOT_PROVEN = 32;

    private Outcome() {}

    public static boolean isExact(int flags) {
        return (flags & (TIMED_OUT | NOT_PROVEN)) == 0;
    }
}
