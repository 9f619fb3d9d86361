package io.segfit.internal.methods.ppm;

import org.apache.commons.numbers.gamma.LogBeta;

/** A change follows each position with probability p, and p is Beta(alpha, beta). */
public record PartitionPrior(double alpha, double beta) {
    /** The log of the prior of one partition, up to a constant, by its number of blocks. It is convex in that. */
    double[] logWeights(int positions) {
        double[] weights = new double[positions + 1];
        weights[0] = Double.NEGATIVE_INFINITY;
        for (int blocks = 1; blocks <= positions; blocks++) {
            weights[blocks] = LogBeta.value(alpha + (blocks - 1), beta + (positions - blocks));
        }
        return weights;
    }
}
