package io.segfit;

import io.segfit.internal.inference.Spans;
import io.segfit.internal.solver.LogSolver;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Confidence intervals for a fit's change points and its length. See {@link Intervals}. Immutable. */
public final class Uncertainty {
    private final Spans spans;
    private final int replicates;
    private final int blockLength;

    Uncertainty(Spans spans, int replicates, int blockLength) {
        this.spans = spans;
        this.replicates = replicates;
        this.blockLength = blockLength;
    }

    /** Returns an interval for each change point. */
    public List<Interval> changePoints() {
        return spans.changePoints();
    }

    /** Returns the interval for the length, if the fit has one. */
    public Optional<Interval> length() {
        return Optional.ofNullable(spans.length());
    }

    /** Returns how many bootstrap replicates could be fitted; 0 for profile intervals. */
    public int replicates() {
        return replicates;
    }

    /** Returns how many neighbouring residuals were resampled together; 0 for profile intervals. */
    public int blockLength() {
        return blockLength;
    }

    /**
     * Returns {@link Warning#INTERVAL_UNBOUNDED} if the curve cannot support these intervals.
     *
     * @since 0.2
     */
    public Set<Warning> warnings() {
        return Warning.allIn(spans.flags());
    }

    /** From log x to x. A length is no function of the length in log x, so it gets the range that its two ends allow. */
    Uncertainty exponential(double[] x) {
        if (changePoints().isEmpty()) {
            return this;
        }
        List<Interval> places = changePoints().stream()
                .map(range -> new Interval(
                        LogSolver.exponential(range.lower(), x, 0, x.length),
                        LogSolver.exponential(range.upper(), x, 0, x.length)))
                .toList();

        Interval first = places.get(0);
        Interval last = places.get(places.size() - 1);
        Interval between = spans.length() == null
                ? null
                : new Interval(Math.max(0, last.lower() - first.upper()), last.upper() - first.lower());
        return new Uncertainty(new Spans(places, between, spans.flags()), replicates, blockLength);
    }

    @Override
    public String toString() {
        return "Uncertainty[change points " + changePoints()
                + length().map(range -> ", length " + range).orElse("") + "]";
    }
}
