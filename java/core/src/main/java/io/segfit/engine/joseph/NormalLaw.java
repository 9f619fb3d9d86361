package io.segfit.engine.joseph;

import io.segfit.engine.Sample;
import io.segfit.engine.Series;
import io.segfit.engine.Spec;

/** Gaussian values, with the variance floor of a fit. It needs no companion. */
public final class NormalLaw extends Law {
    public static final Law FAMILY = new NormalLaw(0, 1, 0);

    private final double mean;
    private final double variance;
    private final double floor;
    private final double logHeight;
    private final double curvature;

    private NormalLaw(double mean, double variance, double floor) {
        this.mean = mean;
        this.variance = Math.max(variance, floor);
        this.floor = floor;
        logHeight = -Math.log(this.variance) / 2;
        curvature = 0.5 / this.variance;
    }

    /** Positive even if the values are all equal and not round. */
    static double floor(double[] values) {
        Sample sample = new Sample(new Series().show(new double[values.length], values, 0, values.length), Spec.DETECT);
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
    Law suitedTo(double[] values) {
        return new NormalLaw(Sample.mean(values), 0, floor(values));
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
    Law estimate(Sums sums) {
        return new NormalLaw(sums.mean(), sums.variance(), floor);
    }
}
