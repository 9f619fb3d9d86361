package io.segfit.internal.reference;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.reference.LinePairs.Pair;
import io.segfit.internal.solver.Estimate;
import io.segfit.internal.solver.Estimate.Segment;
import io.segfit.internal.solver.PosteriorMargins;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;

/** Section 4 of Ganocy and Sun: the posterior of the pair of breaks, and the MMP method. */
final class Bayesian {
    private static final int MOST_ROUNDS = 200;

    private final Spec spec;
    private final SortedCurve sample;
    private final Deadline deadline;
    private final LinePairs pairs;

    Bayesian(Spec spec, SortedCurve sample, Deadline deadline) {
        this.spec = spec;
        this.sample = sample;
        this.deadline = deadline;
        pairs = new LinePairs(spec, sample, deadline);
    }

    /** The free fit at the mode, with the margins. */
    Estimate posterior() {
        Pair mode = pairs.best(this::logMass);
        double peak = logMass(mode);
        PosteriorMargins laws = new PosteriorMargins(sample.x());
        pairs.forEach(pair -> laws.add(pair.j(), pair.k(), Math.exp(logMass(pair) - peak)));
        return fitAt(mode).withLaws(laws);
    }

    Estimate mmp() {
        Pair pair = pairs.best(p -> sample.logLikelihood(p.outerSize(), p.outerRss())
                + sample.logLikelihood(p.middleSize(), p.middleRss()));
        double pooled = sample.variance(sample.size(), pair.outerRss() + pair.middleRss());
        for (int round = 0; ; round++) {
            double outer = variance(0, pair.outerSize(), pair.outerRss(), pooled);
            double middle = variance(1, pair.middleSize(), pair.middleRss(), pooled);
            Pair next = pairs.best(p -> logLikelihood(p, outer, middle));
            boolean stays = next.j() == pair.j() && next.k() == pair.k();
            if (stays || round == MOST_ROUNDS) {
                return withVariances(pair, outer, middle, stays);
            }
            pair = next;
        }
    }

    /** Proposition 4.1. */
    private double logMass(Pair pair) {
        double m1 = (pair.outerSize() - 4) / 2.0;
        double m2 = (pair.middleSize() - 2) / 2.0;
        return LogGamma.value(m1)
                - m1 * Math.log(Math.max(pair.outerRss(), pair.outerSize() * sample.floor()))
                + LogGamma.value(m2)
                - m2 * Math.log(Math.max(pair.middleRss(), pair.middleSize() * sample.floor()))
                - pair.logDeterminant() / 2;
    }

    /** The reciprocal of the precision's posterior mode. The default prior has its mode at the pooled variance. */
    private double variance(int group, int size, double rss, double pooled) {
        double shape = spec.priors().get(group).shape();
        double given = spec.priors().get(group).rate();
        double rate = given > 0 ? given : Math.max(shape - 1, 1) * pooled;
        return Math.max((rate + rss / 2) / (size / 2.0 + shape - 1), sample.floor());
    }

    private double logLikelihood(Pair pair, double outer, double middle) {
        return sample.weightTerm()
                - (pair.outerSize() * Math.log(2 * Math.PI * outer)
                                + pair.outerRss() / outer
                                + pair.middleSize() * Math.log(2 * Math.PI * middle)
                                + pair.middleRss() / middle)
                        / 2;
    }

    private Estimate withVariances(Pair pair, double outer, double middle, boolean converged) {
        List<Segment> fitted = fitAt(pair).segments();
        List<Segment> segments = IntStream.range(0, 3)
                .mapToObj(s -> fitted.get(s).withVariance(s == 1 ? middle : outer))
                .toList();
        int flags = FitFlags.NOT_PROVEN
                | (converged ? 0 : FitFlags.NOT_CONVERGED)
                | (Math.min(outer, middle) <= sample.floor() ? FitFlags.AT_FLOOR : 0);
        return new Estimate(segments, logLikelihood(pair, outer, middle), flags, new double[0]);
    }

    private Estimate fitAt(Pair pair) {
        return ExhaustiveSearch.at(spec, sample, deadline, pair.j(), pair.k());
    }
}
