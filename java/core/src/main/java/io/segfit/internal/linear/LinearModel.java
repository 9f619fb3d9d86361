package io.segfit.internal.linear;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Constraint;
import io.segfit.internal.model.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/**
 * The design at given breaks, row by row, and least squares on it under linear equalities. Its parameters are each
 * segment's coefficients about the middle of its points, and then the covariates'. A linear function of them is an array
 * with a weight for each, and one more entry for a constant that is taken off.
 */
public final class LinearModel {
    /** An equality of which the earlier ones leave less than this is implied by them. */
    private static final double IMPLIED = 1e-12;

    private final Spec spec;
    private final SortedCurve sample;
    private final int[] ends;
    private final int[] starts;
    private final double[] middles;
    private final double[] halfWidths;
    private final double[] covariateMeans;
    private final double[] covariateSpans;
    private final int size;
    /** Taken off y, so that no digits go on it. */
    private final double level;

    /** The ends are those of all the segments. */
    public LinearModel(Spec spec, SortedCurve sample, int[] ends) {
        this.spec = spec;
        this.sample = sample;
        this.ends = ends.clone();
        starts = new int[ends.length + 1];
        middles = new double[ends.length];
        halfWidths = new double[ends.length];
        for (int s = 0; s < ends.length; s++) {
            var x = Arrays.stream(sample.x(), begin(s), ends[s]).summaryStatistics();
            double half = (x.getMax() - x.getMin()) / 2;
            middles[s] = x.getMin() + half;
            halfWidths[s] = half > 0 ? half : Math.max(SortedCurve.span(sample.x()), Double.MIN_NORMAL);
            starts[s + 1] = starts[s] + spec.degrees()[s] + 1;
        }
        covariateMeans = Arrays.stream(sample.covariates())
                .mapToDouble(SortedCurve::mean)
                .toArray();
        covariateSpans = Arrays.stream(sample.covariates())
                .mapToDouble(SortedCurve::span)
                .toArray();
        level = spec.noise().hasCounts() ? 0 : sample.meanY();
        size = starts[ends.length] + spec.covariates();
    }

    /** {@code a + multiple * b}. */
    public static double[] plus(double[] a, double multiple, double[] b) {
        double[] sum = new double[a.length];
        Arrays.setAll(sum, i -> a[i] + multiple * b[i]);
        return sum;
    }

    /** The value of a linear function. */
    public static double apply(double[] function, double[] parameters) {
        double total = -function[parameters.length];
        for (int i = 0; i < parameters.length; i++) {
            total += function[i] * parameters[i];
        }
        return total;
    }

    public double[] zero() {
        return new double[size + 1];
    }

    /** A segment's coefficient of (x - origin)^power, with the covariates at zero: its value, slope or half its bend. */
    public double[] coefficient(int segment, double origin, int power) {
        double[] function = polynomial(segment, origin, power);
        function[size] = power == 0 ? -level : 0;
        for (int c = 0; power == 0 && c < spec.covariates(); c++) {
            function[starts[ends.length] + c] = -covariateMeans[c] / covariateSpans[c];
        }
        return function;
    }

    public double[] covariate(int covariate) {
        double[] function = zero();
        function[starts[ends.length] + covariate] = 1 / covariateSpans[covariate];
        return function;
    }

    /** The same coefficient of the segment after a change point, less that of the one before. */
    public double[] change(int changePoint, double origin, int power) {
        return plus(polynomial(changePoint + 1, origin, power), -1, polynomial(changePoint, origin, power));
    }

    /** The model's equalities as functions that must be zero, given the segment that covers each x. */
    public List<double[]> equalities(DoubleToIntFunction segmentAt) {
        List<double[]> equalities = new ArrayList<>();
        for (Constraint row : spec.constraints()) {
            if (row.isEquality()) {
                int segment = row.followsKnots() ? segmentAt.applyAsInt(row.x()) : row.segment();
                double[] function = coefficient(segment, row.x(), row.derivative());
                function[size] += row.low();
                equalities.add(function);
            }
        }
        return equalities;
    }

    public int begin(int segment) {
        return segment == 0 ? 0 : ends[segment - 1];
    }

    public double[] residuals(double[] parameters) {
        double[] residuals = predictors(parameters);
        Arrays.setAll(residuals, i -> (sample.y()[i] - level) - residuals[i]);
        return residuals;
    }

