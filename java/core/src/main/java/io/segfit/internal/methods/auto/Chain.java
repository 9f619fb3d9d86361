package io.segfit.internal.methods.auto;

import java.util.BitSet;

/**
 * Least squares for segments in autoregressive noise, one segment after another.
 *
 * <p>Taking rho times the point before from each point leaves independent errors, and points that lie on the same line
 * as before. All that a segment then needs to know of those before it is their last fitted value and its variance, as
 * in Kalman's filter. That enters its {@link Run} as one more point, whether it says where a joined line starts or how
 * much error carries over a jump.
 */
final class Chain {
    /** Stands for the weight of a point that a line must pass through, over that of the others. */
    private static final double PINNED = 1e14;

    private final Series series;
    private final Form form;
    private final double[] y;
    private final BitSet skipped;
    private final double rho;
    private int clearFrom;
    private int clearTo;

    Chain(Series series, Form form, double[] y, BitSet skipped, double rho) {
        this.series = series;
        this.form = form;
        this.y = y;
        this.skipped = skipped;
        this.rho = rho;
    }

    /** The variance of what is new after so many steps, over that after one. It is infinite steps to the first point. */
    static double spread(double rho, double carried) {
        return carried == rho ? 1 : (1 - carried * carried) / (1 - rho * rho);
    }

    /** The share of the error at one index that reaches a later one. */
    static double carried(double rho, int from, int to) {
        return from < 0 || rho == 0 ? 0 : to - from == 1 ? rho : Math.pow(rho, to - from);
    }

    /** Sums up some points, each less what carries over from the one before. */
    Run run(int begin, int end) {
        Run run = new Run();
        if (begin >= end) {
            return run;
        }
        double[] x = series.x;
        double[] roots = series.roots;
        double[] blur = series.blur;
        double x0 = x[begin];
        double y0 = y[Math.min(skipped.nextClearBit(begin), end - 1)];
        double cc = 0;
        double cx = 0;
        double cy = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int i = skipped.nextClearBit(begin); i < end; i = skipped.nextClearBit(i)) {
            // Of a stretch without skipped points, only the first can lie further than one step from the last.
            int before = skipped.previousClearBit(i - 1);
            double carried = carried(rho, before, i);
            double scale = carried == rho ? 1 : 1 / Math.sqrt(spread(rho, carried));
            int from = Math.max(before, 0);
            double pastC = carried * roots[from];
            double pastU = pastC * (x[from] - x0);
            double pastV = pastC * (y[from] - y0);
            for (int stop = Math.min(nextSkipped(i), end); i < stop; i++) {
                double own = roots[i];
                double ownU = own * (x[i] - x0);
                double ownV = own * (y[i] - y0);
                double c = scale * (own - pastC);
                double u = scale * (ownU - pastU);
                double v = scale * (ownV - pastV);
                cc += c * c;
                cx += c * u;
                cy += c * v;
                xx += u * u;
                xy += u * v;
                yy += v * v + blur[i];
                scale = 1;
                pastC = rho * own;
                pastU = rho * ownU;
                pastV = rho * ownV;
            }
        }
        double inverse = cc > 0 ? 1 / cc : 0;
        run.weight = cc;
        run.x = x0 + cx * inverse;
        run.y = y0 + cy * inverse;
        run.xx = xx - cx * cx * inverse;
        run.xy = xy - cx * cy * inverse;
        run.yy = yy - cy * cy * inverse;
        return run;
    }

    /** Remembers its answer, as it would else read all of a long curve's bits for each short run. */
    private int nextSkipped(int from) {
        if (from < clearFrom || from >= clearTo) {
            int next = skipped.nextSetBit(from);
            clearFrom = from;
            clearTo = next < 0 ? series.size : next;
        }
        return clearTo;
    }

    /** The run of a segment's first point, with what the segment before it says of its own last fitted value. */
    Run opening(int at, Run first, Run previous) {
        int before = form.joined() ? at - 1 : rho == 0 || skipped.get(at) ? -1 : skipped.previousClearBit(at - 1);
        if (before < 0) {
            return first.copy();
        }
        double value = previous.valueAt(series.x[before], form.sloped());
        double variance = previous.varianceAt(series.x[before], form.sloped());
        if (form.joined()) {
            return first.copy().add(1 / variance, series.x[before], value);
        }
        double carried = carried(rho, before, at);
        double past = carried * series.roots[before];
        double own = series.roots[at];
        Run run = new Run()
                .add(
                        own * own / (spread(rho, carried) + past * past * variance),
                        series.x[at],
                        y[at] - past / own * (y[before] - value));
        run.yy = series.blur[at];
        return run;
    }

    /** What the best lines at some breaks leave. */
    double squares(int[] breaks) {
        double sum = 0;
        for (Run line : forward(breaks)) {
            sum += line.squares(form.sloped());
        }
        return sum;
    }

    /** The segments as runs that have heard from those before them. */
    private Run[] forward(int[] breaks) {
        Run[] lines = new Run[breaks.length + 1];
        for (int s = 0, begin = 0; s < lines.length; s++) {
            int end = s < breaks.length ? breaks[s] : series.size;
            lines[s] = s == 0
                    ? run(0, end)
                    : opening(begin, run(begin, begin + 1), lines[s - 1]).add(run(begin + 1, end));
            begin = end;
        }
        return lines;
    }

    /** The best lines at some breaks, each as a run that has heard from those on both sides. */
    Run[] fit(int[] breaks) {
        Run[] lines = forward(breaks);
        for (int s = breaks.length - 1; s >= 0; s--) {
            int at = breaks[s];
            int before = skipped.previousClearBit(at - 1);
            if (form.joined()) {
                double knot = series.x[at - 1];
                lines[s].add(PINNED * lines[s].weight, knot, lines[s + 1].valueAt(knot, true));
            } else if (rho != 0 && before >= 0 && !skipped.get(at)) {
                double carried = carried(rho, before, at);
                double past = carried * series.roots[before];
                double error = series.roots[at] * (y[at] - lines[s + 1].valueAt(series.x[at], form.sloped()));
                lines[s].add(past * past / spread(rho, carried), series.x[before], y[before] - error / past);
            }
        }
        return lines;
    }

    /** The slope that suits all the segments best, if each has a level of its own. */
    double commonSlope(int[] breaks) {
        double xx = 0;
        double xy = 0;
        for (int s = 0; s <= breaks.length; s++) {
            int begin = s == 0 ? 0 : breaks[s - 1] + (rho == 0 ? 0 : 1);
            Run run = run(begin, s < breaks.length ? breaks[s] : series.size);
            // The first point holds a level to those before it, without which a steep drift would pass for a level.
            if (s > 0 && rho != 0) {
                int at = begin - 1;
                run.add((1 - rho * rho) * series.roots[at] * series.roots[at], series.x[at], y[at]);
            }
            xx += run.xx;
            xy += run.xy;
        }
        return xx > 0 ? xy / xx : 0;
    }
}
