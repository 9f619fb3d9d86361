package io.segfit.internal.solver;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The highest of the fixed points of CHIRLS, by Falk and Soland's branch and bound.
 *
 * <p>A group's log-likelihood is convex in its sum of squares, so over a range it lies below its chord. The best sum of
 * chords is one weighted least-squares solve, which both bounds the ranges and offers a fit.
 */
public final class VarianceSearch<S extends VarianceGroups.Solved> {
    private static final int MOST_SOLVES = 20_000;

    private final VarianceGroups<S> chirls;
    private final SortedCurve sample;
    private VarianceGroups.FixedPoint<S> best;
    private boolean proved = true;

    /** For each group's sum of squares. */
    private record Ranges(double[] low, double[] high) {}

    /** Fixed points below the log-likelihood {@code wanted} are not looked for. */
    public VarianceSearch(VarianceGroups<S> chirls, double wanted) {
        this.chirls = chirls;
        sample = chirls.sample;
        double[] least = chirls.least;
        best = chirls.iterate(least);
        double room = chirls.logLikelihood(least) - toBeat(wanted);
        double[] most = chirls.variances(least);
        Arrays.setAll(most, g -> chirls.counts[g] * most[g] * Math.exp(Math.min(2 * room / chirls.counts[g], 100)));
        Deque<Ranges> open =
                new ArrayDeque<>(least.length > 1 && room > 0 ? List.of(new Ranges(least, most)) : List.of());
        for (int solves = 0; !open.isEmpty() && proved; solves++) {
            examine(open.pop(), wanted, open);
            proved = solves < MOST_SOLVES;
        }
    }

    public S best() {
        return best.fit();
    }

    /** The search may have to give up, with dozens of groups. */
    public int flags() {
        return (proved ? 0 : FitFlags.NOT_PROVEN) | (best.converged() ? 0 : FitFlags.NOT_CONVERGED);
    }

    private double toBeat(double wanted) {
        double reached = chirls.logLikelihood(best().rss());
        return Math.max(wanted, reached + BestCandidates.tie(reached) / 4);
    }

    private void examine(Ranges ranges, double wanted, Deque<Ranges> open) {
        double[] low = ranges.low();
        double[] high = ranges.high();
        double[] variances = new double[low.length];
        Arrays.setAll(variances, g -> chordVariance(g, low[g], high[g]));
        double[] rss = chirls.solve(variances).rss();
        if (chirls.logLikelihood(rss) > toBeat(Double.NEGATIVE_INFINITY)) {
            best = chirls.iterate(rss);
        }
        double[] slack = new double[low.length];
        Arrays.setAll(slack, g -> share(g, low[g]) - (rss[g] - low[g]) / (2 * variances[g]) - share(g, rss[g]));
        double bound = chirls.logLikelihood(rss) + Arrays.stream(slack).sum();
        if (Math.min(bound, chirls.logLikelihood(low)) > toBeat(wanted)) {
            int worst = IntStream.range(0, low.length)
                    .boxed()
                    .max(Comparator.comparingDouble(g -> slack[g]))
                    .orElseThrow();
            double margin = (high[worst] - low[worst]) / 64;
            double cut = Math.min(Math.max(rss[worst], low[worst] + margin), high[worst] - margin);
            open.push(new Ranges(with(low, worst, cut), high));
            open.push(new Ranges(low, with(high, worst, cut)));
        }
    }

    /** The variance at which a fixed variance's log-likelihood has the slope of the chord. */
    private double chordVariance(int group, double low, double high) {
        double variance = (high - low) / (2 * (share(group, low) - share(group, high)));
        double smallest = sample.variance(chirls.counts[group], low);
        // Rounding can spoil the slope of a short chord, but not the slopes at its ends.
        return variance > smallest ? Math.min(variance, sample.variance(chirls.counts[group], high)) : smallest;
    }

    private double share(int group, double rss) {
        return sample.logLikelihood(chirls.counts[group], rss);
    }

    private static double[] with(double[] values, int index, double value) {
        double[] changed = values.clone();
        changed[index] = value;
        return changed;
    }
}
