package io.segfit.internal.inference;

import io.segfit.internal.model.Spec;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * How much likelihood a place for a change point may lose and still lie in its interval. {@link Crossings} says so for
 * known variances, and this allows for their having been estimated.
 */
public final class Cutoffs {
    private final WorkingFit fit;
    private final double level;
    private final double understatement;
    private final boolean scaleKnown;
    private final double textbook;
    private final int[] groupPoints;

    /**
     * For each group, what turns a fitted variance into one that may be taken as known: the correction of its bias,
     * times the squared ratio of Student's quantile to the normal one. For unequal variances that is Banerjee's (1961)
     * interval.
     */
    private final double[] allowances;

    private final double[] variances;

    /**
     * Works out the allowances.
     *
     * @param understatement by how much the fit understates the variance of its estimates
     * @param scaleKnown whether the family gives the variance
     */
    public Cutoffs(WorkingFit fit, double level, double understatement, boolean scaleKnown) {
        this.fit = fit;
        this.level = level;
        this.understatement = understatement;
        this.scaleKnown = scaleKnown;
        double upper = (1 + level) / 2;
        textbook = Math.pow(NormalDistribution.of(0, 1).inverseCumulativeProbability(upper), 2);
        Spec spec = fit.spec();
        groupPoints = new int[spec.groups()];
        double[] terms = new double[spec.groups()];
        for (int s = 0; s < spec.segments(); s++) {
            groupPoints[spec.group(s)] += fit.size(s);
            terms[spec.group(s)] += spec.degrees()[s] + 1;
        }
        double perTerm = (double) spec.curveParameters()
                / (IntStream.of(spec.degrees()).sum() + spec.segments());
        allowances = new double[spec.groups()];
        for (int g = 0; g < allowances.length; g++) {
            double freedom = Math.max(groupPoints[g] - perTerm * terms[g], 1);
            allowances[g] = scaleKnown
                    ? 1
                    : Math.pow(TDistribution.of(freedom).inverseCumulativeProbability(upper), 2)
                            / textbook
                            * (spec.extensions().hasCounts() ? 1 : groupPoints[g] / freedom);
        }
        variances = IntStream.range(0, spec.segments())
                .mapToDouble(s -> fit.variances()[s] * understatement * allowances[spec.group(s)])
                .toArray();
    }

    /** Whether any point is left over to tell the variance. If not, nothing can be ruled out. */
    public boolean exist() {
        return scaleKnown || fit.sample().size() > fit.spec().curveParameters();
    }

    /** For a change point, in twice the log-likelihood at known variances. */
    public double atKnownVariances(int changePoint) {
        return new EvidencePath(fit, changePoint, variances).cutoff(level, textbook);
    }

    /** For a change point, in twice the profile log-likelihood, where a group of n points has n log(RSS). */
    public double ofProfile(int changePoint) {
        if (!exist()) {
            return Double.POSITIVE_INFINITY;
        }
        double known = atKnownVariances(changePoint);
        double cutoff = 0;
        for (int s = changePoint; s <= changePoint + 1; s++) {
            int group = fit.spec().group(s);
            double inSquares = known * allowances[group];
            int n = groupPoints[group];
            cutoff = Math.max(cutoff, fit.spec().extensions().hasCounts() ? inSquares : n * Math.log1p(inSquares / n));
        }
        return understatement * cutoff;
    }

    /** The places and pieces that a joined change point's cut-off admits. */
    public KnotRegion region(int changePoint) {
        Spec spec = fit.spec();
        double allowance = Math.sqrt(allowances[spec.group(changePoint)] * allowances[spec.group(changePoint + 1)]);
        return new KnotRegion(
                fit,
                changePoint,
                new SegmentPair(fit, changePoint, variances, true),
                Math.log(variances[changePoint] / variances[changePoint + 1]) / allowance,
                atKnownVariances(changePoint));
    }
}
