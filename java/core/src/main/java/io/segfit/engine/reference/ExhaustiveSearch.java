package io.segfit.engine.reference;

import io.segfit.engine.Admissibility;
import io.segfit.engine.Sample;
import io.segfit.engine.Spec;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.BooleanSupplier;

/** Fits every admissible vector of breaks, in lexicographic order. */
final class ExhaustiveSearch {
    private static final double TIE_TOLERANCE = 1e-9;

    private final Spec spec;
    private final Factor.Columns columns;
    private final Admissibility admissibility;
    private final BooleanSupplier outOfTime;
    private final int n;
    private final double weightTerm;
    private final Factor[] lastSegments;
    private final Factor[] segments;
    private final int[] ends;
    // Each beats all before it, and all tie with the last: the first is the winner so far.
    private final Deque<Candidate> leaders = new ArrayDeque<>();
    private boolean timedOut;

    record Candidate(int[] ends, Chirls fit, double logLikelihood) {}

    ExhaustiveSearch(Spec spec, Sample sample, BooleanSupplier outOfTime) {
        this.spec = spec;
        this.columns = Factor.Columns.of(sample);
        this.admissibility = new Admissibility(spec, sample);
        this.outOfTime = outOfTime;
        n = sample.size();
        weightTerm = Arrays.stream(sample.weights()).map(Math::log).sum() / 2;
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
    Candidate run() {
        extend(0, 0);
        return leaders.getFirst();
    }

    boolean timedOut() {
        return timedOut;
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

    private void judge() {
        int everyJoin = (1 << (spec.segments() - 1)) - 1;
        offer(new Chirls(spec, columns, segments, spec.continuous() ? everyJoin : 0));
        timedOut = outOfTime.getAsBoolean();
    }

    private void offer(Chirls fit) {
        double logLikelihood = fit.logLikelihood() + weightTerm;
        if (leaders.isEmpty() || logLikelihood > leaders.getLast().logLikelihood()) {
            leaders.addLast(new Candidate(ends.clone(), fit, logLikelihood));
            double lowestTie = logLikelihood - TIE_TOLERANCE * Math.max(1, Math.abs(logLikelihood));
            while (leaders.getFirst().logLikelihood() < lowestTie) {
                leaders.removeFirst();
            }
        }
    }
}
