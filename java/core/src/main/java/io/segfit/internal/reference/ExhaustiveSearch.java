package io.segfit.internal.reference;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.BestCandidates;
import io.segfit.internal.solver.Estimate;
import io.segfit.internal.solver.JavaSolver.Observer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Fits every admissible vector of breaks, in lexicographic order. */
final class ExhaustiveSearch {
    /** In units of the floor's deviation, and far above rounding. */
    private static final double CLEAR_GAP = 1e-6;

    private final Spec spec;
    private final Factor.Columns columns;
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

    ExhaustiveSearch(Spec spec, SortedCurve sample, Deadline deadline, Observer observer) {
        this.sample = sample;
        this.observer = observer;
        this.spec = spec;
        this.columns = Factor.Columns.of(sample);
        this.admissibility = new Admissibility(spec, sample);
        this.deadline = deadline;
        n = sample.size();
        segments = new Factor[spec.segments()];
        ends = new int[spec.segments()];
        lastSegments = new Factor[n];
        Factor last = new Factor(columns, spec.degrees()[spec.segments() - 1], n - 1);
        for (int begin = n - 1; begin >= 0; begin--) {
            last.add(begin);
            lastSegments[begin] = new Factor(last);
        }
    }

    /** The first candidate that ties with the best. Some vector of breaks must be admissible. */
    Estimate run() {
        extend(0, 0);
        return best.winner().withFlags(timedOut ? FitFlags.TIMED_OUT : 0);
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
        segments[segment] = new Factor(columns, spec.degrees()[segment], begin);
        for (int end = begin + 1; end < n && !timedOut; end++) {
            segments[segment].add(end - 1);
            if (admissibility.allows(segment, begin, end)) {
                ends[segment] = end;
                extend(segment + 1, end);
            }
        }
    }

    /**
     * By Hudson's argument, a change point that may lie anywhere is either on its segment's last point, or
     * where the neighbours cross when they are fitted without that join.
     */
    private void judge() {
        int everyJoin = spec.continuous() ? (int) ((1L << (spec.segments() - 1)) - 1) : 0;
        for (int loose = 0; loose <= (spec.joins() == Spec.Joins.ANYWHERE ? everyJoin : 0); loose++) {
            Chirls fit = new Chirls(spec, columns, segments, everyJoin & ~loose);
            double[] changePoints = changePoints(fit, loose);
            if (Arrays.stream(changePoints).noneMatch(Double::isNaN)) {
                observer.see(ends, fit.logLikelihood());
                best.offer(fit.logLikelihood(), () -> estimate(fit, changePoints));
            }
        }
        deadline.checkRunning();
        timedOut = deadline.isOutOfTime();
    }

    /** With the curve's end as the last. NaN for lines that do not cross clearly between their two points. */
    private double[] changePoints(Chirls fit, int loose) {
        double[] key = sample.key();
        double[] changePoints = new double[ends.length];
        for (int s = 0; s < ends.length; s++) {
            changePoints[s] = key[ends[s] - 1];
            if ((loose >> s & 1) != 0) {
                double next = key[ends[s]];
                double before = fit.gap(s, changePoints[s]);
                double after = fit.gap(s, next);
                double clear = CLEAR_GAP * Math.sqrt(sample.floor() / SortedCurve.mean(sample.weights()));
                boolean crosses = before * after < 0 && Math.min(Math.abs(before), Math.abs(after)) > clear;
                double crossing = changePoints[s] + (next - changePoints[s]) * before / (before - after);
                changePoints[s] = crosses ? Math.min(crossing, Math.nextDown(next)) : Double.NaN;
            }
        }
        return changePoints;
    }

    private Estimate estimate(Chirls fit, double[] changePoints) {
        List<Estimate.Segment> pieces = new ArrayList<>();
        for (int s = 0; s < ends.length; s++) {
            double origin =
                    s == 0 ? sample.x()[0] : sample.isSortedByX() ? changePoints[s - 1] : sample.x()[ends[s - 1]];
            pieces.add(new Estimate.Segment(
                    ends[s], changePoints[s], fit.variance(s), origin, fit.coefficients(s, origin)));
        }
        double[] covariates = IntStream.range(0, spec.covariates())
                .mapToDouble(fit::covariateCoefficient)
                .toArray();
        return new Estimate(pieces, fit.logLikelihood(), fit.flags(), covariates);
    }
}
