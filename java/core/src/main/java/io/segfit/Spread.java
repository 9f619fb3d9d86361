package io.segfit;

import io.segfit.internal.model.Require;
import io.segfit.internal.spread.Histogram;
import io.segfit.internal.spread.Moments;
import io.segfit.internal.spread.RandomEffects;
import java.io.Serializable;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * How one figure, such as the length, varies over a batch of curves. It takes the values one at a time in about 150
 * KB at most, and parts of a batch can be merged. A figure that needs more values than it has is NaN. Not thread-safe.
 * Its serialized form carries parts between JVMs that run one version of segfit, and is not for storage.
 *
 * <pre>{@code
 * Spread lengths = new Spread();
 * fits.forEach(fit -> lengths.add(fit.length()));
 * double median = lengths.quantile(0.5);
 * }</pre>
 *
 * @since 0.2
 */
public final class Spread implements Serializable {
    private static final long serialVersionUID = 1;

    private final Histogram histogram = new Histogram();
    private final Moments all = new Moments();
    private final RandomEffects effects = new RandomEffects();
    private transient Histogram.@Nullable Sorted sorted;

    /** Starts with no values. */
    public Spread() {}

    /** Adds a value, unless it is NaN or infinite. */
    public void add(double value) {
        add(value, Double.NaN);
    }

    /** Adds a value with its standard error, which is NaN if it has none. */
    public void add(double value, double standardError) {
        if (!Double.isFinite(value)) {
            return;
        }
        sorted = null;
        histogram.add(value);
        all.add(value);
        if (Double.isFinite(standardError * standardError)) {
            effects.add(value, standardError * standardError);
        }
    }

    /** Adds all the values of another. The order of adding changes no quantile, and only the last digits of the rest. */
    public void addAll(Spread other) {
        sorted = null;
        histogram.addAll(other.histogram);
        all.addAll(other.all);
        effects.addAll(other.effects);
    }

    /** Returns the number of values. */
    public long count() {
        return all.count();
    }

    /**
     * Returns the mean, with Student's interval for the mean of all curves like these. The curves count alike, since
     * weights from their standard errors would favour whatever values are easiest to fit.
     */
    public Quantity mean(double level) {
        Require.level(level);
        double error = Math.sqrt(all.variance() / (double) count());
        double reach = count() < 2
                ? Double.NaN
                : error * TDistribution.of((double) (count() - 1)).inverseSurvivalProbability((1 - level) / 2);
        return new Quantity(all.mean(), error, new Interval(all.mean() - reach, all.mean() + reach));
    }

    /** Returns the sample standard deviation, which holds both the spread between curves and the error of fitting. */
    public double deviation() {
        return Math.sqrt(all.variance());
    }

    /** Returns the median absolute deviation, scaled so that for normal values it estimates the standard deviation. */
    public double robustDeviation() {
        return sorted().robustDeviation();
    }

    /**
     * Returns the standard deviation of the curves' true values, from those that came with a standard error. It is the
     * estimate of Paule and Mandel (1982), which is zero if the errors alone explain the spread.
     */
    public double deviationBetweenCurves() {
        return Math.sqrt(effects.between());
    }

    /** Returns the root of the mean squared standard error, with the weights of {@link #deviationBetweenCurves}. */
    public double fittingDeviation() {
        return Math.sqrt(effects.within());
    }

    /**
     * Returns a quantile, interpolated between ranks as R and NumPy do. It is exact for up to 4,096 different values.
     *
     * @param share from 0 for the least value to 1 for the greatest
     */
    public double quantile(double share) {
        return sorted().quantile(checked(share));
    }

    /** Returns the most that {@link #quantile} can be wrong by, which is 0 if it is exact. */
    public double quantileError(double share) {
        return sorted().error(checked(share));
    }

    private static double checked(double share) {
        Require.that(share >= 0 && share <= 1, "a quantile's share must be from 0 to 1");
        return share;
    }

    private Histogram.Sorted sorted() {
        sorted = sorted != null ? sorted : histogram.sorted();
        return sorted;
    }
}
