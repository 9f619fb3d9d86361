package io.segfit;

import java.util.stream.IntStream;

/** The best log-likelihood with one change point held at each of its admissible places. Immutable. */
public final class Profile {
    private final int[] breaks;
    private final double[] positions;
    private final double[] logLikelihoods;

    /** Both arrays are indexed by point, and the second is NaN where a segment cannot end. */
    Profile(double[] sortedKeys, double[] byLastPoint) {
        breaks = IntStream.rangeClosed(1, byLastPoint.length)
                .filter(at -> !Double.isNaN(byLastPoint[at - 1]))
                .toArray();
        positions = IntStream.of(breaks).mapToDouble(at -> sortedKeys[at - 1]).toArray();
        logLikelihoods =
                IntStream.of(breaks).mapToDouble(at -> byLastPoint[at - 1]).toArray();
    }

    /** Returns the admissible breaks, in rising order; none if the curve cannot be fitted. */
    public int[] breaks() {
        return breaks.clone();
    }

    /** Returns the x, or the order, of the last point before each break. */
    public double[] positions() {
        return positions.clone();
    }

    /** Returns the best log-likelihood at each break, over everything else. */
    public double[] logLikelihoods() {
        return logLikelihoods.clone();
    }
}
