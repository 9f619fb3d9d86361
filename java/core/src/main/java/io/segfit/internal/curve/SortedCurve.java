package io.segfit.internal.curve;

import java.util.Arrays;

/** A curve sorted into arrays of its own, with its variance floor, for the methods written in Java. */
public final class SortedCurve {
    private static final double RELATIVE_FLOOR = 1e-12;
    private static final int MOST_DECIMALS = 6;

    private final CurveView sorted;
    private final double[] weights;
    private final double meanY;
    private final double meanWeight;
    private final double step;
    private final double floor;
    private final double weightTerm;

    /** The series must have passed {@link CurveView#screen}. */
    public SortedCurve(CurveView series, double resolution) {
        sorted = series.sorted();
        double[] given = sorted.weights();
        weights = given != null ? given : ones(size());
        meanY = mean(y());
        double squares = 0;
        for (double value : y()) {
            squares += (value - meanY) * (value - meanY);
        }
        double variance = squares / size();
        step = resolution >= 0 ? resolution : detectStep(y());
        meanWeight = given != null ? mean(given) : 1;
        floor = Math.max(step * step / 12, RELATIVE_FLOOR * variance) * meanWeight;
        weightTerm = given != null ? Arrays.stream(given).map(Math::log).sum() / 2 : 0;
    }

    public static double mean(double[] values) {
        return Arrays.stream(values).average().orElse(Double.NaN);
    }

    public static double span(double[] values) {
        return span(values, 0, values.length);
    }

    /** Of so many finite values from the offset. */
    static double span(double[] values, int offset, int size) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int i = offset; i < offset + size; i++) {
            // Math.min and Math.max would make each step wait for the last.
            least = values[i] < least ? values[i] : least;
            most = values[i] > most ? values[i] : most;
        }
        return most - least;
    }

    public CurveView series() {
        return sorted;
    }

    public int size() {
        return sorted.size();
    }

    public double[] x() {
        return sorted.x();
    }

    public double[] y() {
        return sorted.y();
    }

    public double[] key() {
        return sorted.key();
    }

    public boolean isSortedByX() {
        return sorted.order() == null;
    }

    public double[] weights() {
        return weights;
    }

    public double[][] covariates() {
        return sorted.covariates();
    }

    public double meanY() {
        return meanY;
    }

    public double meanWeight() {
        return meanWeight;
    }

    /** That y was rounded to, or 0. */
    public double step() {
        return step;
    }

    /** The least variance that a point of unit weight may be given. */
    public double floor() {
        return floor;
    }

    /** Of a variance group with so many points and this weighted residual sum of squares. */
    public double variance(int count, double rss) {
        return Math.max(rss / count, floor);
    }

    /** A variance group's share of the log-likelihood. */
    public double logLikelihood(int count, double rss) {
        double variance = variance(count, rss);
        return -(count * Math.log(2 * Math.PI * variance) + rss / variance) / 2;
    }

    /** What the weights add to the log-likelihood, whatever the fit. */
    public double weightTerm() {
        return weightTerm;
    }

    /** The largest of 1, 0.1, ..., 1e-6 that all the values are multiples of, or 0. */
    public static double detectStep(double... values) {
        for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
            double scale = Math.pow(10, decimals);
            if (Arrays.stream(values)
                    .map(v -> v * scale)
                    .allMatch(v -> Math.abs(v - Math.rint(v)) <= 1e-14 * Math.abs(v))) {
                return 1 / scale;
            }
        }
        return 0;
    }

    private static double[] ones(int size) {
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        return ones;
    }
}
