package io.segfit.internal.curve;

import java.util.SplittableRandom;

/** Finds a value by its rank in linear time, by Hoare's selection. The array is left in another order. */
public final class OrderStatistics {
    private OrderStatistics() {}

    /** The upper of the two middle values, if their number is even. */
    public static double median(double... values) {
        return atRank(values, values.length / 2);
    }

    /** The smallest value has the rank 0. */
    public static double atRank(double[] values, int rank) {
        // Any fixed choice of pivots is slow on some ordinary shape of curve.
        SplittableRandom pivots = new SplittableRandom(0);
        for (int low = 0, high = values.length - 1; low < high; ) {
            double pivot = values[pivots.nextInt(low, high + 1)];
            int up = low;
            int down = high;
            while (up <= down) {
                if (values[up] < pivot) {
                    up++;
                } else if (values[down] > pivot) {
                    down--;
                } else {
                    double moved = values[up];
                    values[up++] = values[down];
                    values[down--] = moved;
                }
            }
            low = rank > down ? up : low;
            high = rank < up ? down : high;
        }
        return values[rank];
    }
}
