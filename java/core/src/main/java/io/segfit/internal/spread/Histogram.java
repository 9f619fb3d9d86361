package io.segfit.internal.spread;

import java.io.Serializable;
import java.util.Arrays;

/**
 * Counts of finite values, each rounded by dropping its last bits. No more bits are dropped than it takes to leave
 * {@link #MOST_BINS} different values, so the counts depend on the values alone, and not on their order or on how they
 * were merged. Only occupied bins are stored, so a wild value costs one bin.
 */
public final class Histogram implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_BINS = 1 << 12;
    /** Single bits would double the rehashing, for bins half as wide at best. */
    private static final int BITS_AT_A_TIME = 2;
    /** The golden ratio's fraction, for Fibonacci hashing. */
    private static final long SCATTER = 0x9e3779b97f4a7c15L;
    /** The upper quartile of the standard normal law. */
    private static final double NORMAL_QUARTILE = 0.6744897501960817;

    /** A table of this length no longer stays in the cache from one curve to the next. */
    private static final int LARGE = 1 << 10;

    private static final int MOST_WAITING = 1 << 11;

    /** A hash table of pairs: a bin, and its count, which is 0 in a free slot. */
    private long[] slots = new long[4];

    /** Values wait here for a large table, which is then fetched once for many. */
    private double[] queue = {};

    private int waiting;
    private int bins;
    private int dropped;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    public void add(double value) {
        if (slots.length < LARGE) {
            add(value, 1);
            return;
        }
        if (waiting == queue.length) {
            countWaiting();
            queue = queue.length > 0 ? queue : new double[MOST_WAITING];
        }
        queue[waiting++] = value;
    }

    public void addAll(Histogram other) {
        other.countWaiting();
        if (other.dropped > dropped) {
            rehash(other.dropped - dropped, slots.length);
        }
        long[] theirs = other.slots.clone();
        int theirDropped = other.dropped;
        for (int s = 0; s < theirs.length; s += 2) {
            if (theirs[s + 1] > 0) {
                count(theirs[s] >> (dropped - theirDropped), theirs[s + 1]);
            }
        }
        least = Math.min(least, other.least);
        most = Math.max(most, other.most);
    }

    /** A snapshot, to read quantiles from. */
    public Sorted sorted() {
        countWaiting();
        long[] order = new long[bins];
        for (int s = 0, b = 0; s < slots.length; s += 2) {
            if (slots[s + 1] > 0) {
                order[b++] = slots[s];
            }
        }
        Arrays.sort(order);
        Sorted sorted = new Sorted(new double[bins], new double[bins], new long[bins + 1]);
        for (int b = 0; b < bins; b++) {
            sorted.from[b] = Math.max(least, valueOf(order[b] << dropped));
            sorted.to[b] = Math.min(most, valueOf(((order[b] + 1) << dropped) - 1));
            sorted.before[b + 1] = sorted.before[b] + slots[slotOf(order[b]) + 1];
        }
        return sorted;
    }

    /** The bins in rising order: their ends, and the number of values before each. */
    public record Sorted(double[] from, double[] to, long[] before) {
        /** Interpolates between the two nearest ranks. NaN if there are no values. */
        public double quantile(double share) {
            if (from.length == 0) {
                return Double.NaN;
            }
            double rank = share * lastRank();
            double below = valueAt((long) rank);
            return below + (rank - Math.floor(rank)) * (valueAt((long) Math.ceil(rank)) - below);
        }

        /** How far that may be from the quantile of the values themselves. */
        public double error(double share) {
            double rank = share * lastRank();
            return from.length == 0 ? Double.NaN : Math.max(doubtAt((long) rank), doubtAt((long) Math.ceil(rank)));
        }

        /** The median of the distances from the median, scaled to estimate the standard deviation of normal values. */
        public double robustDeviation() {
            double median = quantile(0.5);
            Histogram distances = new Histogram();
            for (int b = 0; b < from.length; b++) {
                distances.add(Math.abs(from[b] + (to[b] - from[b]) / 2 - median), before[b + 1] - before[b]);
            }
            return distances.sorted().quantile(0.5) / NORMAL_QUARTILE;
        }

        private long lastRank() {
            return before[from.length] - 1;
        }

        /** A bin's values are taken to lie evenly in it. The least and the greatest of all are known. */
        private double valueAt(long rank) {
            int b = binAt(rank);
            double within = ((double) (rank - before[b]) + 0.5) / (double) (before[b + 1] - before[b]);
            return rank == 0 ? from[b] : rank == lastRank() ? to[b] : from[b] + within * (to[b] - from[b]);
        }

        private double doubtAt(long rank) {
            return rank == 0 || rank == lastRank() ? 0 : to[binAt(rank)] - from[binAt(rank)];
        }

        private int binAt(long rank) {
            int found = Arrays.binarySearch(before, rank);
            return found >= 0 ? found : -found - 2;
        }
    }

    private void countWaiting() {
        for (int i = 0; i < waiting; i++) {
            add(queue[i], 1);
        }
        waiting = 0;
    }

    private void add(double value, long times) {
        // Adding zero makes one value of the two zeros.
        count(inOrder(Double.doubleToRawLongBits(value + 0.0)) >> dropped, times);
        least = Math.min(least, value);
        most = Math.max(most, value);
    }

    private void count(long bin, long times) {
        put(bin, times);
        while (bins > MOST_BINS) {
            rehash(BITS_AT_A_TIME, slots.length);
        }
        if (4 * bins > slots.length) {
            rehash(0, 2 * slots.length);
        }
    }

    private void put(long bin, long times) {
        int s = slotOf(bin);
        bins += slots[s + 1] == 0 ? 1 : 0;
        slots[s] = bin;
        slots[s + 1] += times;
    }

    private int slotOf(long bin) {
        int mask = slots.length - 2;
        int s = (int) (((bin ^ (bin >>> Integer.SIZE)) * SCATTER) >>> 48) & mask;
        while (slots[s + 1] != 0 && slots[s] != bin) {
            s = (s + 2) & mask;
        }
        return s;
    }

    private void rehash(int moreBits, int length) {
        long[] old = slots;
        slots = new long[length];
        bins = 0;
        dropped += moreBits;
        for (int s = 0; s < old.length; s += 2) {
            if (old[s + 1] > 0) {
                put(old[s] >> moreBits, old[s + 1]);
            }
        }
    }

    /** Makes a double's bits rise with its value, and is its own inverse. */
    private static long inOrder(long bits) {
        return bits ^ ((bits >> 63) >>> 1);
    }

    private static double valueOf(long ordered) {
        return Double.longBitsToDouble(inOrder(ordered));
    }
}
