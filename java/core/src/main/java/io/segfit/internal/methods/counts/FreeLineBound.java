package io.segfit.internal.methods.counts;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Noise;
import java.util.Arrays;

/** Bounds the likelihood of lines through counts by that of lines which need not meet, in time n^2. */
public final class FreeLineBound {
    private FreeLineBound() {}

    /**
     * For 0 to so many changes, a log-likelihood that no fit exceeds: negative infinity where the curve has no room for
     * them, and positive infinity if time ran out.
     */
    public static double[] of(Noise noise, SortedCurve sample, int mostChanges, int minPoints, Deadline deadline) {
        int n = sample.size();
        // The least deviance of the first so many points, in so many segments.
        double[][] least = new double[mostChanges + 2][n + 1];
        for (double[] row : least) {
            Arrays.fill(row, Double.POSITIVE_INFINITY);
        }
        least[0][0] = 0;
        double[] bounds = new double[mostChanges + 1];
        for (int begin = 0; begin + minPoints <= n; begin = Math.max(begin + 1, minPoints)) {
            deadline.checkRunning();
            if (deadline.isOutOfTime()) {
                Arrays.fill(bounds, Double.POSITIVE_INFINITY);
                return bounds;
            }
            GrowingLine line = new GrowingLine(noise, sample, begin, minPoints);
            for (int end = begin + minPoints; end <= n; end++) {
                double deviance = line.leastDevianceUpTo(end);
                for (int before = 0; before <= mostChanges; before++) {
                    least[before + 1][end] = Math.min(least[before + 1][end], least[before][begin] + deviance);
                }
            }
        }
        double saturated = 0;
        for (int i = 0; i < n; i++) {
            saturated += noise.saturated(sample.y()[i], sample.weights()[i]);
        }
        for (int changes = 0; changes <= mostChanges; changes++) {
            bounds[changes] = saturated - least[changes + 1][n] / 2;
        }
        return bounds;
    }
}
