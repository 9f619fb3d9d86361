package io.segfit;

import io.segfit.internal.solver.LogSolver;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Confidence intervals for a fit's change points and its length. See {@link Intervals}. Immutable. */
public final class Uncertainty {
    private final List<Interval> changePoints;
    private final @Nullable Interval length;
    private final int replicates;
    private final int blockLength;
    private final int flags;

    Uncertainty(List<Interval> changePoints, @Nullable Interval length, int replicates, int blockLength, int flags) {
        this.flags = flags;
        this.changePoints = changePoints;
        this.length = length;
        this.replicates = replicates;
        this.blockLength = blockLength;
    }

    /** Returns an interval for each change point. */
    public List<Interval> changePoints() {
        return changePoints;
    }

    /** Returns the interval for the length, if the fit has one. */
    public Optional<Interval> length() {
        return Optional.ofNullable(length);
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
        return Warning.allIn(flags);
    }

    /** From log x to x. A length is no function of the length in log x, so it gets the range that its two ends allow. */
    Uncertainty exponential(double[] x) {
        List<Interval> places = changePoints.stream()
                .map(range -> new Interval(
                        LogSolver.exponential(range.lower(), x, 0, x.length),
                        LogSolver.exponential(range.upper(), x, 0, x.length)))
                .toList();
        if (length == null) {
            return new Uncertainty(places, null, replicates, blockLength, flags);
        }
        Interval first = places.get(0);
        Interval last = places.get(places.size() - 1);
        Interval between = new Interval(Math.max(0, last.lower() - first.upper()), last.upper() - first.lower());
        return new Uncertainty(places, between, replicates, blockLength, flags);
    }

    @Override
    public String toString() {
        return "Uncertainty[change points " + changePoints + (length != null ? ", length " + length : "") + "]";
    }
}