    /** The linear predictor of every point, less the level. */
    public double[] predictors(double[] parameters) {
        double[] predictors = new double[sample.size()];
        for (int s = 0; s < ends.length; s++) {
            for (int i = begin(s); i < ends[s]; i++) {
                predictors[i] = apply(row(s, i), parameters);
            }
        }
        return predictors;
    }

    /** Regresses a response on the design. The weighted errors have the autocorrelation rho. */
    public LeastSquares regress(double[] response, double[] weights, double rho) {
        Triangle rows = new Triangle(size + 1);
        double[] before = zero();
        for (int s = 0; s < ends.length; s++) {
            for (int i = begin(s); i < ends[s]; i++) {
                double[] row = row(s, i);
                row[size] = response[i] - level;
                double root = Math.sqrt(weights[i]);
                double first = i == 0 ? Math.sqrt(1 - rho * rho) : 1;
                for (int c = 0; c <= size; c++) {
                    double weighted = root * row[c];
                    row[c] = first * weighted - rho * before[c];
                    before[c] = weighted;
                }
                rows.add(row);
            }
        }
        return new LeastSquares(rows);
    }

    /** A regression, still to be given its equalities. */
    public final class LeastSquares {
        private final Triangle rows;

        private LeastSquares(Triangle rows) {
            this.rows = rows;
        }

        public Constrained under(List<double[]> equalities) {
            return new Constrained(rows, equalities);
        }
    }

    /** Each equality is solved for one parameter, which is then put into the rows and the later equalities. */
    public final class Constrained {
        private final List<double[]> solved = new ArrayList<>();
        private final List<Integer> pivots = new ArrayList<>();
        private final Triangle reduced = new Triangle(size + 1);

        private Constrained(Triangle rows, List<double[]> equalities) {
            for (double[] equality : equalities) {
                double[] rest = substitute(equality);
                int pivot = largest(rest);
                if (Math.abs(rest[pivot]) > IMPLIED * Math.abs(equality[largest(equality)])) {
                    solved.add(Arrays.stream(rest).map(v -> v / rest[pivot]).toArray());
                    pivots.add(pivot);
                }
            }
            Arrays.stream(rows.rows()).forEach(row -> reduced.add(substitute(row)));
            reduced.dropDependent(0);
        }

        /** How many parameters the data had to settle. */
        public int rank() {
            return (int) IntStream.range(0, size)
                    .filter(i -> reduced.rows()[i][i] != 0)
                    .count();
        }

        public double[] parameters() {
            double[] parameters = reduced.solve();
            for (int e = solved.size() - 1; e >= 0; e--) {
                parameters[pivots.get(e)] = -apply(solved.get(e), parameters);
            }
            return parameters;
        }

        /** Of a linear function of the parameters, if the weighted errors have unit variance. */
        public double variance(double[] function) {
            return reduced.variance(Arrays.copyOf(substitute(function), size));
        }

        private double[] substitute(double[] function) {
            double[] rest = function.clone();
            for (int e = 0; e < solved.size(); e++) {
                double multiple = rest[pivots.get(e)];
                for (int i = 0; multiple != 0 && i <= size; i++) {
                    rest[i] -= multiple * solved.get(e)[i];
                }
            }
            return rest;
        }

        private int largest(double[] function) {
            int found = 0;
            for (int i = 1; i < size; i++) {
                found = Math.abs(function[i]) > Math.abs(function[found]) ? i : found;
            }
            return found;
        }
    }

    private double[] row(int segment, int point) {
        double[] row = polynomial(segment, sample.x()[point], 0);
        for (int c = 0; c < spec.covariates(); c++) {
            row[starts[ends.length] + c] = (sample.covariates()[c][point] - covariateMeans[c]) / covariateSpans[c];
        }
        return row;
    }

    private double[] polynomial(int segment, double origin, int power) {
        double unit = halfWidths[segment];
        double t = (origin - middles[segment]) / unit;
        double[] terms = power == 0
                ? new double[] {1, t, t * t}
                : power == 1 ? new double[] {0, 1 / unit, 2 * t / unit} : new double[] {0, 0, 1 / (unit * unit)};
        double[] function = zero();
        System.arraycopy(terms, 0, function, starts[segment], spec.degrees()[segment] + 1);
        return function;
    }
}
