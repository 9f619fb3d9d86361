package io.segfit.internal.methods.ppm;

import java.util.Arrays;

/** What is known of each position: the blocks' own estimates, averaged with their posterior relevances. */
public final class ProductEstimates {
    private final Blocks blocks;
    private final double[] changes;
    private final Average intercept;
    private final Average slope;
    private final Average variance;

    /** Over the blocks that cover each position and have a value. */
    private static final class Average {
        final double[] ofBlock;
        final double[] sums;
        final double[] masses;

        Average(int positions) {
            ofBlock = new double[positions];
            sums = new double[positions];
            masses = new double[positions];
        }

        void add(int end, double[] relevances) {
            double sum = 0;
            double mass = 0;
            for (int i = 0; i < end; i++) {
                if (!Double.isNaN(ofBlock[i])) {
                    sum += relevances[i] * ofBlock[i];
                    mass += relevances[i];
                }
                sums[i] += sum;
                masses[i] += mass;
            }
        }

        double at(int position) {
            return sums[position] / masses[position];
        }
    }

    ProductEstimates(Blocks blocks) {
        this.blocks = blocks;
        changes = new double[blocks.positions()];
        intercept = new Average(changes.length);
        slope = new Average(changes.length);
        variance = new Average(changes.length);
    }

    /** Takes the relevances of all the blocks with one end, by their beginning. */
    void add(int end, double[] relevances) {
        blocks.checkRunning();
        blocks.estimate(end, intercept.ofBlock, slope.ofBlock, variance.ofBlock);
        intercept.add(end, relevances);
        slope.add(end, relevances);
        variance.add(end, relevances);
        if (end < changes.length) {
            changes[end - 1] = Math.min(1, Arrays.stream(relevances, 0, end).sum());
        }
    }

    /** That a block other than the last ends with this position. */
    public double changeProbability(int position) {
        return changes[position];
    }

    public double intercept(int position) {
        return intercept.at(position);
    }

    public double slope(int position) {
        return slope.at(position);
    }

    public double variance(int position) {
        return variance.at(position);
    }
}
