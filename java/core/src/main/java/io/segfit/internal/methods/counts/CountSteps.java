package io.segfit.internal.methods.counts;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Likelihood;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The best steps in counts, by dynamic programming. A step's best mean is its count over its size, so its deviance
 * comes from two running sums, and there is no variance to estimate.
 */
public final class CountSteps {
    /** Stands for the logit or the log rate of a step with no events, or with nothing else. */
    private static final double RUN_OFF = 40;

    private final Likelihood family;
    private final SortedCurve sample;
    private final Admissibility admissibility;
    private final Deadline deadline;
    private final int n;
    private final double[] counts;
    private final double[] sizes;
    private boolean timedOut;

    /** The spec's two segments stand for any number. */
    public CountSteps(Spec pair, SortedCurve sample, Deadline deadline) {
        family = pair.extensions().family();
        this.sample = sample;
        this.deadline = deadline;
        admissibility = new Admissibility(pair, sample);
        n = sample.size();
        counts = new double[n + 1];
        sizes = new double[n + 1];
        for (int i = 0; i < n; i++) {
            counts[i + 1] = counts[i] + sample.y()[i];
            sizes[i + 1] = sizes[i] + sample.weights()[i];
        }
    }

    /** The best breaks for each number of changes from 1 up to the most, for as long as there is room. */
    public List<int[]> forEachNumber(int most) {
        double[][] least = new double[n + 1][most + 1];
        int[][] before = new int[n + 1][most + 1];
        Arrays.stream(least).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
        for (int end = 1; end <= n; end = next(end)) {
            for (int begin = 0; begin < end; begin++) {
                if (admissibility.allows(0, begin, end)) {
                    offer(least, before, begin, end);
                }
            }
        }
        List<int[]> found = new ArrayList<>();
        for (int changes = 1; changes <= most && least[n][changes] < Double.POSITIVE_INFINITY; changes++) {
            int[] breaks = new int[changes];
            for (int c = changes, end = n; c > 0; c--) {
                end = breaks[c - 1] = before[end][c];
            }
            found.add(breaks);
        }
        return found;
    }

    private void offer(double[][] least, int[][] before, int begin, int end) {
        double cost = cost(begin, end);
        if (begin == 0) {
            least[end][0] = cost;
        }
        for (int changes = 1; begin > 0 && changes < least[end].length; changes++) {
            if (least[begin][changes - 1] + cost < least[end][changes]) {
                least[end][changes] = least[begin][changes - 1] + cost;
                before[end][changes] = begin;
            }
        }
    }

    /**
     * The breaks with the least deviance plus a price for each. A start that has fallen behind another is dropped once
     * that other may itself begin a step (Killick, Fearnhead and Eckley, 2012).
     */
    public int[] forAnyNumber(double price) {
        double[] least = new double[n + 1];
        int[] before = new int[n + 1];
        int[] beatenBy = new int[n + 1];
        int[] starts = new int[n + 1];
        double[] totals = new double[n + 1];
        int alive = 1;
        for (int end = 1; end <= n; end = next(end)) {
            least[end] = Double.POSITIVE_INFINITY;
            for (int i = 0; i < alive; i++) {
                totals[i] = least[starts[i]] + cost(starts[i], end);
                if (totals[i] + price < least[end] && admissibility.allows(0, starts[i], end)) {
                    least[end] = totals[i] + price;
                    before[end] = starts[i];
                }
            }
            int kept = 0;
            for (int i = 0; i < alive; i++) {
                int start = starts[i];
                beatenBy[start] = beatenBy[start] == 0 && totals[i] > least[end] ? end : beatenBy[start];
                if (beatenBy[start] == 0 || !admissibility.allows(0, beatenBy[start], end)) {
                    starts[kept++] = start;
                }
            }
            alive = kept;
            if (least[end] < Double.POSITIVE_INFINITY) {
                starts[alive++] = end;
            }
        }
        return IntStream.iterate(before[n], at -> at > 0, at -> before[at])
                .sorted()
                .toArray();
    }

    /** The fit at some breaks. It knows nothing of whether they are the best. */
    public Estimate at(int... breaks) {
        List<Estimate.Segment> pieces = new ArrayList<>();
        double logLikelihood = 0;
        double pearson = 0;
        int flags = timedOut ? FitFlags.TIMED_OUT : 0;
        for (int s = 0, begin = 0; s <= breaks.length; s++) {
            int end = s < breaks.length ? breaks[s] : n;
            double level = family.link(Arrays.stream(sample.y(), begin, end).sum()
                    / Arrays.stream(sample.weights(), begin, end).sum());
            if (Double.isInfinite(level)) {
                flags |= FitFlags.SEPARATION;
                level = Math.copySign(RUN_OFF, level) - (level < 0 ? Math.log(sizes[end] - sizes[begin]) : 0);
            }
            for (int i = begin; i < end; i++) {
                logLikelihood += family.logLikelihood(sample.y()[i], sample.weights()[i], level);
                pearson += Math.pow(family.pearson(sample.y()[i], sample.weights()[i], level), 2);
            }
            double origin = sample.x()[sample.isSortedByX() ? Math.max(begin - 1, 0) : begin];
            pieces.add(new Estimate.Segment(end, sample.key()[end - 1], 1, origin, new double[] {level}));
            begin = end;
        }
        return new Estimate(pieces, logLikelihood, flags, new double[] {pearson});
    }

    /** The next end to try, which is the last if time has run out: the rest of the curve then gets no change. */
    private int next(int end) {
        deadline.checkRunning();
        timedOut |= end < n - 1 && deadline.isOutOfTime();
        return timedOut && end < n ? n : end + 1;
    }

    /** The deviance, less what is the same for all partitions. */
    private double cost(int begin, int end) {
        double count = counts[end] - counts[begin];
        double size = sizes[end] - sizes[begin];
        return -2 * (entropy(count, size) + (family == Likelihood.BINOMIAL ? entropy(size - count, size) : 0));
    }

    private static double entropy(double part, double whole) {
        return part > 0 ? part * Math.log(part / whole) : 0;
    }
}
