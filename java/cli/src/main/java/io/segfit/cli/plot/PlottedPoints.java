package io.segfit.cli.plot;

import io.segfit.Curve;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Role;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The points of a curve that are drawn, in order, with what its fit makes of each.
 *
 * @param y less the effect of any covariates but the season; a count is divided by its trials or exposure
 * @param deviation of the noise at each point
 * @param total the number of points before they were thinned
 */
record PlottedPoints(
        Axis axis,
        double[] position,
        double[] y,
        double[] fitted,
        double[] deviation,
        int[] segment,
        int total,
        Scatter scatter) {
    /** Enough that the extremes do not line up into false outer bands. */
    private static final int EVEN_IN_A_STRETCH = 58;

    private record Point(double position, double y, double fitted, double deviation, int segment) {}

    static PlottedPoints of(CurveResult result, int most) {
        return of(result, most, 0, result.fit().size());
    }

    /** Of the sorted points from one up to another. */
    static PlottedPoints of(CurveResult result, int most, int begin, int end) {
        InputCurve curve = result.input();
        double[] key = curve.keys();
        int[] sorted = IntStream.range(0, key.length).toArray();
        if (IntStream.range(1, key.length).anyMatch(i -> key[i] < key[i - 1])) {
            sorted = IntStream.of(sorted)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> key[i]))
                    .mapToInt(i -> i)
                    .toArray();
        }
        int[] order = Arrays.copyOfRange(sorted, begin, end);
        int[] breaks = result.fit().breaks();
        double[] effects = result.fit().covariateCoefficients();
        Curve terms = curve.curve();
        double[] weights = curve.weights(result.fit().model().log());
        Scatter scatter = Scatter.of(result.fit().model());
        IntFunction<Point> ranked = rank -> {
            int point = order[rank];
            int segment = Math.abs(Arrays.binarySearch(breaks, begin + rank) + 1);
            double weight = weights == null ? 1 : weights[point];
            double x = curve.column(Role.X)[point];
            double effect = 0;
            for (int c = 0; c < effects.length; c++) {
                effect += effects[c] * terms.covariate(c, point);
            }
            effect -= result.fit().season(x);
            double seen = curve.column(Role.Y)[point] / (scatter.isOfCounts() ? weight : 1);
            double fitted = value(result, segment, x);
            return new Point(
                    key[point],
                    effect == 0 ? seen : scatter.shifted(seen, -effect),
                    fitted,
                    scatter.deviation(result.pieces().get(segment).variance(), fitted, weight),
                    segment);
        };
        // By the extremes of y, a slope would hide a spike.
        IntToDoubleFunction residual = rank -> {
            Point point = ranked.apply(rank);
            return scatter.distance(point.fitted(), point.y());
        };
        List<Point> kept =
                thinned(order.length, residual, most).mapToObj(ranked).toList();
        return new PlottedPoints(
                curve.axis(),
                kept.stream().mapToDouble(Point::position).toArray(),
                kept.stream().mapToDouble(Point::y).toArray(),
                kept.stream().mapToDouble(Point::fitted).toArray(),
                kept.stream().mapToDouble(Point::deviation).toArray(),
                kept.stream().mapToInt(Point::segment).toArray(),
                end - begin,
                scatter);
    }

    /** A piece with the season on it. */
    static double value(CurveResult result, int segment, double x) {
        double trend = result.pieces().get(segment).predict(x);
        double season = result.fit().season(x);
        return season == 0 ? trend : Scatter.of(result.fit().model()).shifted(trend, season);
    }

    /** Keeps the lowest and the highest of each stretch, so that no spike is lost, and evenly spaced others. */
    static IntStream thinned(int n, IntToDoubleFunction height, int most) {
        if (n <= most) {
            return IntStream.range(0, n);
        }
        BitSet kept = new BitSet(n);
        int stretches = most / (EVEN_IN_A_STRETCH + 2);
        for (int s = 0; s < stretches; s++) {
            int from = (int) ((long) n * s / stretches);
            int to = (int) ((long) n * (s + 1) / stretches);
            int lowest = from;
            int highest = from;
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int rank = from; rank < to; rank++) {
                double value = height.applyAsDouble(rank);
                lowest = value < low ? rank : lowest;
                highest = value > high ? rank : highest;
                low = Math.min(low, value);
                high = Math.max(high, value);
            }
            kept.set(lowest);
            kept.set(highest);
            IntStream.range(0, EVEN_IN_A_STRETCH).forEach(i -> kept.set(from + (to - from) * i / EVEN_IN_A_STRETCH));
        }
        kept.set(n - 1);
        return kept.stream();
    }

    double[] inSegment(int wanted, double[] column) {
        return IntStream.range(0, column.length)
                .filter(i -> segment[i] == wanted)
                .mapToDouble(i -> column[i])
                .toArray();
    }

    double[] residuals() {
        return IntStream.range(0, y.length)
                .mapToDouble(i ->
                        scatter.distance(fitted[i], y[i]) / (scatter.isOfCounts() ? Math.max(deviation[i], 1e-9) : 1))
                .toArray();
    }

    /** The edge of the band of the noise, so many deviations from the curve. */
    double[] edge(double deviations) {
        return IntStream.range(0, y.length)
                .mapToDouble(i -> scatter.away(fitted[i], deviations * deviation[i]))
                .toArray();
    }

    boolean isThinned() {
        return position.length < total;
    }
}
