package io.segfit.internal.spread;

import java.io.Serializable;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Splits the variance of some estimates into that of their true values, t, and their own squared standard errors, v. As
 * in Paule and Mandel, "Consensus values and weighting factors" (1982), t makes the sum of squares with the weights
 * 1 / (t + v) equal to its degrees of freedom, so one estimate with a huge error cannot hide the spread of the rest.
 *
 * <p>Estimates whose v have the same binary exponent are pooled, and share their mean v. That bounds the memory, and
 * leaves the expected sum of squares as it is.
 */
public final class RandomEffects implements Serializable {
    private static final long serialVersionUID = 1;

    private final TreeMap<Integer, Pool> pools = new TreeMap<>();

    private record Pool(Moments values, Moments errors) implements Serializable {
        double weight(double between) {
            return (double) values.count() / (between + errors.mean());
        }
    }

    public void add(double value, double squaredError) {
        Pool pool = pool(Math.getExponent(squaredError));
        pool.values.add(value);
        pool.errors.add(squaredError);
    }

    public void addAll(RandomEffects other) {
        other.pools.forEach((exponent, theirs) -> {
            pool(exponent).values.addAll(theirs.values);
            pool(exponent).errors.addAll(theirs.errors);
        });
    }

    /** The variance of the true values; NaN with fewer than two estimates. */
    public double between() {
        Moments all = new Moments();
        pools.values().forEach(pool -> all.addAll(pool.values));
        double freedom = (double) (all.count() - 1);
        if (freedom < 1 || squares(0) <= freedom) {
            return freedom < 1 ? Double.NaN : 0;
        }
        // The sum falls as t rises, and is small enough once t is the whole variance.
        double low = 0;
        double high = all.variance();
        for (double middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
            if (squares(middle) > freedom) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }

    /** The mean squared standard error, under the same weights. */
    public double within() {
        double between = between();
        if (pools.size() == 1
                || (between == 0 && pools.firstEntry().getValue().errors.mean() == 0)) {
            return pools.firstEntry().getValue().errors.mean();
        }
        return weightedMean(between, pool -> pool.errors.mean());
    }

    private double squares(double between) {
        double centre = weightedMean(between, pool -> pool.values.mean());
        double sum = 0;
        for (Pool pool : pools.values()) {
            double gap = pool.values.mean() - centre;
            sum += pool.weight(between) * (pool.values.squares() / (double) pool.values.count() + gap * gap);
        }
        return sum;
    }

    private double weightedMean(double between, ToDoubleFunction<Pool> figure) {
        double sum = 0;
        double weights = 0;
        for (Pool pool : pools.values()) {
            sum += pool.weight(between) * figure.applyAsDouble(pool);
            weights += pool.weight(between);
        }
        return sum / weights;
    }

    private Pool pool(int exponent) {
        return pools.computeIfAbsent(exponent, any -> new Pool(new Moments(), new Moments()));
    }
}
