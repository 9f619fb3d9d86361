package io.segfit.internal.linear;

import java.util.Arrays;

/**
 * The rows [X, y] of a least-squares problem, rotated into a triangle R with R'R = X'X. The rotations keep the length
 * of every residual vector, so R stands in for the rows, and no condition number is squared.
 */
final class Triangle {
    /** A column of which the earlier ones leave less than this share is made of them. */
    private static final double DEPENDENT = 1e-9;

    private final double[][] rows;

    Triangle(int width) {
        rows = new double[width][width];
    }

    Triangle(Triangle other) {
        rows = Arrays.stream(other.rows).map(double[]::clone).toArray(double[][]::new);
    }

    double[][] rows() {
        return rows;
    }

    /** Uses the row up. */
    void add(double[] row) {
        for (int i = 0; i < row.length; i++) {
            double[] upper = rows[i];
            double radius = row[i] == 0 ? 0 : Math.sqrt(upper[i] * upper[i] + row[i] * row[i]);
            if (radius == 0) {
                continue;
            }
            double cos = upper[i] / radius;
            double sin = row[i] / radius;
            for (int c = i; c < row.length; c++) {
                double kept = cos * upper[c] + sin * row[c];
                row[c] = cos * row[c] - sin * upper[c];
                upper[c] = kept;
            }
        }
    }

    /** Of the last column on the others. */
    double rss() {
        double residual = rows[rows.length - 1][rows.length - 1];
        return residual * residual;
    }

    /** From the given column on, leaves out each that the earlier ones account for. The fitted values stay. */
    void dropDependent(int from) {
        for (int i = from; i < rows.length - 1; i++) {
            double squares = 0;
            for (int r = 0; r <= i; r++) {
                squares += rows[r][i] * rows[r][i];
            }
            if (Math.abs(rows[i][i]) <= DEPENDENT * Math.sqrt(squares)) {
                double[] rest = rows[i];
                rows[i] = new double[rest.length];
                rest[i] = 0;
                add(rest);
            }
        }
    }

    /** The coefficients, with zero for a column that was left out. */
    double[] solve() {
        int size = rows.length - 1;
        double[] beta = new double[size];
        for (int i = size - 1; i >= 0; i--) {
            double sum = rows[i][size];
            for (int c = i + 1; c < size; c++) {
                sum -= rows[i][c] * beta[c];
            }
            beta[i] = rows[i][i] != 0 ? sum / rows[i][i] : 0;
        }
        return beta;
    }

    /** c' (X'X)^-1 c. */
    double variance(double[] c) {
        double[] z = c.clone();
        double variance = 0;
        for (int i = 0; i < z.length; i++) {
            for (int r = 0; r < i; r++) {
                z[i] -= rows[r][i] * z[r];
            }
            z[i] = rows[i][i] != 0 ? z[i] / rows[i][i] : 0;
            variance += z[i] * z[i];
        }
        return variance;
    }
}
