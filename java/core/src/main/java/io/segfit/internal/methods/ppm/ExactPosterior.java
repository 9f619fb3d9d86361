package io.segfit.internal.methods.ppm;

import io.segfit.internal.concurrent.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;

/** The posterior without sampling: a partition's prior depends only on its number of blocks, so sum by that. */
public final class ExactPosterior {
    /** The most posterior mass that the numbers of blocks never reached may hold together. */
    private static final double LOG_TAIL = Math.log(1e-16);
    /** There are at most 1e8 states, so those below this hold less than 1e-16 together. */
    private static final double IDLE_STATE = 1e-24;

    private final Blocks blocks;
    private final int n;
    private final double[][] marginals;
    private final double[] priors;
    // By number of blocks and by prefix: the log of the sum, and of the largest, of the products of marginals.
    private final List<double[]> sums = new ArrayList<>();
    private final List<double[]> maxima = new ArrayList<>();

    private ExactPosterior(Blocks blocks, PartitionPrior prior) {
        this.blocks = blocks;
        n = blocks.positions();
        marginals = blocks.logMarginals();
        priors = prior.logWeights(n);
    }

    public static PartitionSummary of(Blocks blocks, PartitionPrior prior, Deadline deadline, DoubleConsumer progress) {
        return new ExactPosterior(blocks, prior).infer(deadline, progress);
    }

    private PartitionSummary infer(Deadline deadline, DoubleConsumer progress) {
        boolean isWhole = addBlocksWhileTheyMatter(deadline, progress);
        double evidence = LogSums.dot(priors, ofWholeCurve(sums), 1, sums.size());
        double[] counts = new double[sums.size() - 1];
        Arrays.setAll(counts, b -> Math.exp(priors[b + 1] + sums.get(b + 1)[n] - evidence));
        int count = argMax(priors, ofWholeCurve(maxima), maxima.size());
        double probability = Math.exp(priors[count] + maxima.get(count)[n] - evidence);
        return new PartitionSummary(mode(count), Math.min(1, probability), counts, estimates(counts), !isWhole);
    }

    /** Returns false if time ran out first. */
    private boolean addBlocksWhileTheyMatter(Deadline deadline, DoubleConsumer progress) {
        BlockSums step = new BlockSums(blocks, marginals);
        double[] empty = new double[n + 1];
        Arrays.fill(empty, 1, n + 1, Double.NEGATIVE_INFINITY);
        sums.add(empty);
        maxima.add(empty);
        double evidence = Double.NEGATIVE_INFINITY;
        double mode = Double.NEGATIVE_INFINITY;
        for (int count = 1; count <= n; count++) {
            // The sums, the maxima and later the states. How many more counts will matter is not known.
            blocks.reserve(3.0 * Double.BYTES * n);
            progress.accept(0.2 + 0.6 * count / (count + 20));
            sums.add(step.extend(sums.get(count - 1), count - 1));
            maxima.add(extendMaxima(count - 1));
            evidence = Math.max(evidence, priors[count] + sums.get(count)[n]);
            mode = Math.max(mode, priors[count] + maxima.get(count)[n]);
            // The log prior is convex in the count, so over the counts still to come it is largest at an end.
            double tail = step.beyond(sums.get(count)) + Math.max(priors[Math.min(count + 1, n)], priors[n]);
            if (tail < Math.min(evidence + LOG_TAIL, mode)) {
                return true;
            }
            if (count < n && deadline.isOutOfTime()) {
                return false;
            }
        }
        return true;
    }

    private double[] extendMaxima(int count) {
        double[] last = maxima.get(count);
        double[] next = new double[n + 1];
        next[0] = Double.NEGATIVE_INFINITY;
        blocks.forEachEnd(end -> next[end] = LogSums.max(last, marginals[end], count, end));
        return next;
    }

    private int[] mode(int count) {
        int[] ends = new int[count - 1];
        int end = n;
        for (int b = count - 1; b > 0; b--) {
            end = argMax(maxima.get(b), marginals[end], end);
            ends[b - 1] = end;
        }
        return ends;
    }

    /** Passes the probability that block b ends at j back to where that block may begin. */
    private ProductEstimates estimates(double[] counts) {
        ProductEstimates estimates = new ProductEstimates(blocks);
        double[][] states = new double[counts.length + 1][n + 1];
        double[] relevances = new double[n];
        for (int end = n; end > 0; end--) {
            Arrays.fill(relevances, 0);
            for (int b = 1; b <= counts.length; b++) {
                double mass = end == n ? counts[b - 1] : states[b][end];
                if (mass > IDLE_STATE) {
                    passBack(b, end, mass, states[b - 1], relevances);
                }
            }
            estimates.add(end, relevances);
        }
        return estimates;
    }

    private void passBack(int count, int end, double mass, double[] earlier, double[] relevances) {
        double[] before = sums.get(count - 1);
        double[] column = marginals[end];
        double scale = Math.log(mass) - sums.get(count)[end];
        // Below this, all the flows of all the states come to less than 1e-16.
        double least = LOG_TAIL - Math.log((double) sums.size() * n * n);
        for (int begin = count - 1; begin < end; begin++) {
            double log = before[begin] + column[begin] + scale;
            if (log > least) {
                double flow = Math.exp(log);
                earlier[begin] += flow;
                relevances[begin] += flow;
            }
        }
    }

    private double[] ofWholeCurve(List<double[]> byCount) {
        return byCount.stream().mapToDouble(prefixes -> prefixes[n]).toArray();
    }

    private static int argMax(double[] a, double[] b, int length) {
        int best = 0;
        for (int i = 1; i < length; i++) {
            best = a[i] + b[i] > a[best] + b[best] ? i : best;
        }
        return best;
    }
}
