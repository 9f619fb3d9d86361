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
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private final WorkingFit fit;
    private final double level;
    private final double understatement;
    private final boolean scaleKnown;

    public Cutoffs(WorkingFit fit, double level) {
        this.fit = fit;
        this.level = level;
        understatement = fit.understatement();
        scaleKnown = fit.fit().knowsScale();
    }

    /** Whether any point is left over to tell the variance. If not, nothing can be ruled out. */
    public boolean exist() {
        return scaleKnown || fit.sample().size() > fit.spec().curveParameters();
    }

    /** For a change point, in twice the log-likelihood at known variances. */
    public double atKnownVariances(int changePoint) {
        double[] variances = IntStream.range(0, fit.spec().segments())
                .mapToDouble(s -> fit.variances()[s] * understatement * bias(s))
                .toArray();
        double textbook = Math.pow(NORMAL.inverseSurvivalProbability((1 - level) / 2), 2);
        return new EvidencePath(fit, changePoint, variances).cutoff(level, textbook);
    }

    /**
     * For a change point, in twice the profile log-likelihood. Student's t is given the tail that the normal distribution
     * has at the cut-off. Between two variances the less certain one counts, as in Hsu's (1938) test of two means.
     */
    public double ofProfile(int changePoint) {
        if (!exist()) {
            return Double.POSITIVE_INFINITY;
        }
        double known = atKnownVariances(changePoint);
        if (scaleKnown) {
            return known;
        }
        int segment = freedom(changePoint) <= freedom(changePoint + 1) ? changePoint : changePoint + 1;
        double t = TDistribution.of(freedom(segment))
                .inverseSurvivalProbability(NORMAL.survivalProbability(Math.sqrt(known)));
        int n = fit.groupSize(segment);
        return understatement * (fit.spec().noise().hasCounts() ? t * t : n * Math.log1p(t * t / freedom(segment)));
    }

    /** The places and pieces that a joined change point's cut-off admits. */
    public KnotRegion region(int changePoint) {
        return new KnotRegion(fit, changePoint, ofProfile(changePoint));
    }

    /** What a segment's fitted variance must be multiplied by to be unbiased. */
    private double bias(int segment) {
        return fit.spec().noise().hasCounts() ? 1 : fit.groupSize(segment) / freedom(segment);
    }

    /** Of a segment's variance. The groups share the curve's parameters as they share its terms. */
    private double freedom(int segment) {
        Spec spec = fit.spec();
        double own = 0;
        double all = 0;
        for (int s = 0; s < spec.segments(); s++) {
            all += spec.degrees()[s] + 1;
            own += spec.group(s) == spec.group(segment) ? spec.degrees()[s] + 1 : 0;
        }
        return Math.max(fit.groupSize(segment) - spec.curveParameters() * own / all, 1);
    }
}
