package io.segfit.internal.methods.auto;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.OrderStatistics;
import java.util.Arrays;

/** How well a curve is explained as a wander without any change: a random walk of its level, or of its slope. */
public final class RandomWalk {
    /** The first value, the drift or first slope, and the size of the steps. */
    public static final int PARAMETERS = 3;

    /** The Gaussian variance that is as likely as Laplace steps, over the square of their mean size. */
    private static final double LAPLACE = 2 * Math.E / Math.PI;

    private static final int MOST_SAMPLED = 2_000;

    private RandomWalk() {}

    /**
     * The variance at which Gaussian errors would be as likely as the best such walk, whose steps may be Gaussian or
     * have the heavier tails of Laplace's distribution. The points must be sorted and start their arrays.
     */
    public static double variance(CurveView points) {
        int n = points.size();
        double[] y = points.y();
        double[] weights = points.weights();
        double drift = medianStep(y, n);
        Steps ofLevel = new Steps();
        Steps ofSlope = new Steps();
        for (int i = 2; i < n; i++) {
            double scale = weights == null ? 1 : Math.sqrt(weights[i]);
            double step = y[i] - y[i - 1];
            ofLevel.add(scale * (step - drift));
            ofSlope.add(scale * (step - (y[i - 1] - y[i - 2])));
        }
        return Math.min(ofLevel.variance(n - 2), ofSlope.variance(n - 2));
    }

    private static double medianStep(double[] y, int n) {
        double[] steps = new double[Math.min(n - 1, MOST_SAMPLED)];
        Arrays.setAll(steps, s -> {
            int i = (int) ((long) s * (n - 1) / steps.length);
            return y[i + 1] - y[i];
        });
        return OrderStatistics.median(steps);
    }

    private static final class Steps {
        private double sizes;
        private double squares;

        void add(double step) {
            sizes += Math.abs(step);
            squares += step * step;
        }

        double variance(int count) {
            return Math.min(squares / count, LAPLACE * (sizes / count) * (sizes / count));
        }
    }
}
