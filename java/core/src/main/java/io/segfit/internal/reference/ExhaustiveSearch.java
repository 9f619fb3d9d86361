package io.segfit.internal.reference;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.linear.Factor;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.reference.Chirls.Gap;
import io.segfit.internal.reference.Chirls.Solution;
import io.segfit.internal.solver.BestCandidates;
import io.segfit.internal.solver.Estimate;
import io.segfit.internal.solver.JavaSolver.Observer;
import io.segfit.internal.solver.Result;
import io.segfit.internal.solver.VarianceSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Fits every admissible vector of breaks, in lexicographic order. */
final class ExhaustiveSearch {

    private final Spec spec;
    private final Factor.Units units;
    private final Admissibility admissibility;
    private final Deadline deadline;
    private final int n;
    private final SortedCurve sample;
    private final Observer observer;
    private final Factor[] lastSegments;
    private final Factor[] segments;
    private final int[] ends;
    private final BestCandidates<Estimate> best = new BestCandidates<>();
    private boolean timedOut;
    private boolean proved = true;

    ExhaustiveSearch(Spec spec, SortedCurve sample, Deadline deadline, Observer observer) {
        this.sample = sample;
        this.observer = observer;
        this.spec = spec;
        this.units = Factor.Units.of(sample);
        this.admissibility = new Admissibility(spec, sample);
        this.deadline = deadline;
        n = sample.size();
        segments = new Factor[spec.segments()];
        ends = new int[spec.segments()];
        lastSegments = new Factor[n];
        Factor last = new Factor(units, spec.degrees()[spec.segments() - 1], n - 1);
        for (int begin = n - 1; begin >= 0; begin--) {
            last.add(begin);
            lastSegments[begin] = new Factor(last);
        }
    }

    /** The first candidate that ties with the best.  */
    Result run() {
        extend(0, 0);
        if (best.isEmpty()) {
            return new Result.Refusal(StatusCode.NO_ADMISSIBLE_BREAKS);
        }
        return withEarlyKnots(best.winner())
                .withFlags((timedOut ? FitFlags.TIMED_OUT : 0) | (proved ? 0 : FitFlags.NOT_PROVEN));
    }

    private void extend(int segment, int begin) {
        if (segment == spec.segments() - 1) {
            if (admissibility.allows(segment, begin, n)) {
                segments[segment] = lastSegments[begin];
                ends[segment] = n;
                judge();
            }
            return;
        }
        segments[segment] = new Factor(units, spec.degrees()[segment], begin);
        for (int end = begin + 1; end < n && !timedOut; end++) {
            segments[segment].add(end - 1);
            if (admissibility.allows(segment, begin, end)) {
                ends[segment] = end;
                extend(segment + 1, end);
            }
        }
    }

    private void judge() {
        Gap[] gaps = new Gap[ends.length - 1];
        Arrays.setAll(gaps, c -> new Gap(held(c, ends[c] - 1), held(c, ends[c])));
        double wanted = observer.wanted(ends, best.lowestTie());
        if (!spec.isPlain()) {
            Estimate fit = new ReweightedFit(spec, sample, segments, ends, gaps).estimate(wanted);
            offer(fit.logLikelihood(), fit.flags(), () -> fit);
        } else {
            judge(new Chirls(spec, units, segments, gaps), wanted);
        }
        deadline.checkRunning();
        timedOut = !best.isEmpty() && deadline.isOutOfTime();
    }

    private void judge(Chirls chirls, double wanted) {
        if (chirls.isPossible()) {
            VarianceSearch<Solution> search = new VarianceSearch<>(chirls, wanted);
            offer(
                    chirls.logLikelihood(search.best().rss()),
                    search.flags(),
                    () -> estimate(chirls, search.best()).withFlags(search.flags()));
        }
    }

    private void offer(double logLikelihood, int flags, Supplier<Estimate> fit) {
        proved &= FitFlags.isExact(flags);
        observer.see(ends, logLikelihood);
        best.offer(logLikelihood, fit);
    }

    /** The nearest place to a point that a change point may have. */
    private double held(int changePoint, int point) {
        return spec.ranges().hold(changePoint, observer.hold(changePoint, sample.key()[point]));
    }

    private Estimate estimate(Chirls chirls, Solution fit) {
        double[] variances = chirls.variances(fit.rss());
        int flags = Arrays.stream(variances).anyMatch(v -> v <= sample.floor()) ? FitFlags.AT_FLOOR : 0;
        List<Estimate.Segment> pieces = new ArrayList<>();
        for (int s = 0; s < ends.length; s++) {
            double origin =
                    s == 0 ? sample.x()[0] : sample.isSortedByX() ? fit.changePoints()[s - 1] : sample.x()[ends[s - 1]];
            double to = ends[s] == n ? sample.key()[n - 1] : fit.changePoints()[s];
            double[] coefficients = fit.design().coefficients(fit.beta(), s, origin);
            coefficients[0] += sample.meanY();
            pieces.add(new Estimate.Segment(ends[s], to, variances[spec.group(s)], origin, coefficients));
        }
        double[] covariates = IntStream.range(0, spec.covariates())
                .mapToDouble(c -> fit.design().covariateCoefficient(fit.beta(), c))
                .toArray();
        return new Estimate(pieces, chirls.logLikelihood(fit.rss()), flags, covariates);
    }

    /**
     * Between equal variances, a knot on the point after its break is the same fit as on the point before the next break, which
     * is the usual way to say it.
     */
    private Estimate withEarlyKnots(Estimate fit) {
        int[] found = fit.segments().stream().mapToInt(Estimate.Segment::end).toArray();
        int[] breaks = Arrays.copyOf(found, found.length - 1);
        boolean moved = false;
        for (int c = breaks.length - 1; c >= 0; c--) {
            boolean repeats = fit.segments().get(c).isOnNextPoint(sample)
                    && fit.segments().get(c).variance()
                            == fit.segments().get(c + 1).variance();
            int next = breaks[c];
            while (repeats && next < n && sample.key()[next] == sample.key()[found[c]]) {
                next++;
            }
            if (next > breaks[c]
                    && admissibility.allows(c, c == 0 ? 0 : breaks[c - 1], next)
                    && admissibility.allows(c + 1, next, c + 1 < breaks.length ? breaks[c + 1] : n)) {
                breaks[c] = next;
                moved = true;
            }
        }
        return moved ? withEarlyKnots(at(spec, sample, deadline, breaks)) : fit;
    }

    /** The fit at breaks that are known to be good. */
    static Estimate at(Spec spec, SortedCurve sample, Deadline deadline, int... breaks) {
        return (Estimate) new ExhaustiveSearch(spec.withBreaks(breaks), sample, deadline, Observer.NONE).run();
    }
}
