package io.segfit.internal.methods.panel;

import io.segfit.internal.curve.SortedCurve;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;

/** Positive values with a shape and a scale. The companion is the value's logarithm. */
public final class GammaRegime extends RegimeDistribution {
    public static final RegimeDistribution FAMILY = new GammaRegime(1, 1, 1);

    /** Beyond this the terms of the log density cancel to fewer than five decimals. */
    private static final double LARGEST_SHAPE = 1e9;
    /** Below this the first guess is closer than the digamma function could bring it. */
    private static final double NARROW = 1e-4;
    /** The first guess is within 1.5%, and each step squares the error. */
    private static final int NEWTON_STEPS = 4;

    private final double mean;
    private final double shape;
    private final double largestShape;
    private final double rate;
    private final double logHeight;

    private GammaRegime(double mean, double shape, double largestShape) {
        this.mean = mean;
        this.shape = Math.min(shape, largestShape);
        this.largestShape = largestShape;
        rate = this.shape / mean;
        logHeight = this.shape * Math.log(rate) - LogGamma.value(this.shape);
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double variance() {
        return mean / rate;
    }

    @Override
    public boolean isAtFloor() {
        return shape >= largestShape;
    }

    @Override
    RegimeDistribution suitedTo(double[] values) {
        double level = SortedCurve.mean(values);
        return new GammaRegime(level, 1, Math.min(LARGEST_SHAPE, level * level / NormalRegime.floor(values)));
    }

    @Override
    double companion(double y, double exposure) {
        return Math.log(y);
    }

    @Override
    double logBase(double y, double logY) {
        return -logY;
    }

    @Override
    double logKernel(double y, double logY) {
        return logHeight + shape * logY - rate * y;
    }

    @Override
    RegimeDistribution estimate(Sums sums) {
        double gap = Math.log(sums.mean()) - sums.meanCompanion();
        return new GammaRegime(sums.mean(), gap > 0 ? shapeFor(gap) : largestShape, largestShape);
    }

    /** Solves log k - digamma(k) = gap, by Newton's method in 1 / k. */
    private static double shapeFor(double gap) {
        double k = (3 - gap + Math.sqrt((gap - 3) * (gap - 3) + 24 * gap)) / (12 * gap);
        for (int step = 0; step < NEWTON_STEPS && gap > NARROW; step++) {
            k = 1 / (1 / k + (Math.log(k) - Digamma.value(k) - gap) / (k - k * k * Trigamma.value(k)));
        }
        return k;
    }
}
