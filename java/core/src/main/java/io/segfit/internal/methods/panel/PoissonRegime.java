package io.segfit.internal.methods.panel;

import org.apache.commons.numbers.gamma.LogGamma;

/** Counts at a rate for each unit of exposure, which is the companion. */
public final class PoissonRegime extends RegimeDistribution {
    public static final RegimeDistribution FAMILY = new PoissonRegime(1);

    private final double rate;
    private final double logRate;

    private PoissonRegime(double rate) {
        this.rate = rate;
        logRate = Math.log(rate);
    }

    @Override
    public double mean() {
        return rate;
    }

    @Override
    public double variance() {
        return rate;
    }

    @Override
    public boolean isAtFloor() {
        return false;
    }

    @Override
    RegimeDistribution suitedTo(double[] values) {
        return this;
    }

    @Override
    double companion(double y, double exposure) {
        return exposure;
    }

    @Override
    double logBase(double y, double exposure) {
        return y * Math.log(exposure) - LogGamma.value(y + 1);
    }

    @Override
    double logKernel(double y, double exposure) {
        // A rate of 0 gives a count of 0 for certain, where the product would be NaN.
        return (rate == 0 && y == 0 ? 0 : y * logRate) - rate * exposure;
    }

    @Override
    double misfit(double y, double exposure) {
        double expected = rate * exposure;
        return y == expected ? 0 : (y - expected) * (y - expected) / expected;
    }

    @Override
    RegimeDistribution estimate(Sums sums) {
        return new PoissonRegime(sums.mean() / sums.meanCompanion());
    }
}
