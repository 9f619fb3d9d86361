package io.segfit.internal.solver;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.linear.Factor;
import java.util.Arrays;

/**
 * A fit at given breaks whose variance groups are weighted by their own variances.
 *
 * @param <S> the best pieces and change points for some variances
 */
public abstract class VarianceGroups<S extends VarianceGroups.Solved> {
    public static final double TOLERANCE = 1e-9;

    private static final int MOST_ROUNDS = 2000;

    public interface Solved {
        /** For each variance group. */
        double[] rss();
    }

    /** A solution at which the variances stopped, or were stopped. */
    record FixedPoint<S>(S fit, boolean converged) {}

    protected final SortedCurve sample;

    /** Of each variance group. */
    protected final int[] counts;

    /** Each group's sum of squares about its segments' own fits, which no fit here goes below. */
    protected final double[] least;

    protected VarianceGroups(SortedCurve sample, int[] counts, double[] least) {
        this.sample = sample;
        this.counts = counts;
        this.least = least;
    }

    protected VarianceGroups(SortedCurve sample, int[] groups, Factor[] segments) {
        this.sample = sample;
        counts = new int[Arrays.stream(groups).max().orElseThrow() + 1];
        least = new double[counts.length];
        for (int s = 0; s < segments.length; s++) {
            counts[groups[s]] += segments[s].count();
            least[groups[s]] += segments[s].rss();
        }
    }

    protected abstract S solve(double[] variances);

    public final double[] variances(double[] rss) {
        double[] variances = new double[rss.length];
        Arrays.setAll(variances, g -> sample.variance(counts[g], rss[g]));
        return variances;
    }

    public final double logLikelihood(double[] rss) {
        double sum = sample.weightTerm();
        for (int g = 0; g < rss.length; g++) {
            sum += sample.logLikelihood(counts[g], rss[g]);
        }
        return sum;
    }

    /** Alternates beta = W^-1 r and the variances, from those that go with the given sums of squares. */
    final FixedPoint<S> iterate(double[] rss) {
        double[] variances = variances(rss);
        for (int round = 1; ; round++) {
            S fit = solve(variances);
            double[] next = variances(fit.rss());
            boolean moved = false;
            for (int g = 0; g < next.length; g++) {
                moved |= next.length > 1 && Math.abs(next[g] - variances[g]) >= TOLERANCE * variances[g];
            }
            if (!moved || round == MOST_ROUNDS) {
                return new FixedPoint<>(fit, !moved);
            }
            variances = next;
        }
    }
}
