package io.segfit.internal.methods.counts;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Noise;
import java.util.Arrays;
import java.util.Optional;

/**
 * Weights for counts whose rates have noise of their own. A large count then says little more than a small one, and its
 * dispersion grows with its exposure or trials, as 1 + k size (Williams 1982; Breslow 1984). The weights are whole
 * numbers, so that a count and its size can be multiplied by theirs and go to any search for counts.
 */
public final class Repeats {
    /** The weight of the largest size, so that rounding alters none by more than 3%. */
    public static final int FEWEST = 16;

    /** The dispersions of the largest and the smallest size differ by at most 2 to this power. */
    private static final int MOST_DOUBLINGS = 20;

    private Repeats() {}

    /** From the predictors of a fit. Empty if one dispersion serves, because k does not gain its price. */
    public static Optional<double[]> of(Noise noise, SortedCurve sample, double[] predictors, double price) {
        double[] sizes = sample.weights();
        if (SortedCurve.span(sizes) == 0) {
            return Optional.empty();
        }
        double largest = Arrays.stream(sizes).max().orElseThrow();
        double[] squares = new double[sizes.length];
        Arrays.setAll(squares, i -> Math.pow(noise.pearson(sample.y()[i], sizes[i], predictors[i]), 2));
        double least = cost(squares, sizes, 0) - price;
        double best = 0;
        for (int doublings = 0; doublings <= MOST_DOUBLINGS; doublings++) {
            double growth = Math.scalb(1 / largest, doublings);
            double cost = cost(squares, sizes, growth);
            best = cost < least ? growth : best;
            least = Math.min(cost, least);
        }
        double k = best;
        return k == 0
                ? Optional.empty()
                : Optional.of(Arrays.stream(sizes)
                        .map(size -> Math.rint(FEWEST * (1 + k * largest) / (1 + k * size)))
                        .toArray());
    }

    /** -2l of the residuals, were they normal (Carroll and Ruppert 1982). None varies less than its family says. */
    private static double cost(double[] squares, double[] sizes, double growth) {
        double sum = 0;
        double logs = 0;
        for (int i = 0; i < sizes.length; i++) {
            sum += squares[i] / (1 + growth * sizes[i]);
            logs += Math.log1p(growth * sizes[i]);
        }
        double dispersion = Math.max(sum / sizes.length, 1);
        return logs + sizes.length * Math.log(dispersion) + sum / dispersion;
    }
}
