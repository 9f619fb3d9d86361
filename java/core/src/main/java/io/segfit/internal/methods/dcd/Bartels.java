package io.segfit.internal.methods.dcd;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;

/** Bartels' two-sided test of randomness, with mid-ranks, on any prefix of a sequence in linear time. */
final class Bartels {
    /** The paper's v. */
    static final int SHORTEST = 5;

    /** Of each value in the sorted sequence; equal values share one. */
    private final int[] places;
    /** For each prefix, the sum of the squared distances of its ranks from their mean. */
    private final double[] spreads;

    private final double[] ranks;

    Bartels(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        places = new int[values.length];
        spreads = new double[values.length + 1];
        ranks = new double[values.length];
        int[] seen = new int[values.length];
        for (int t = 0; t < values.length; t++) {
            places[t] = Arrays.binarySearch(sorted, values[t]);
            double ties = seen[places[t]]++;
            spreads[t + 1] = spreads[t] + (t * (t + 1.0) - ties * (ties + 1)) / 4;
        }
    }

    /** Values that are all equal show no pattern, and get 1. */
    double pValue(int length) {
        return pValue(length, squaredSteps(length));
    }

    /** The shortest prefix from which p stays below the level up to the longest; one more than that if none does. */
    int staysBelowFrom(double level, int longest) {
        int length = longest;
        while (length >= SHORTEST) {
            double steps = squaredSteps(length);
            if (pValue(length, steps) >= level) {
                break;
            }
            length = longestInDoubt(level, length, steps);
        }
        return length + 1;
    }

    /**
     * Dropping a value brings no two ranks further apart, so the steps of a prefix bound those of shorter ones. The
     * p-value that they bound rises as the prefix shrinks.
     */
    private int longestInDoubt(double level, int length, double steps) {
        int doubtful = SHORTEST - 1;
        for (int sure = length; sure - doubtful > 1; ) {
            int middle = (doubtful + sure) >>> 1;
            if (steps < 2 * spreads[middle] && pValue(middle, steps) < level) {
                sure = middle;
            } else {
                doubtful = middle;
            }
        }
        return doubtful;
    }

    private double pValue(int length, double squaredSteps) {
        if (spreads[length] == 0) {
            return 1;
        }
        double score = (squaredSteps / spreads[length] - 2) / (2 * Math.sqrt(5 / (5.0 * length + 7)));
        return Erfc.value(Math.abs(score) / Math.sqrt(2));
    }

    private double squaredSteps(int length) {
        Arrays.fill(ranks, 0);
        for (int t = 0; t < length; t++) {
            ranks[places[t]]++;
        }
        double below = 0;
        for (int place = 0; place < ranks.length; place++) {
            double ties = ranks[place];
            ranks[place] = below + (ties + 1) / 2;
            below += ties;
        }
        double sum = 0;
        for (int t = 1; t < length; t++) {
            double step = ranks[places[t]] - ranks[places[t - 1]];
            sum += step * step;
        }
        return sum;
    }
}
