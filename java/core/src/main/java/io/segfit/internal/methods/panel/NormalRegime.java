package io.segfit.internal.methods.panel;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;

/** Gaussian values, with the variance floor of a fit. It needs no companion. */
public final class NormalRegime extends RegimeDistribution {
    public static final RegimeDistribution FAMILY = new NormalRegime(0, 1, 0);

    private final double mean;
    private final double variance;
    private final double floor;
    private final double logHeight;
    private final double curvature;

    private NormalRegime(double mean, double variance, double floor) {
        this.mean = mean;
        this.variance = Math.max(variance, floor);
        this.floor = floor;
        logHeight = -Math.log(this.variance) / 2;
        curvature = 0.5 / this.variance;
    }

    /** Positive even if the values are all equal and not round. */
    static double floor(double[] values) {
        SortedCurve sample =
                new SortedCurve(new CurveView().show(new double[values.length], values, 0, values.length), Spec.DETECT);
        double rounding = Math.ulp(sample.meanY());
        return Math.max(sample.floor(), Math.max(rounding * rounding, Double.MIN_NORMAL));
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double variance() {
        return variance;
    }

    @Override
    public boolean isAtFloor() {
        return variance <= floor;
    }

    @Override
    RegimeDistribution suitedTo(double[] values) {
        return new NormalRegime(SortedCurve.mean(values), 0, floor(values));
    }

    @Override
    double companion(double y, double exposure) {
        return 0;
    }

    @Override
    double logBase(double y, double companion) {
        return -Math.log(2 * Math.PI) / 2;
    }

    @Override
    double logKernel(double y, double companion) {
        return logHeight - curvature * (y - mean) * (y - mean);
    }

    @Override
    Sums newSums() {
        return new Sums(mean);
    }

    @Override
    RegimeDistribution estimate(Sums sums) {
        return new NormalRegime(sums.mean(), sums.variance(), floor);
    }
}
