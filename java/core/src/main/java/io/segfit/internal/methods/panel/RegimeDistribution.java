package io.segfit.internal.methods.panel;

/** The distribution of the cells on one side of a change. A cell is a value and a companion that the distribution chooses. */
public abstract class RegimeDistribution {
    RegimeDistribution() {}

    public abstract double mean();

    public abstract double variance();

    /** Whether the variance was raised to the rounding of the values. */
    public abstract boolean isAtFloor();

    /** The distribution of the same family, as a first guess for these values. */
    abstract RegimeDistribution suitedTo(double[] values);

    abstract double companion(double y, double exposure);

    /** The part of the log density that has no parameter in it. */
    abstract double logBase(double y, double companion);

    /** The rest of the log density. */
    abstract double logKernel(double y, double companion);

    /** The squared Pearson residual. */
    double misfit(double y, double companion) {
        return (y - mean()) * (y - mean()) / variance();
    }

    /** Values that are never negative lose nothing by being summed about zero. */
    Sums newSums() {
        return new Sums(0);
    }

    /** The maximum-likelihood distribution, from sums that are not empty. */
    abstract RegimeDistribution estimate(Sums sums);

    final RegimeDistribution update(Sums sums) {
        return sums.isEmpty() ? this : estimate(sums);
    }
}
