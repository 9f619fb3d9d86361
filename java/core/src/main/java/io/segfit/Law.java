package io.segfit;

import io.segfit.internal.model.Require;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A distribution on finitely many values. Immutable. Values with less than 1e-15 of the mass are left out. */
public final class Law {
    private static final double NEGLIGIBLE = 1e-15;

    private final double[] values;
    private final double[] probabilities;
    private final double[] lowest;
    private final double[] highest;

    /** Each of the {@code count} entries stands for the range from its lowest to its highest value. */
    Law(
            int count,
            IntToDoubleFunction mass,
            IntToDoubleFunction value,
            IntToDoubleFunction low,
            IntToDoubleFunction high) {
        double total = IntStream.range(0, count).mapToDouble(mass).sum();
        int[] kept = IntStream.range(0, count)
                .filter(i -> mass.applyAsDouble(i) > NEGLIGIBLE * total)
                .toArray();
        probabilities = Arrays.stream(kept)
                .mapToDouble(i -> mass.applyAsDouble(i) / total)
                .toArray();
        values = Arrays.stream(kept).mapToDouble(value).toArray();
        lowest = Arrays.stream(kept).mapToDouble(low).toArray();
        highest = Arrays.stream(kept).mapToDouble(high).toArray();
    }

    /** Returns the values in rising order. */
    public double[] values() {
        return values.clone();
    }

    /** Returns the probability of each value. */
    public double[] probabilities() {
        return probabilities.clone();
    }

    /** Returns the mean. */
    public double mean() {
        return values[0]
                + IntStream.range(0, values.length)
                        .mapToDouble(i -> (values[i] - values[0]) * probabilities[i])
                        .sum();
    }

    /** Returns the equal-tailed interval that holds at least the given share of the mass, such as 0.95. */
    public Interval interval(double level) {
        double tail = (1 - Require.level(level)) / 2;
        int first = 0;
        for (double below = probabilities[0]; below <= tail; below += probabilities[first]) {
            first++;
        }
        int last = values.length - 1;
        for (double above = probabilities[last]; above <= tail; above += probabilities[last]) {
            last--;
        }
        return new Interval(lowest[first], highest[last]);
    }
}
