package io.segfit.internal.inference;

import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.Bisection;
import io.segfit.internal.linear.Products;
import io.segfit.internal.model.Constraint;
import io.segfit.internal.model.KnotRanges;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The two segments beside a change point, refitted with the change point at any place. Their far ends are left free,
 * which to first order is what moving the neighbouring change points does. The other segments help with the covariates.
 *
 * <p>The unknowns are the departures from the fitted pieces, so that no digits go on the signal. After two passes over
 * the points, a place costs only the few rows since the nearest stored sums.
 */
final class SegmentPair {
    /** In blocks of points. */
    private static final int REMOTE = 8;

    /** The place of the change point can be from here. */
    final double lowest;

    /** It can be up to here. */
    final double highest;

    private final WorkingFit fit;
    private final int changePoint;
    private final boolean noisy;
    private final double[] precisions;
    private final double[] x;
    private final double[] keys;
    private final double[][] covariates;
    private final int begin;
    private final int end;
    private final int firstBreak;
    private final int lastBreak;
    private final Side left;
    private final Side right;
    private final Products others;
    private final int width;

    /** The fitted change, in powers of x less the change point. */
    private final double[] change = new double[3];

    /**
     * Sums the points up.
     *
     * @param variances of all the segments
     * @param noisy whether the response is the data, and a point has the variance of the side that it falls on; or else
     *     the response is the fitted curve itself, and every point keeps its variance
     */
    SegmentPair(WorkingFit fit, int changePoint, double[] variances, boolean noisy) {
        this.fit = fit;
        this.changePoint = changePoint;
        this.noisy = noisy;
        precisions = new double[] {1 / variances[changePoint], 1 / variances[changePoint + 1]};
        x = fit.sample().x();
        keys = fit.sample().key();
        covariates = fit.sample().covariates();
        begin = fit.begin(changePoint);
        end = fit.ends()[changePoint + 1];
        double fitted = fit.changePoints()[changePoint];
        for (int power = 0; power < change.length; power++) {
            change[power] = fit.change(changePoint, fitted, power);
        }

        Admissibility rules = new Admissibility(fit.spec().withBreaks(), fit.sample());
        int fittedBreak = fit.ends()[changePoint];
        firstBreak = Math.min(rules.earliestEnd(changePoint, begin), fittedBreak);
        int latest = end - 1;
        while (latest > fittedBreak
                && !(rules.allows(changePoint, begin, latest) && rules.allows(changePoint + 1, latest, end))) {
            latest--;
        }
        lastBreak = latest;
        KnotRanges ranges = fit.spec().ranges();
        lowest = Math.min(ranges.hold(changePoint, keys[firstBreak - 1]), fitted);
        highest = Math.max(ranges.hold(changePoint, keys[lastBreak - (fit.spec().continuous() ? 0 : 1)]), fitted);

        width = freeTerms(changePoint) + freeTerms(changePoint + 1) + covariates.length + 1;
        left = new Side(changePoint, begin, 1, lastBreak - begin);
        right = new Side(changePoint + 1, end - 1, -1, end - 1 - firstBreak);
        others = new Products(width);
        int[] shared = IntStream.range(width - covariates.length - 1, width).toArray();
        for (int s = 0; covariates.length > 0 && s < variances.length; s++) {
            if (s != changePoint && s != changePoint + 1) {
                others.add(alone(s, variances[s]), shared, 1);
            }
        }
    }

    /** How many terms are free to change at the change point. */
    int changingTerms() {
        return Math.max(
                Math.max(freeTerms(changePoint), freeTerms(changePoint + 1))
                        - fit.spec().sharedTerms(),
                0);
    }

    /** The admissible break that puts the points up to a place on the left. */
    int breakAt(double place) {
        return Bisection.first(firstBreak, lastBreak, at -> keys[at] > place);
    }

    /** The regression at a break, with the pieces' first so many terms made to agree at the place. */
    Products refit(int at, double place, int conditions) {
        return refit(at, place, conditions, 1, 1);
    }

