package io.segfit.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Hampel's filter: a point far from the median of its neighbourhood is replaced by that median. A median follows steps
 * and slopes, so only excursions of up to three points are taken for spikes.
 *
 * @param cleaned the sorted points, with the spikes replaced
 * @param positions of the spikes
 */
public record Spikes(CurveView cleaned, List<Double> positions) {
    private static final int REACH = 3;
    private static final double DEVIATIONS = 3.5;

    /** Of the size of a standard normal variable. */
    private static final double UPPER_QUARTILE = 1.1503;

    private static final int MOST_SAMPLED = 20_000;

    public static Spikes in(CurveView curve) {
        CurveView points = curve.isInOrder() && curve.offset() == 0 ? curve : curve.sorted();
        int n = points.size();
        double[] y = points.y();
        double[] cleaned = Arrays.copyOf(y, n);
        List<Double> positions = new ArrayList<>();
        // A long curve of Gaussian noise strays further by chance.
        double deviations = Math.max(DEVIATIONS, Math.sqrt(2 * Math.log(n)));
        double limit = n > 2 * REACH ? deviations * deviation(points) : 0;
        double[] weights = points.weights();
        for (int i = 0; i < n && limit > 0; i++) {
            double far = weights == null ? limit : limit / Math.sqrt(weights[i]);
            if (mayBeSpike(y, n, i, far) && Math.abs(y[i] - expected(y, n, i)) > far) {
                cleaned[i] = expected(y, n, i);
                positions.add(points.key()[i]);
            }
        }
        return new Spikes(
                new CurveView().show(points.x(), cleaned, 0, n).with(weights, points.order(), points.covariates()),
                List.copyOf(positions));
    }

    /**
     * Of the noise, from the differences between neighbours. Their upper quartile, unlike their median, is not 0 for
     * most rounded values; where it is, nothing counts as a spike.
     */
    private static double deviation(CurveView points) {
        int count = Math.min(points.size() - 1, MOST_SAMPLED);
        double[] weights = points.weights();
        double[] sizes = new double[count];
        for (int s = 0; s < count; s++) {
            int i = (int) ((long) s * (points.size() - 1) / count);
            double variance = weights == null ? 2 : 1 / weights[i] + 1 / weights[i + 1];
            sizes[s] = Math.abs(points.y()[i + 1] - points.y()[i]) / Math.sqrt(variance);
        }
        return OrderStatistics.atRank(sizes, 3 * (count - 1) / 4) / UPPER_QUARTILE;
    }

    /** Spares most points their median: four of a spike's six neighbours are far from it, and so one of any three. */
    private static boolean mayBeSpike(double[] y, int n, int i, double far) {
        return i < REACH
                || i >= n - REACH
                || Math.abs(y[i] - y[i - 1]) > far
                || Math.abs(y[i] - y[i + 1]) > far
                || Math.abs(y[i] - y[i + 2]) > far;
    }

    /** Near an end the window narrows, and the end itself may go on with the slope before it (Tukey's rule). */
    private static double expected(double[] y, int n, int i) {
        if (i == 0 || i == n - 1) {
            int inward = i == 0 ? 1 : -1;
            double next = expected(y, n, i + inward);
            return median(y[i], next, 3 * next - 2 * expected(y, n, i + 2 * inward));
        }
        int reach = Math.min(REACH, Math.min(i, n - 1 - i));
        return median(Arrays.copyOfRange(y, i - reach, i + reach + 1));
    }

    private static double median(double... values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
