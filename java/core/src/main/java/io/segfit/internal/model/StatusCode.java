package io.segfit.internal.model;

/** How a curve ended. The codes up to {@link #ILL_CONDITIONED} are those of {@code segfit.h}. */
public final class StatusCode {
    public static final int OK = 0;
    public static final int TOO_SHORT = 1;
    public static final int NOT_FINITE = 2;
    public static final int FLAT = 3;
    public static final int STRAIGHT = 4;
    public static final int NO_ADMISSIBLE_BREAKS = 5;
    public static final int OUT_OF_RANGE = 6;
    public static final int ILL_CONDITIONED = 7;
    public static final int TOO_LONG = 8;
    public static final int BAD_WEIGHT = 9;
    public static final int COLLINEAR = 10;
    public static final int UNEVEN_X = 11;
    public static final int NO_SLOPE = 12;
    public static final int NO_ROOT = 13;
    public static final int X_NOT_POSITIVE = 14;
    public static final int Y_NOT_POSITIVE = 15;
    public static final int BAD_COUNT = 16;
    public static final int BAD_TRIALS = 17;
    public static final int TOO_MANY_SUCCESSES = 18;
    public static final int NO_SHARED_BREAKS = 19;

    private StatusCode() {}
}