    /** The same, with the variance on each side multiplied by a scale. */
    Products refit(int at, double place, int conditions, double leftScale, double rightScale) {
        Products sums = others.copy();
        sums.add(left.sums(at - begin), left.columns, 1 / leftScale);
        sums.add(right.sums(end - 1 - at), right.columns, 1 / rightScale);
        sums.add(firstRowAfter(at), 1 / rightScale);
        sums.solve(width - 1);

        // A fixed slope is no unknown here, and a sign is left to the caller.
        for (Constraint row : fit.spec().constraints()) {
            if (row.followsKnots() && covers(row.x())) {
                double[] miss = term(changePoint + (row.x() > place ? 1 : 0), row.x(), row.derivative());
                miss[width - 1] -= row.low();
                sums.impose(miss);
            }
        }
        for (int power = 0; power < conditions; power++) {
            sums.impose(change(place, power));
        }
        return sums;
    }

    /** The weighted sums of squares of the two segments, and of all the others. */
    record Squares(double left, double right, double others) {}

    /** Those that some {@linkplain Products#coefficients coefficients} leave at a break. */
    Squares squares(int at, double[] coefficients) {
        Products first = new Products(width);
        first.add(firstRowAfter(at), 1);
        return new Squares(
                left.squares(at - begin, coefficients),
                right.squares(end - 1 - at, coefficients) + first.squares(coefficients),
                others.squares(coefficients));
    }

    Squares squaresOfFit() {
        double[] none = new double[width];
        none[width - 1] = -1;
        return squares(fit.ends()[changePoint], none);
    }

    /** One of the two segments' coefficient of (x - place)^power, with the covariates at zero. */
    double[] term(int segment, double place, int power) {
        double[] function = new double[width];
        (segment == changePoint ? left : right).addTerm(place, power, 1, function);
        for (int c = 0; power == 0 && c < covariates.length; c++) {
            function[width - 1 - covariates.length + c] = -covariates[c][begin];
        }
        function[width - 1] = fit.term(segment, place, power);
        return function;
    }

    /** One of the two segments' value at a place, with the covariates as given. */
    double[] value(int segment, double place, double[] given) {
        double[] function = term(segment, place, 0);
        double[] effects = fit.fit().covariateCoefficients();
        for (int c = 0; c < given.length; c++) {
            function[width - 1 - given.length + c] += given[c];
            function[width - 1] += effects[c] * given[c];
        }
        return function;
    }

    /** That of the right segment less that of the left. */
    double[] change(double place, int power) {
        double[] function = new double[width];
        right.addTerm(place, power, 1, function);
        left.addTerm(place, power, -1, function);
        function[width - 1] = fit.change(changePoint, place, power);
        return function;
    }

    /** With autocorrelation, it reaches back across the break. */
    private double[] firstRowAfter(int at) {
        double[] row = new double[width];
        right.spread(at, 1, row);
        left.spread(at - 1, -fit.rho(), row);
        return row;
    }

    private boolean covers(double place) {
        double[] knots = fit.changePoints();
        return (changePoint == 0 || place > knots[changePoint - 1])
                && (changePoint == knots.length - 1 || place <= knots[changePoint + 1]);
    }

    private int freeTerms(int segment) {
        return fit.spec().fixesSlope(segment) ? 1 : fit.spec().degrees()[segment] + 1;
    }

    /** Another segment's sums, with its own piece regressed out. */
    private Products alone(int segment, double variance) {
        int terms = freeTerms(segment);
        int first = fit.begin(segment);
        double[] row = new double[terms + covariates.length + 1];
        Products sums = new Products(row.length);
        Rows rows = (point, multiple, into) ->
                addRow(point, x[first], terms, 0, multiple * Math.sqrt(fit.weights()[point] / variance), into);
        for (int i = first; i < fit.ends()[segment]; i++) {
            addWhitened(rows, i, first, row, sums);
        }
        return sums.solve(terms);
    }

    private interface Rows {
        /** Adds a multiple of a point's weighted row. */
        void add(int point, double multiple, double[] into);
    }

    /** By the transform of Prais and Winsten. */
    private void addWhitened(Rows rows, int point, int first, double[] row, Products sums) {
        double rho = fit.rho();
        Arrays.fill(row, 0);
        rows.add(point, point > first ? 1 : Math.sqrt(1 - rho * rho), row);
        if (rho != 0 && point > first) {
            rows.add(point - 1, -rho, row);
        }
        sums.add(row, 1);
    }

