package io.segfit.internal.model;

/** What a fitted curve is marked with. The bits up to {@link #NOT_PROVEN} are those of {@code segfit.h}. */
public final class FitFlags {
    public static final int AT_FLOOR = 1;
    public static final int SHORTEST_SEGMENT = 2;
    public static final int NOT_CONVERGED = 4;
    public static final int TIMED_OUT = 8;

    /** The curve was not sorted by x. */
    public static final int OWN_ORDER = 16;

    /** The method does not guarantee the maximum. */
    public static final int NOT_PROVEN = 32;

    // What checks and intervals find.
    public static final int VARIANCE_DECIDES = 1 << 8;
    public static final int OUTLIERS = 1 << 9;
    public static final int AUTOCORRELATED = 1 << 10;
    public static final int JUMPS_FIT_BETTER = 1 << 11;
    public static final int X_DOUBLES_BACK = 1 << 12;
    public static final int TOO_SHORT_TO_SPLIT = 1 << 13;
    public static final int INTERVAL_UNBOUNDED = 1 << 14;

    /** Some counts are fitted ever better as a coefficient runs off to infinity. This bit is in {@code segfit.h} too. */
    public static final int SEPARATION = 1 << 20;

    public static final int OVERDISPERSED = 1 << 21;
    public static final int MISFIT = 1 << 22;
    public static final int NOISE_GROWS = 1 << 23;

    /** Time ran out in a check, which takes nothing from the proof of the fit. */
    public static final int CHECK_TIMED_OUT = 1 << 24;

    /** The season was found by a detector, so the curve does not carry its waves. */
    public static final int FOUND_SEASON = 1 << 28;

    // The doubts of the automatic detector.
    public static final int CLOSE_CALL = 1 << 29;
    public static final int SMOOTH_CURVE = 1 << 30;

    private FitFlags() {}

    public static boolean isExact(int flags) {
        return (flags & (TIMED_OUT | NOT_PROVEN)) == 0;
    }
}
