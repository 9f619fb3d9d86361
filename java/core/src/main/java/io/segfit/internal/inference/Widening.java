package io.segfit.internal.inference;

import io.segfit.Interval;
import io.segfit.Knots;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.Bisection;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.KnotRanges;
import io.segfit.internal.solver.Fitted;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Widens intervals over fitted change points to the places, between the data points or beyond them, that those stand for. */
public final class Widening {
    /**
     * A knot that has to stand on a point is off by half a step from that alone, and noise too small to show in the
     * likelihood or in a bootstrap adds up to a quarter.
     */
    private static final double REACH = 0.75;

    private final Fitted fit;
    private final double[] keys;
    private final double[] earliest;
    private final double[] latest;

    public Widening(Fitted fit, SortedCurve sorted) {
        this.fit = fit;
        keys = sorted.key();
        Admissibility admissibility = new Admissibility(fit.spec().withBreaks(), sorted);
        int gap = fit.model().knots == Knots.ANYWHERE ? 1 : 0;
        earliest = IntStream.of(admissibility.earliestBreaks())
                .mapToDouble(at -> keys[at - 1])
                .toArray();
        latest = IntStream.of(admissibility.latestBreaks())
                .mapToDouble(at -> keys[at - 1 + gap])
                .toArray();
    }

    public static Interval including(Interval range, double value) {
        return new Interval(Math.min(range.lower(), value), Math.max(range.upper(), value));
    }

    public Interval whole() {
        return new Interval(keys[0], keys[keys.length - 1]);
    }

    /** Pieces that meet on a point stand for places on both sides of it, and a jump for the step after it. */
    public Interval around(Interval fitted) {
        if (fit.model().knots == Knots.ANYWHERE) {
            return fitted;
        }
        double low = fitted.lower();
        double high = fitted.upper();
        return fit.spec().continuous()
                ? new Interval(low - REACH * (low - before(low)), high + REACH * (after(high) - high))
                : new Interval(low, after(high));
    }

    public Interval aroundLength(Interval fitted) {
        double[] changePoints = fit.changePoints();
        double first = changePoints[0];
        double last = changePoints[changePoints.length - 1];
        double reach = fit.model().knots == Knots.ANYWHERE ? 0 : Math.max(after(first) - first, after(last) - last);

        return new Interval(Math.max(0, fitted.lower() - reach), Math.min(whole().width(), fitted.upper() + reach));
    }

    /**
     * An interval that reaches as far as its change point may go was stopped by the rules and not by the data. It is
     * continued to the end of the curve, and the result says so.
     */
    public Spans spans(List<Interval> found, Interval length) {
        List<Interval> ranges = new ArrayList<>(found);
        for (int c = 0; c < ranges.size() && fit.spec().bounds().fixedBreaks().length == 0; c++) {
            Interval range = found.get(c);
            KnotRanges allowed = fit.spec().ranges();
            ranges.set(
                    c,
                    new Interval(
                            allowed.hold(c, range.lower() <= earliest[c] ? whole().lower() : range.lower()),
                            allowed.hold(c, range.upper() >= latest[c] ? whole().upper() : range.upper())));
        }
        int last = ranges.size() - 1;
        double further = found.get(0).lower()
                - ranges.get(0).lower()
                + ranges.get(last).upper()
                - found.get(last).upper();
        double nearer = ranges.get(0).upper()
                - found.get(0).upper()
                + found.get(last).lower()
                - ranges.get(last).lower();
        boolean unbounded =
                ranges.stream().anyMatch(range -> range.lower() <= whole().lower() || range.upper() >= whole().upper());
        return new Spans(
                List.copyOf(ranges),
                last == 0
                        ? null
                        : new Interval(
                                Math.max(0, length.lower() - nearer),
                                Math.min(whole().width(), length.upper() + further)),
                unbounded ? FitFlags.INTERVAL_UNBOUNDED : 0);
    }

    /** The nearest key below a position, or the first. */
    private double before(double position) {
        return keys[Math.max(Bisection.first(0, keys.length, i -> keys[i] >= position) - 1, 0)];
    }

    /** The nearest key above a position, or the last. */
    private double after(double position) {
        return keys[Math.min(Bisection.first(0, keys.length, i -> keys[i] > position), keys.length - 1)];
    }
}
