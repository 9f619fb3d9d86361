package io.segfit.internal.linear;

import java.util.Arrays;

/**
 * The sums of products of a small regression, whose last column is the response. Once {@linkplain #solve solved} by
 * the sweep operator, they hold the coefficients, their covariance and the residual sum of squares. A linear function
 * of the coefficients is an array with a weight for each, and then a constant.
 */
public final class Products {
    /** A ridge of this share leaves a coefficient that the rows do not settle to the conditions that follow. */
    private static final double RIDGE = 1e-11;

    private final int width;
    private final int last;
    /** The lower triangle, row after row. */
    private final double[] sums;

    public Products(int width) {
        this(width, new double[width * (width + 1) / 2]);
    }

    private Products(int width, double[] sums) {
        this.width = width;
        this.sums = sums;
        last = width - 1;
    }

    public Products copy() {
        return new Products(width, sums.clone());
    }

    public void add(double[] row, double weight) {
        for (int i = 0, at = 0; i < width; i++) {
            double weighted = weight * row[i];
            for (int j = 0; j <= i; j++) {
                sums[at++] += weighted * row[j];
            }
        }
    }

    /** Adds a multiple of the last columns of another regression to the given ones of this. */
    public void add(Products other, int[] columns, double weight) {
        int skipped = other.width - columns.length;
        for (int i = 0; i < columns.length; i++) {
            for (int j = 0; j <= i; j++) {
                sums[at(columns[i], columns[j])] += weight * other.sums[at(skipped + i, skipped + j)];
            }
        }
    }

    /** Before solving, the sum of the squares of a combination of the columns. */
    public double squares(double[] combination) {
        double squares = 0;
        for (int i = 0; i < width; i++) {
            squares += combination[i] * (product(i, combination) + sums[at(i, last)] * combination[last]);
        }
        return squares;
    }

    /** Regresses the other columns on the first so many. */
    public Products solve(int columns) {
        for (int k = 0; k < columns; k++) {
            sums[at(k, k)] += RIDGE * (sums[at(k, k)] > 0 ? sums[at(k, k)] : sums[0]);
        }
        double[] column = new double[width];
        for (int k = 0; k < columns; k++) {
            for (int i = 0; i < width; i++) {
                column[i] = sums[at(i, k)];
            }
            double inverse = 1 / column[k];
            add(column, -inverse);
            for (int i = 0; i < width; i++) {
                sums[at(i, k)] = i == k ? -inverse : column[i] * inverse;
            }
        }
        return this;
    }

    /** Holds a function at zero, and returns the variance that it had. */
    public double impose(double[] function) {
        double variance = variance(function);
        if (variance > 0) {
            double[] pull = new double[width];
            for (int i = 0; i < last; i++) {
                pull[i] = product(i, function);
            }
            pull[last] = value(function);
            add(pull, 1 / variance);
        }
        return variance;
    }

    public double value(double[] function) {
        return product(last, function) + function[last];
    }

    public double variance(double[] function) {
        double variance = 0;
        for (int i = 0; i < last; i++) {
            variance -= function[i] * product(i, function);
        }
        return Math.max(variance, 0);
    }

    /** With -1 for the response, so that they combine the columns into the residuals. */
    public double[] coefficients() {
        double[] coefficients = Arrays.copyOfRange(sums, at(last, 0), sums.length);
        coefficients[last] = -1;
        return coefficients;
    }

    public double rss() {
        return Math.max(sums[sums.length - 1], 0);
    }

    private double product(int row, double[] function) {
        double product = 0;
        for (int j = 0; j < last; j++) {
            product += sums[at(row, j)] * function[j];
        }
        return product;
    }

    private static int at(int i, int j) {
        return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i;
    }
}
