package io.segfit.internal.reference;

import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;

/**
 * A segment's weighted rows [1, t, t^2, covariates, y], rotated into a triangle R. The rotations keep
 * the length of every residual vector, so R stands in for the points in X'X, X'y and every residual
 * sum of squares, and nothing cancels.
 */
final class Factor {
    private final Columns columns;
    private final int degree;
    private final double anchor;
    private final double[][] triangle;
    private int count;
    private double lowestX = Double.POSITIVE_INFINITY;
    private double highestX = Double.NEGATIVE_INFINITY;

    /** A sample in units that keep the rows near one. */
    record Columns(SortedCurve sample, double xUnit, double[] covariateMeans, double[] covariateUnits) {
        static Columns of(SortedCurve sample) {
            double[][] covariates = sample.covariates();
            return new Columns(
                    sample,
                    unit(sample.x()),
                    Arrays.stream(covariates).mapToDouble(SortedCurve::mean).toArray(),
                    Arrays.stream(covariates).mapToDouble(Columns::unit).toArray());
        }

        int covariates() {
            return covariateMeans.length;
        }

        private static double unit(double[] values) {
            double span = SortedCurve.span(values);
            return span > 0 ? span : 1;
        }
    }

    /** An empty segment, in which t is measured from the given point. */
    Factor(Columns columns, int degree, int anchorPoint) {
        this.columns = columns;
        this.degree = degree;
        this.anchor = columns.sample().x()[anchorPoint];
        int width = degree + 1 + columns.covariates() + 1;
        this.triangle = new double[width][width];
    }

    Factor(Factor other) {
        columns = other.columns;
        degree = other.degree;
        anchor = other.anchor;
        triangle = Arrays.stream(other.triangle).map(double[]::clone).toArray(double[][]::new);
        count = other.count;
        lowestX = other.lowestX;
        highestX = other.highestX;
    }

    static Factor of(Columns columns, int degree, int begin, int end) {
        Factor factor = new Factor(columns, degree, begin);
        for (int point = begin; point < end; point++) {
            factor.add(point);
        }
        return factor;
    }

    void add(int point) {
        double[] row = row(point);
        for (int i = 0; i < row.length; i++) {
            if (row[i] == 0) {
                continue;
            }
            double[] upper = triangle[i];
            double radius = Math.sqrt(upper[i] * upper[i] + row[i] * row[i]);
            double cos = radius > 0 ? upper[i] / radius : 1;
            double sin = radius > 0 ? row[i] / radius : 0;
            for (int c = i; c < row.length; c++) {
                double kept = cos * upper[c] + sin * row[c];
                row[c] = cos * row[c] - sin * upper[c];
                upper[c] = kept;
            }
        }
        count++;
        lowestX = Math.min(lowestX, columns.sample().x()[point]);
        highestX = Math.max(highestX, columns.sample().x()[point]);
    }

    double[][] triangle() {
        return triangle;
    }

    /** Of the segment's own least-squares fit. */
    double rss() {
        double residual = triangle[triangle.length - 1][triangle.length - 1];
        return residual * residual;
    }

    int degree() {
        return degree;
    }

    int count() {
        return count;
    }

    double anchor() {
        return anchor;
    }

    double lowestX() {
        return lowestX;
    }

    double highestX() {
        return highestX;
    }

    private double[] row(int point) {
        SortedCurve sample = columns.sample();
        double root = Math.sqrt(sample.weights()[point]);
        double t = (sample.x()[point] - anchor) / columns.xUnit();
        double[] row = new double[triangle.length];
        row[0] = root;
        for (int power = 1; power <= degree; power++) {
            row[power] = row[power - 1] * t;
        }
        for (int c = 0; c < columns.covariates(); c++) {
            row[degree + 1 + c] =
                    root * (sample.covariates()[c][point] - columns.covariateMeans()[c]) / columns.covariateUnits()[c];
        }
        row[row.length - 1] = root * (sample.y()[point] - sample.meanY());
        return row;
    }
}
