package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Tells a season from changes that come at regular times, such as those of a square wave. Both repeat, so the cycles are
 * laid over each other, and the one cycle is described by sines or by segments, whichever is cheaper.
 */
final class Cycle {
    private static final int MOST_BINS = 64;

    private final Series whole;
    private final int bins;
    private final int shortest;
    private final double[] weights;
    private final double[] means;
    private final double asSeason;

    Cycle(Explanation seasonal) {
        whole = seasonal.series;
        // On uneven x, a period may be shorter than the mean distance between points.
        double points = Math.max(Math.rint(seasonal.season.period() * (whole.size - 1) / whole.span()), 1);
        bins = (int) Math.min(points, MOST_BINS);
        shortest = Math.max((int) Math.ceil(whole.prices.shortest() * bins / points), 2);
        weights = new double[bins];
        means = new double[bins];
        double[] misses = new double[bins];
        double rho = seasonal.errors.rho;
        double variance = seasonal.errors.variance / (1 - rho * rho);
        for (int i = 0; i < whole.size; i++) {
            if (!seasonal.errors.spikes.get(i)) {
                int bin = (int) (Math.round((whole.x[i] - whole.x[0]) / seasonal.season.period() * bins) % bins);
                double weight = whole.roots[i] * whole.roots[i] / variance;
                weights[bin] += weight;
                misses[bin] += weight * seasonal.residuals[i] / whole.roots[i];
                means[bin] += weight * (seasonal.residuals[i] / whole.roots[i] + seasonal.season.at(i));
            }
        }
        double squares = 0;
        for (int bin = 0; bin < bins; bin++) {
            weights[bin] = Math.max(weights[bin], 1e-9 / variance);
            means[bin] /= weights[bin];
            squares += misses[bin] * misses[bin] / weights[bin];
        }
        asSeason = squares + 2 * seasonal.season.harmonics() * whole.prices.parameter();
    }

    /** By how much segments of a shape describe the cycle more cheaply than its sines do. */
    double savedBy(Shape shape) {
        return bins >= 2 * shortest
                ? asSeason - asSegments(Form.plain(shape == Shape.TREND_WITH_STEPS ? Shape.LEVELS : shape))
                : Double.NEGATIVE_INFINITY;
    }

    /** The same for the best shape. */
    double mostSaved() {
        return Math.max(savedBy(Shape.LEVELS), Math.max(savedBy(Shape.JOINED_LINES), savedBy(Shape.FREE_LINES)));
    }

    /** A cycle begins at a change, so each search begins at one that the search before it found. */
    private double asSegments(Form form) {
        double least = Double.POSITIVE_INFINITY;
        double place = whole.prices.parameter();
        double number = whole.prices.parameter();
        double[] x = IntStream.range(0, bins).asDoubleStream().toArray();
        for (int turn = 0, first = 0; turn < 3; turn++) {
            CurveView turned = new CurveView()
                    .show(x, turned(means, first), 0, bins)
                    .with(turned(weights, first), null, new double[0][]);
            Series cycle = Series.of(new SortedCurve(turned, 0), new Prices(bins, shortest, shortest, 0));
            Chain chain = new Chain(cycle, form, cycle.y, new BitSet(), 0);
            int[] breaks = new Partition(cycle, form, chain, 1, place + form.ownNumbers() * number, 0)
                    .among(IntStream.range(1, bins).toArray());
            Run[] lines = chain.fit(breaks);
            // The mean of the cycle is the level of the curve, which is already paid for.
            double cost = lines.length * (place + form.ownNumbers() * number) - number;
            for (int i = 0, s = 0; i < bins; i++) {
                s += s < breaks.length && i == breaks[s] ? 1 : 0;
                cost += Math.pow(cycle.roots[i] * (cycle.y[i] - lines[s].valueAt(i, form.sloped())), 2);
            }
            if (form.joined()) {
                // Joined lines must meet at the ends of the cycle too.
                double gap = lines[0].valueAt(-1, true) - lines[breaks.length].valueAt(bins - 1, true);
                cost += gap
                        * gap
                        / (chain.run(0, breaks.length > 0 ? breaks[0] : bins).varianceAt(-1, true)
                                + lines[breaks.length].varianceAt(bins - 1, true));
            }
            least = Math.min(least, cost);
            first += breaks.length > 0 ? breaks[breaks.length / 2] : bins / 2;
        }
        return least;
    }

    private double[] turned(double[] values, int first) {
        return IntStream.range(0, bins)
                .mapToDouble(i -> values[(first + i) % bins])
                .toArray();
    }
}
