package io.segfit.internal.model;

/** The range within which every variance, coefficient and moment stays a normal double. */
public final class Limits {
    public static final double SMALLEST_SPAN = 1e-100;
    public static final double LARGEST_SPAN = 1e100;
    /** As a share of the span of x. */
    public static final double FINEST_STEP = 1e-60;

    public static final double SMALLEST_WEIGHT = 1e-80;
    public static final double LARGEST_WEIGHT = 1e80;

    /** A piece's terms, in deviations of the noise. Up to here their rounding stays below a hundredth of one. */
    public static final double LARGEST_TERM = 1e12;

    /** A double tells whole numbers from fractions up to here. */
    public static final double LARGEST_COUNT = 1e15;

    private Limits() {}

    public static boolean isUsableSpan(double span) {
        return span >= SMALLEST_SPAN && span <= LARGEST_SPAN;
    }

    public static boolean isUsableWeight(double weight) {
        return weight >= SMALLEST_WEIGHT && weight <= LARGEST_WEIGHT;
    }
}
