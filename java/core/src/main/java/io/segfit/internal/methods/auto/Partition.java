package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest breaks among some places, by dynamic programming with the pruning of Killick, Fearnhead and Eckley 2012.
 * Each place keeps only its cheapest past, which loses nothing unless lines are joined or errors correlated.
 */
final class Partition {
    /** Where pruning leaves more open segments than this, the dearest of the older half is dropped. */
    private static final int MOST_OPEN = 32;

    private static final double[] LOGS =
            IntStream.range(0, 4096).mapToDouble(Math::log).toArray();

    private final Series series;
    private final Form form;
    private final Chain chain;
    private final double precision;
    private final double place;
    private final double logOfUsual;
    private final boolean sloped;
    private Open[] open = new Open[2 * MOST_OPEN];
    private int count;

    /** A segment that has begun, and what all before it cost. */
    private static final class Open {
        final int begin;
        final double past;
        final @Nullable Open before;
        final Run run;
        boolean spreads;
        double total;
        int beatenAt = Integer.MAX_VALUE;

        Open(int begin, double past, @Nullable Open before, Run run) {
            this.begin = begin;
            this.past = past;
            this.before = before;
            this.run = run;
        }
    }

    /**
     * Errors have this variance, or about this where each segment has its own, and a break has this price. Chance fits
     * short segments best, since there are more of them (Dümbgen and Spokoiny 2001), so each also pays twice the logarithm of
     * how many times it goes into the usual length, unless that is 0.
     */
    Partition(Series series, Form form, Chain chain, double variance, double place, double usualLength) {
        logOfUsual = usualLength > 0 ? Math.log(usualLength) : 0;
        this.series = series;
        this.form = form;
        this.chain = chain;
        precision = 1 / variance;
        sloped = form.sloped();
        this.place = place;
    }

    /** The places rise, and may all be breaks. */
    int[] among(int[] places) {
        Prices prices = series.prices;
        open[0] = new Open(0, 0, null, chain.run(0, 1));
        count = 1;
        boolean needsSpread = form.shape() != Shape.LEVELS;
        Open best = null;
        Run first = chain.run(0, 1);
        for (int p = 0, at = 0; p <= places.length; p++) {
            int end = p < places.length ? places[p] : series.size;
            int shortest = p < places.length || form.separate() ? prices.shortest() : prices.shortestLast();
            Run rest = chain.run(at + 1, end);
            Run whole = first.add(rest);
            best = null;
            double least = Double.POSITIVE_INFINITY;
            for (int o = 0; o < count; o++) {
                Open one = open[o];
                one.run.add(one.begin == at ? rest : whole);
                one.spreads = one.spreads || !needsSpread || series.spreads(one.begin, end);
                boolean isAllowed = end - one.begin >= shortest && one.run.weight > 0 && one.spreads;
                one.total = isAllowed ? one.past + cost(one.run, end - one.begin) : Double.NaN;
                if (one.total < least || (isAllowed && best == null)) {
                    least = one.total;
                    best = one;
                }
            }
            first = chain.run(end, Math.min(end + 1, series.size));
            if (best != null && p < places.length) {
                prune(best.total + place + 2 * logOfUsual, end);
                open[count++] = new Open(end, best.total + place, best, chain.opening(end, first, best.run));
            }
            at = end;
        }
        List<Integer> breaks = new ArrayList<>();
        for (Open one = best; one != null && one.begin > 0; one = one.before) {
            breaks.add(one.begin);
        }
        int[] rising = new int[breaks.size()];
        Arrays.setAll(rising, b -> breaks.get(rising.length - 1 - b));
        return rising;
    }

    private double cost(Run run, int points) {
        double squares = run.squares(sloped) * precision;
        double shortness =
                logOfUsual == 0 ? 0 : 2 * (logOfUsual - (points < LOGS.length ? LOGS[points] : Math.log(points)));
        return shortness + (form.separate() ? Errors.ownVariance(form, points, squares) : squares);
    }

    /** A segment that is beaten stays until the one that beats it is long enough to take over. */
    private void prune(double limit, int end) {
        int kept = 0;
        int dearest = 0;
        for (int o = 0; o < count; o++) {
            Open one = open[o];
            if (one.total > limit && one.beatenAt > end) {
                one.beatenAt = end;
            }
            if (end - one.beatenAt < series.prices.shortest()) {
                if (kept < o) {
                    open[kept] = one;
                }
                dearest = kept < MOST_OPEN / 2 && one.total > open[dearest].total ? kept : dearest;
                kept++;
            }
        }
        count = kept;
        if (count > MOST_OPEN && !Double.isNaN(open[dearest].total)) {
            System.arraycopy(open, dearest + 1, open, dearest, --count - dearest);
        }
        open = count < open.length ? open : Arrays.copyOf(open, 2 * count);
    }
}
