package io.segfit.internal.inference;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.OrderStatistics;
import java.util.Arrays;

/**
 * The noise of a curve as it shows between neighbours, whatever the curve's shape: the pseudo-residuals of Gasser, Sroka
 * and Jennen-Steinmetz, "Residual variance and residual pattern in nonlinear regression" (1986).
 */
final class Scatter {
    /** Two neighbouring pseudo-residuals share points, which raises the variance of their mean square by 35/18. */
    static final double OVERLAP = 35.0 / 18;

    /** Noise must at least double to be worth another model. */
    private static final double LEAST_GROWTH = 2;

    private Scatter() {}

    /** How far a point lies from the line through two others, scaled to the variance of one point. */
    static double offLine(double[] x, double[] y, int point, int left, int right) {
        double share = x[right] > x[left] ? (x[point] - x[left]) / (x[right] - x[left]) : 0.5;
        double gap = y[point] - y[left] - share * (y[right] - y[left]);
        return gap / Math.sqrt(1 + share * share + (1 - share) * (1 - share));
    }

    /** The same for the two neighbours of a point, in a sorted curve of three points or more. */
    static double at(CurveView points, int point) {
        int middle = points.offset() + Math.max(1, Math.min(point, points.size() - 2));
        return offLine(points.key(), points.y(), middle, middle - 1, middle + 1);
    }

    /**
     * Whether a sorted curve is positive, and its higher half clearly the noisier. Blomqvist's quadrant test and the
     * medians are not swayed by spikes.
     *
     * @param quantile of the normal distribution, that the test must pass
     */
    static boolean growsWithLevel(CurveView points, double quantile) {
        double[] y = points.column(points.y(), false);
        int count = y.length - 2;
        if (count < 2 || Arrays.stream(y).anyMatch(value -> value <= 0)) {
            return false;
        }
        double[] levels = new double[count];
        double[] sizes = new double[count];
        Arrays.setAll(levels, i -> y[i] + y[i + 1] + y[i + 2]);
        Arrays.setAll(sizes, i -> Math.abs(at(points, i + 1)));
        double usualLevel = OrderStatistics.median(levels.clone());
        double usualSize = OrderStatistics.median(sizes.clone());
        double[] halves = new double[count];
        int low = 0;
        int high = count;
        int agreement = 0;
        for (int i = 0; i < count; i++) {
            boolean isHigh = levels[i] >= usualLevel;
            halves[isHigh ? --high : low++] = sizes[i];
            agreement += isHigh == (sizes[i] >= usualSize) ? 1 : -1;
        }
        return low > 0
                && agreement > quantile * Math.sqrt(count)
                && OrderStatistics.median(Arrays.copyOfRange(halves, low, count))
                        > LEAST_GROWTH * OrderStatistics.median(Arrays.copyOf(halves, low));
    }
}
