package io.segfit.internal.linear;

import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;

/**
 * A segment's weighted rows [1, t, t (t - T), covariates, y] as a {@link Triangle}. Here t is measured from one of its
 * points and T is the t of the furthest, so the third column keeps its digits however wide a gap lies between the two.
 */
public final class Factor {
    private final Units units;
    private final int degree;
    private final double anchor;
    private final Triangle triangle;
    private double furthest;
    private int count;
    private double lowestX = Double.POSITIVE_INFINITY;
    private double highestX = Double.NEGATIVE_INFINITY;

    /** A sample in units that keep the rows near one. */
    public record Units(SortedCurve sample, double xUnit, double[] covariateMeans, double[] covariateUnits) {
        public static Units of(SortedCurve sample) {
            double[][] covariates = sample.covariates();
            return new Units(
                    sample,
                    unit(sample.x()),
                    Arrays.stream(covariates).mapToDouble(SortedCurve::mean).toArray(),
                    Arrays.stream(covariates).mapToDouble(Units::unit).toArray());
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
    public Factor(Units units, int degree, int anchorPoint) {
        this.units = units;
        this.degree = degree;
        this.anchor = units.sample().x()[anchorPoint];
        int width = degree + 1 + units.covariates() + 1;
        this.triangle = new Triangle(width);
        furthest = anchor;
    }

    public Factor(Factor other) {
        units = other.units;
        degree = other.degree;
        anchor = other.anchor;
        triangle = new Triangle(other.triangle);
        furthest = other.furthest;
        count = other.count;
        lowestX = other.lowestX;
        highestX = other.highestX;
    }

    static Factor of(Units units, int degree, int begin, int end) {
        Factor factor = new Factor(units, degree, begin);
        for (int point = begin; point < end; point++) {
            factor.add(point);
        }
        return factor;
    }

    public void add(int point) {
        double x = units.sample().x()[point];
        if (Math.abs(x - anchor) > Math.abs(furthest - anchor)) {
            for (int r = 0; r < 2 && degree == 2; r++) {
                rows()[r][2] -= (x - furthest) / units.xUnit() * rows()[r][1];
            }
            furthest = x;
        }
        triangle.add(row(point));
        count++;
        lowestX = Math.min(lowestX, x);
        highestX = Math.max(highestX, x);
    }

    double[][] rows() {
        return triangle.rows();
    }

    double furthest() {
        return furthest;
    }

    /** Of the segment's own least-squares fit. */
    public double rss() {
        return triangle.rss();
    }

    int degree() {
        return degree;
    }

    public int count() {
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
        SortedCurve sample = units.sample();
        double root = Math.sqrt(sample.weights()[point]);

        double[] row = new double[rows().length];
        row[0] = root;
        for (int power = 1; power <= degree; power++) {
            row[power] = row[power - 1] * ((sample.x()[point] - (power == 1 ? anchor : furthest)) / units.xUnit());
        }
        for (int c = 0; c < units.covariates(); c++) {
            row[degree + 1 + c] =
                    root * (sample.covariates()[c][point] - units.covariateMeans()[c]) / units.covariateUnits()[c];
        }
        row[row.length - 1] = root * (sample.y()[point] - sample.meanY());
        return row;
    }
}
