package io.segfit.internal.solver;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Of candidates that come in order, keeps the first whose log-likelihood ties with the best. */
public final class BestCandidates<T> {
    private static final double TIE_TOLERANCE = 1e-9;

    // Each beats all before it, and all tie with the last.
    private final Deque<Entry<T>> entries = new ArrayDeque<>();

    private record Entry<T>(double logLikelihood, T candidate) {}

    public void offer(double logLikelihood, Supplier<T> candidate) {
        if (entries.isEmpty() || logLikelihood > entries.getLast().logLikelihood()) {
            entries.addLast(new Entry<>(logLikelihood, candidate.get()));

            while (entries.getFirst().logLikelihood() < lowestTie()) {
                entries.removeFirst();
            }
        }
    }

    /** Log-likelihoods that are no further than this below the given one tie with it. */
    public static double tie(double logLikelihood) {
        return TIE_TOLERANCE * Math.max(1, Math.abs(logLikelihood));
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** What a candidate must reach to matter. */
    public double lowestTie() {
        return isEmpty()
                ? Double.NEGATIVE_INFINITY
                : entries.getLast().logLikelihood() - tie(entries.getLast().logLikelihood());
    }

    /** Some candidate must have been offered. */
    public T winner() {
        return entries.getFirst().candidate();
    }
}