    private void addRow(int point, double origin, int terms, double signal, double multiple, double[] into) {
        double power = multiple;
        for (int t = 0; t < terms; t++, power *= x[point] - origin) {
            into[t] += power;
        }
        for (int c = 0; c < covariates.length; c++) {
            into[terms + c] += multiple * (covariates[c][point] - covariates[c][begin]);
        }
        into[into.length - 1] += multiple * (noisy ? signal + fit.residuals()[point] : signal);
    }

    /** A segment that grows from its far end, about which its terms are taken, so that even a short one is well conditioned. */
    private final class Side implements Rows {
        final int[] columns;

        private final int side;
        private final int terms;
        private final int start;
        private final int direction;
        private final int stride;
        private final Products[] stored;

        Side(int segment, int start, int direction, int mostPoints) {
            this.start = start;
            this.direction = direction;
            side = segment - changePoint;
            terms = freeTerms(segment);
            int offset = side * freeTerms(changePoint);
            columns = new int[terms + covariates.length + 1];
            Arrays.setAll(columns, c -> c < terms ? offset + c : width - columns.length + c);
            stride = 1 + 2 * (int) (Math.sqrt(mostPoints) / (noisy ? 16 : 8));
            stored = new Products[mostPoints / stride + 1];
            stored[0] = new Products(columns.length);
            for (int s = 1; s < stored.length; s++) {
                stored[s] = isRemote(s - 1) ? grownByOneRow(s - 1) : grown(s - 1, s * stride);
            }
        }

        Products sums(int points) {
            return grown(points / stride, points);
        }

        double squares(int points, double[] coefficients) {
            double[] own = new double[columns.length];
            Arrays.setAll(own, c -> coefficients[columns[c]]);
            return sums(points).squares(own);
        }

        @Override
        public void add(int point, double multiple, double[] into) {
            int own = point < fit.ends()[changePoint] ? 0 : 1;
            double from = x[point] - fit.changePoints()[changePoint];
            double signal = (own - side) * (change[0] + from * (change[1] + from * change[2]));
            double root = Math.sqrt(fit.weights()[point] * precisions[noisy ? side : own]);
            addRow(point, x[start], terms, signal, multiple * root, into);
        }

        /** Adds a multiple of a point's row to a row of the whole pair. */
        void spread(int point, double multiple, double[] into) {
            double[] row = new double[columns.length];
            add(point, multiple, row);
            for (int c = 0; c < row.length; c++) {
                into[columns[c]] += row[c];
            }
        }

        void addTerm(double place, int power, double sign, double[] function) {
            double reach = sign;
            for (int own = power; own < terms; own++, reach *= place - x[start]) {
                function[columns[own]] += (power == 1 ? own : 1) * reach;
            }
        }

        /** Without noise the rows vary smoothly, and a block is short beside its distance from the ends and the break. */
        private boolean isRemote(int block) {
            int middle = start + direction * (block * stride + stride / 2);
            int distance = Math.min(Math.abs(middle - fit.ends()[changePoint]), Math.min(middle - begin, end - middle));
            return !noisy
                    && covariates.length == 0
                    && fit.rho() == 0
                    && fit.sample().isSortedByX()
                    && distance > REMOTE * stride;
        }

        /** The midpoint rule: the block's middle point takes all its weight. */
        private Products grownByOneRow(int block) {
            int first = start + direction * block * stride;
            int middle = first + direction * (stride / 2);
            double weight = 0;
            for (int taken = 0; taken < stride; taken++) {
                weight += fit.weights()[first + direction * taken];
            }
            double[] row = new double[columns.length];
            add(middle, 1, row);
            Products sums = stored[block].copy();
            sums.add(row, weight / fit.weights()[middle]);
            return sums;
        }

        private Products grown(int from, int points) {
            Products sums = stored[from].copy();
            double[] row = new double[columns.length];
            for (int taken = from * stride; taken < points; taken++) {
                addWhitened(this, start + direction * taken, begin, row, sums);
            }
            return sums;
        }
    }
}
