package io.segfit.internal.spread;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.stream.Stream;

/**
 * A measure in which curves are compared. Whatever its median and its deviation turn out to be, the curves furthest from
 * that median are among its lowest and its highest, so it keeps only those.
 */
public final class Trait<T extends Serializable> implements Serializable {
    public static final int RANKED = 20;

    private static final long serialVersionUID = 1;
    /** The standard deviation of what rounding to whole steps adds. */
    private static final double ROUNDING = 1 / Math.sqrt(12);

    private final Histogram histogram = new Histogram();
    private final Moments moments = new Moments();
    private final Tail<T> lowest = new Tail<>();
    private final Tail<T> highest = new Tail<>();
    private double leastStep = Double.POSITIVE_INFINITY;

    /** The median and the deviation are worked out when they are needed. */
    private boolean isSettled;

    private double median;
    private double deviation;

    /** A curve, with its greatest value, or its least with the sign turned. */
    public record Extreme<T extends Serializable>(double height, String id, T curve) implements Serializable {}

    /** The greatest heights, in falling order. Ids settle ties, so that the order of the curves does not matter. */
    private static final class Tail<T extends Serializable> implements Serializable {
        private static final long serialVersionUID = 1;

        private final ArrayList<Extreme<T>> entries = new ArrayList<>();

        boolean offer(double height, String id, T curve) {
            int at = entries.size();
            while (at > 0 && outranks(height, id, entries.get(at - 1))) {
                at--;
            }
            if (at < RANKED) {
                entries.add(at, new Extreme<>(height, id, curve));
            }
            if (entries.size() > RANKED) {
                entries.remove(RANKED);
            }
            return at < RANKED;
        }

        private static boolean outranks(double height, String id, Extreme<?> other) {
            return height > other.height || (height == other.height && id.compareTo(other.id) < 0);
        }
    }

    /**
     * Returns whether the curve is among the extremes so far.
     *
     * @param step that the values are rounded to, or 0
     */
    public boolean add(String id, T curve, double[] values, double step) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            if (Double.isFinite(value)) {
                histogram.add(value);
                moments.add(value);
                low = Math.min(low, value);
                high = Math.max(high, value);
            }
        }
        if (low > high) {
            return false;
        }
        leastStep = Math.min(leastStep, step);
        isSettled = false;
        boolean isLow = lowest.offer(-low, id, curve);
        return highest.offer(high, id, curve) || isLow;
    }

    public void addAll(Trait<T> other) {
        histogram.addAll(other.histogram);
        moments.addAll(other.moments);
        other.lowest.entries.forEach(entry -> lowest.offer(entry.height, entry.id, entry.curve));
        other.highest.entries.forEach(entry -> highest.offer(entry.height, entry.id, entry.curve));
        leastStep = Math.min(leastStep, other.leastStep);
        isSettled = false;
    }

    public Stream<Extreme<T>> extremes() {
        return Stream.concat(lowest.entries.stream(), highest.entries.stream());
    }

    /** A value's distance from the median, in deviations. It is not finite unless three values show which is the odd one. */
    public double score(double value) {
        if (!isSettled) {
            Histogram.Sorted sorted = histogram.sorted();
            median = moments.count() >= 3 ? sorted.quantile(0.5) : Double.NaN;
            // Where over half the values are equal, the robust deviation is zero, and would make any other infinitely
            // odd.
            double robust = Math.max(sorted.robustDeviation(), ROUNDING * leastStep);
            deviation = robust > 0 ? robust : Math.sqrt(moments.variance());
            isSettled = true;
        }
        return Math.abs(value - median) / deviation;
    }
}
