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

    /** The last fitted value of the segments so far. */
    record Link(double value, double variance) {}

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
        double x0 = x[begin];
        double y0 = y[Math.min(skipped.nextClearBit(begin), end - 1)];
        double cc = 0;
        double cx = 0;
        double cy = 0;
        double xx = 0;
        double xy = 0;
        double yy = 0;
        int before = skipped.previousClearBit(begin - 1);
        // Looking ahead for the next point to skip would read all of a long curve's bits for each short run.
        for (int i = begin; i < end; i++) {
            if (skipped.get(i)) {
                continue;
            }
            double own = roots[i];
            double c = own;
            double u = own * (x[i] - x0);
            double v = own * (y[i] - y0);
            if (rho != 0) {
                int from = Math.max(before, 0);
                double carried = carried(rho, before, i);
                double scale = carried == rho ? 1 : 1 / Math.sqrt(spread(rho, carried));
                double past = carried * roots[from];
                c = scale * (c - past);
                u = scale * (u - past * (x[from] - x0));
                v = scale * (v - past * (y[from] - y0));
                before = i;
            }
            cc += c * c;
            cx += c * u;
            cy += c * v;
            xx += u * u;
            xy += u * v;
            yy += v * v + series.blur[i];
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

    /** A segment's first point, with what the segments before it say. The curve's first has none, and is its run. */
    Run opening(int at, Link link) {
        if (form.joined()) {
            return run(at, at + 1).add(1 / link.variance(), series.x[at - 1], link.value());
        }
        int before = skipped.previousClearBit(at - 1);
        if (rho == 0 || before < 0 || skipped.get(at)) {
            return run(at, at + 1);
        }
        double carried = carried(rho, before, at);
        double past = carried * series.roots[before];
        double own = series.roots[at];
        Run run = new Run()
                .add(
                        own * own / (spread(rho, carried) + past * past * link.variance()),
                        series.x[at],
                        y[at] - past / own * (y[before] - link.value()));
        run.yy = series.blur[at];
        return run;
    }

    /** What a segment that ends at a break tells the next. */
    Link link(Run segment, int end) {
        double place = series.x[form.joined() ? end - 1 : Math.max(skipped.previousClearBit(end - 1), 0)];
        return new Link(segment.valueAt(place, form.sloped()), segment.varianceAt(place, form.sloped()));
    }

    /** The best lines at some breaks, each as a run that has heard from those on both sides. */
    Run[] fit(int[] breaks) {
        Run[] lines = new Run[breaks.length + 1];
        for (int s = 0, begin = 0; s < lines.length; s++) {
            int end = s < breaks.length ? breaks[s] : series.size;
            lines[s] = s == 0
                    ? run(0, end)
                    : opening(begin, link(lines[s - 1], begin)).add(run(begin + 1, end));
            begin = end;
        }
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
