package io.segfit.internal.methods.dcd;

import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;

/**
 * The difference-based intercepts: each is minus the error of predicting a point from those before it. Rotating a
 * row into the triangle of the earlier ones, without square roots, leaves that error in its last cell.
 */
final class Intercepts {
    /** The paper's u is 5: the first intercept has four points behind it. */
    private static final int LEAD = 4;
    /** As a share of a column's span. Ranking anything smaller would rank rounding errors. */
    private static final double NEGLIGIBLE = 1e-11;

    private final double[][] columns;
    private final double[] units;
    private final double[] weights;

    Intercepts(SortedCurve sample) {
        int covariates = sample.covariates().length;
        columns = new double[covariates + 2][];
        columns[0] = sample.x();
        System.arraycopy(sample.covariates(), 0, columns, 1, covariates);
        columns[covariates + 1] = sample.y();
        units = Arrays.stream(columns)
                .mapToDouble(SortedCurve::span)
                .map(span -> span > 0 ? span : 1)
                .toArray();
        weights = sample.weights();
    }

    /** How many points come before the first intercept. */
    int lead() {
        return Math.max(LEAD, columns.length);
    }

    /** Over so many points from the first, in steps of 1 or -1. */
    double[] along(int first, int step, int points) {
        int last = columns.length;
        double[][] triangle = new double[last][last + 1];
        double[] row = new double[last + 1];
        double[] intercepts = new double[points - lead()];
        for (int k = 0; k < points; k++) {
            int point = first + k * step;
            row[0] = 1;
            for (int c = 0; c < last; c++) {
                row[c + 1] = (columns[c][point] - columns[c][first]) / units[c];
            }
            rotateIn(triangle, row, weights[point]);
            if (k >= lead() && Math.abs(row[last]) > NEGLIGIBLE) {
                intercepts[k - lead()] = -row[last] * units[last - 1];
            }
        }
        return intercepts;
    }

    /** The diagonal holds the squared pivots. A regressor that has not yet varied gets no coefficient. */
    private static void rotateIn(double[][] triangle, double[] row, double weight) {
        double remaining = weight;
        for (int i = 0; i < triangle.length; i++) {
            double[] upper = triangle[i];
            double term = row[i];
            double grown = upper[i] + remaining * term * term;
            if (grown == 0 || (upper[i] == 0 && Math.abs(term) <= NEGLIGIBLE)) {
                continue;
            }
            double kept = upper[i] / grown;
            double taken = remaining * term / grown;
            for (int c = i + 1; c < row.length; c++) {
                double entry = row[c];
                row[c] -= term * upper[c];
                upper[c] = kept * upper[c] + taken * entry;
            }
            upper[i] = grown;
            remaining *= kept;
        }
    }
}
