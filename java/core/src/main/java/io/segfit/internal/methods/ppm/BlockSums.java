package io.segfit.internal.methods.ppm;

import java.util.Arrays;

/**
 * Sums the products of block marginals over partitions, one more block at a time.
 *
 * <p>In logarithms every term would cost an exponential. Measured against the sum over all partitions of the same
 * prefix, the terms are plain numbers from 0 to 1, and a step is a dot product. Where that comes out so small that
 * underflow could have mattered, it is done again in logarithms.
 */
final class BlockSums {
    /** Factors below exp of this are taken as 0, so that no product is subnormal. */
    private static final double LOG_TINY = -345;
    /** What such factors could have added to a sum above this is less than 1e-25 of it. */
    private static final double TRUSTED = 1e-120;

    private final Blocks blocks;
    private final double[][] marginals;
    private final double[] prefixes;
    private final double[] suffixes;
    private final double[][] shares;

    BlockSums(Blocks blocks, double[][] marginals) {
        this.blocks = blocks;
        this.marginals = marginals;
        int n = blocks.positions();
        prefixes = new double[n + 1];
        suffixes = new double[n + 1];
        double[] row = new double[n + 1];
        for (int end = 1; end <= n; end++) {
            blocks.checkRunning();
            prefixes[end] = LogSums.dot(prefixes, marginals[end], 0, end);
            int begin = n - end;
            for (int j = begin + 1; j <= n; j++) {
                row[j] = marginals[j][begin];
            }
            suffixes[begin] = LogSums.dot(suffixes, row, begin + 1, n + 1);
        }
        shares = new double[n + 1][0];
        blocks.forEachEnd(end -> {
            double[] column = new double[end];
            for (int i = 0; i < end; i++) {
                column[i] = flushedExp(prefixes[i] + marginals[end][i] - prefixes[end]);
            }
            shares[end] = column;
        });
    }

    /** From the log sums over the partitions of each prefix into so many blocks, those for one block more. */
    double[] extend(double[] sums, int count) {
        double[] scaled = new double[sums.length];
        Arrays.setAll(scaled, i -> sums[i] - prefixes[i]);
        double scale = Arrays.stream(scaled).max().orElseThrow();
        Arrays.setAll(scaled, i -> flushedExp(scaled[i] - scale));
        double[] next = new double[sums.length];
        next[0] = Double.NEGATIVE_INFINITY;
        blocks.forEachEnd(end -> {
            double[] column = shares[end];
            double sum = 0;
            for (int i = count; i < end; i++) {
                sum += scaled[i] * column[i];
            }
            next[end] = sum > TRUSTED
                    ? Math.log(sum) + scale + prefixes[end]
                    : LogSums.dot(sums, marginals[end], count, end);
        });
        return next;
    }

    /** The log sum over the partitions of the whole curve that have more blocks than these sums. */
    double beyond(double[] sums) {
        return LogSums.dot(sums, suffixes, 0, blocks.positions());
    }

    private static double flushedExp(double log) {
        return log > LOG_TINY ? Math.exp(log) : 0;
    }
}
