package io.segfit.internal.inference;

import io.segfit.internal.curve.CurveView;

/** A quick look at whether a line would gain from lifting some run of its points, to spare most lines a search. */
public final class JumpScreen {
    private static final int SHORTEST_RUN = 4;

    private final int n;

    // Over the points before each place: the weights, and the weighted residuals and distances from the mean of x.
    private final double[] weights;
    private final double[] residuals;
    private final double[] distances;

    private final double perWeight;
    private final double perSpread;
    private double squares;

    public JumpScreen(CurveView curve, double origin, double level, double slope) {
        CurveView points = curve.isInOrder() ? curve : curve.sorted();
        n = points.size();
        weights = new double[n + 1];
        residuals = new double[n + 1];
        distances = new double[n + 1];
        double spread = 0;
        double[] given = points.weights();
        for (int i = 0, at = points.offset(); i < n; i++, at++) {
            double weight = given == null ? 1 : given[at];
            double x = points.x()[at] - origin;
            double residual = points.y()[at] - level - slope * x;
            weights[i + 1] = weights[i] + weight;
            residuals[i + 1] = residuals[i] + weight * residual;
            distances[i + 1] = distances[i] + weight * x;
            spread += weight * x * x;
            squares += weight * residual * residual;
        }
        double mean = distances[n] / weights[n];
        perWeight = 1 / weights[n];
        perSpread = 1 / (spread - mean * distances[n]);
        for (int i = 0; i <= n; i++) {
            distances[i] -= mean * weights[i];
        }
    }

    /** Whether one jump lowers -2l by this much. */
    public boolean oneJumpGains(double deviance) {
        double needed = squaresFor(deviance);
        for (int end = 1; end < n; end++) {
            if (gains(0, end, needed)) {
                return true;
            }
        }
        return false;
    }

    /** The same for a jump there and back, tried on a grid of runs. */
    public boolean twoJumpsGain(double deviance) {
        double needed = squaresFor(deviance);
        for (int length = SHORTEST_RUN; length < n; length *= 2) {
            for (int begin = 0; begin + length <= n; begin += length / SHORTEST_RUN) {
                if (gains(begin, begin + length, needed)) {
                    return true;
                }
            }
        }
        return false;
    }

    private double squaresFor(double deviance) {
        return -Math.expm1(-deviance / n) * squares;
    }

    private boolean gains(int begin, int end, double needed) {
        double weight = weights[end] - weights[begin];
        double residual = residuals[end] - residuals[begin];
        double distance = distances[end] - distances[begin];
        return residual * residual
                > needed * (weight - weight * (weight * perWeight) - distance * (distance * perSpread));
    }
}
