package io.segfit.internal.methods.plateau;

import io.segfit.internal.concurrent.Deadline;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;

/**
 * The slopes between all pairs of evenly spaced values that lie strictly between two bounds of one sign.
 * They are never all held: each pass over them narrows the range in which the wanted one lies.
 */
record PairwiseSlopes(double[] y, double low, double high, Deadline deadline) {
    private static final int BINS = 4096;
    private static final int MOST_HELD = 1 << 16;

    /** NaN if there are none. */
    double median() {
        long[] count = {0};
        forEach(size -> count[0]++);
        if (count[0] == 0) {
            return Double.NaN;
        }
        double lower = select((count[0] - 1) / 2, count[0]);
        double upper = count[0] % 2 == 1 ? lower : select(count[0] / 2, count[0]);
        return Math.copySign((lower + upper) / 2, low + high);
    }

    /** Positive doubles sort like their bits, so the bins divide those exactly. */
    private double select(long rank, long count) {
        long first = 0;
        long last = Long.MAX_VALUE - 1;
        long below = 0;
        long inside = count;
        while (inside > MOST_HELD && first < last) {
            long from = first;
            long to = last;
            long width = (last - first) / BINS + 1;
            long[] bins = new long[BINS];
            forEach(size -> {
                long bits = Double.doubleToRawLongBits(size);
                if (bits >= from && bits <= to) {
                    bins[(int) ((bits - from) / width)]++;
                }
            });
            int bin = 0;
            for (; below + bins[bin] <= rank; bin++) {
                below += bins[bin];
            }
            first += bin * width;
            last = Math.min(last, first + width - 1);
            inside = bins[bin];
        }
        return first == last ? Double.longBitsToDouble(first) : sizesWithin(first, last)[(int) (rank - below)];
    }

    private double[] sizesWithin(long firstBits, long lastBits) {
        DoubleStream.Builder held = DoubleStream.builder();
        forEach(size -> {
            long bits = Double.doubleToRawLongBits(size);
            if (bits >= firstBits && bits <= lastBits) {
                held.add(size);
            }
        });
        double[] sizes = held.build().toArray();
        Arrays.sort(sizes);
        return sizes;
    }

    /** Visits the absolute value of each slope. */
    private void forEach(DoubleConsumer visitor) {
        for (int lag = 1; lag < y.length; lag++) {
            deadline.checkRunning();
            for (int i = lag; i < y.length; i++) {
                double slope = (y[i] - y[i - lag]) / lag;
                if (slope > low && slope < high) {
                    visitor.accept(Math.abs(slope));
                }
            }
        }
    }
}
