package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import io.segfit.internal.concurrent.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Seeks the cheapest explanation of each form, on one scale and with one season or none. */
final class Contest {
    private static final int[] NO_BREAKS = {};
    private static final int MOST_ROUNDS = 8;

    /** So many evenly spaced places are always tried, beside the steps and the places around the last breaks. */
    private static final int GRID = 24;

    /**
     * Beyond this, a shape is searched only if it may win, and only the one that leads in white noise is tried in other
     * noise. An outline tries fewer places.
     */
    private static final int LONG_CURVE = 4096;

    private final Series series;
    private final Harmonics season;
    private final Deadline deadline;
    private final int[] steps;
    private final BitSet places = new BitSet();
    final List<Explanation> entries = new ArrayList<>();
    private @Nullable Explanation line;

    /** The steps are more than the curve has, and outline every shape. */
    Contest(Series series, Harmonics season, int[] steps, Deadline deadline) {
        this.series = series;
        this.season = season;
        this.steps = steps;
        this.deadline = deadline;
        Arrays.stream(steps).forEach(places::set);
        for (int g = 1; g < GRID; g++) {
            offer(places, (int) ((long) g * series.size / GRID));
        }
        offer(places, series.prices.shortest());
        offer(places, series.size - series.prices.shortestLast());
    }

    Explanation best() {
        return Collections.min(entries, Comparator.comparingDouble(Explanation::cost));
    }

    /** One straight line in white noise. */
    Explanation line() {
        line = line != null ? line : start(Form.plain(Shape.FREE_LINES), NO_BREAKS);
        return line;
    }

    /** Whether the winner with a season comes near to winning, if need be with its breaks sought anew. */
    boolean mayLoseTo(Explanation seasonal) {
        Explanation best = best();
        double near = best.cost() + Prices.STRONG;
        return seasonal.cost() < near
                || new Contest(series, seasonal.season, steps, deadline)
                                .improve(best.form, seasonal)
                                .cost()
                        < near;
    }

    /** Each shape starts from the breaks of the one before it, and the first from the steps. */
    Contest run(List<Shape> shapes) {
        Explanation from = start(Form.plain(Shape.LEVELS), steps);
        Explanation level = enter(from.as(from.form, NO_BREAKS));
        enter(level.correlated());
        line = from.as(Form.plain(Shape.FREE_LINES), NO_BREAKS);
        List<Explanation> plains = new ArrayList<>();
        for (Shape shape : shapes) {
            Form white = Form.plain(shape);
            if (shape == Shape.FREE_LINES) {
                enter(line());
            }
            from = shape == Shape.TREND_WITH_STEPS ? enter(from.as(white, from.breaks)) : from;
            boolean mayWin =
                    switch (shape) {
                        case TREND_WITH_STEPS ->
                            from.cost() < best().cost() + Prices.STRONG
                                    || best().form.sloped();
                        case JOINED_LINES -> mayJoin(plains.get(1));
                        default -> true;
                    };
            if (series.size <= LONG_CURVE || mayWin) {
                from = improve(white, from);
                plains.add(from);
            }
        }
        Shape leading = best().form.shape();
        plains.sort(Comparator.comparing(plain -> plain.form.shape() != leading));
        boolean mayDiffer = true;
        for (Explanation plain : plains) {
            Shape shape = plain.form.shape();
            if (series.size <= LONG_CURVE || shape == leading) {
                // Many changes can pass for correlation, and correlation for many changes, so it starts from both.
                Form correlated = Form.plain(shape).withCorrelation();
                if (mayBeCorrelated(plain)) {
                    improve(correlated, enter(start(correlated, NO_BREAKS)));
                    if (plain.breaks.length > 0) {
                        improve(correlated, enter(plain.as(correlated, plain.breaks)));
                    }
                }
                // Noise that differs does so beside any shape, so the others try it only if it pays in the leading one.
                if (mayDiffer) {
                    Explanation separate = improve(Form.plain(shape).withSeparateVariances(), plain);
                    mayDiffer = shape != leading || separate.cost() < plain.cost();
                }
            }
        }
        Explanation leader = best();
        if (mayBeCorrelated(leader)) {
            Form correlated = Form.plain(leader.form.shape()).withCorrelation();
            improve(correlated.withSeparateVariances(), leader.as(correlated, leader.breaks));
            improve(correlated.withSeparateVariances(), leader.as(correlated, NO_BREAKS));
        }
        retest();
        return this;
    }

    /**
     * Tests the leader's changes against fewer, each with its own noise. A search holds the autocorrelation fixed, which
     * a false change has lowered in its own favour, and it may miss the best joined lines.
     */
    private void retest() {
        for (int round = 0; round < MOST_ROUNDS && !deadline.isOutOfTime(); round++) {
            Explanation leader = best();
            Form form = leader.form;
            if (leader.breaks.length == 0 || !(form.correlated() || form.joined())) {
                return;
            }
            Explanation fewer = enter(leader.as(form, leader.withoutWeakest()));
            // At twice the price, the changes that are left move into the gap, and the one that went stays away.
            int[] moved = search(form, fewer, 2);
            if (!Arrays.equals(moved, fewer.breaks)) {
                enter(fewer.as(form, moved));
            }
            if (entries.stream().anyMatch(leader::failsAgainst)) {
                entries.removeIf(one -> one.form.equals(form) && one.breaks.length == leader.breaks.length);
            }
            if (best() == leader) {
                return;
            }
        }
    }

    /**
     * The few changes that shape a wandering curve. Its noise has no size of its own, so all that a straight line leaves
     * is taken for noise; and each number costs as much as a choice among the points (Foster and George 1994).
     */
    Explanation outline(List<Shape> shapes) {
        Explanation best = line();
        double variance = squares(best) / series.size;
        double number = 2 * series.prices.times() * series.prices.parameter();
        double least = Double.POSITIVE_INFINITY;
        for (Shape shape : shapes) {
            Form form = Form.plain(shape);
            Explanation one = start(form, best.breaks);
            for (int round = 0; round < 3 && !deadline.isOutOfTime(); round++) {
                Chain chain = new Chain(series, form, one.adjusted(season), new BitSet(), 0);
                Partition partition = new Partition(series, form, chain, variance, (1 + form.ownNumbers()) * number, 0);
                IntStream tried = series.size <= LONG_CURVE
                        ? IntStream.range(1, series.size).filter(series::canBreak)
                        : placesFor(one).stream();
                one = start(form, partition.among(tried.toArray()));
            }
            double cost = squares(one) / variance + number * form.numbers(one.breaks.length);
            best = cost < least ? one : best;
            least = Math.min(cost, least);
        }
        return best;
    }

    /** Free lines fit at least as well as joined ones, which can only be cheaper to state. */
    private boolean mayJoin(Explanation free) {
        double saved = series.prices.segments(free.form, free.breaks)
                - series.prices.segments(Form.plain(Shape.JOINED_LINES), free.breaks);
        return free.cost() - saved < best().cost() + Prices.STRONG;
    }

    private static double squares(Explanation one) {
        return Arrays.stream(one.residuals).map(residual -> residual * residual).sum();
    }

    private Explanation start(Form form, int[] breaks) {
        return Explanation.of(series, form, breaks, season, series.suspects, 0);
    }

    /** Whether an autocorrelation could pay its price. Each fitted number hides up to 3 / n of it from the residuals. */
    private boolean mayBeCorrelated(Explanation one) {
        // Sudden steps stay in any noise, and so does what they hide. That is worth finding out on a long curve.
        int changes = series.size > LONG_CURVE ? one.gradualChanges() : one.breaks.length;
        double hidden = 3.0 * one.form.numbers(changes) / series.size;
        double most = Errors.autocorrelation(one.residuals, one.errors.spikes) + hidden;
        return series.size * most * most > series.prices.parameter();
    }

    private Explanation enter(Explanation one) {
        entries.add(one);
        return one;
    }

    /** Finds the breaks for an explanation's noise, and the noise for those breaks, while that may win. */
    private Explanation improve(Form form, Explanation start) {
        Explanation best = start;
        for (int round = 0; round < MOST_ROUNDS && !deadline.isOutOfTime(); round++) {
            deadline.checkRunning();
            int[] breaks = search(form, best, 1);
            boolean isOwn = best.form.equals(form) && best.breaks != steps;
            if (Arrays.equals(breaks, best.breaks) && (isOwn || (breaks.length == 0 && form.separate()))) {
                break;
            }
            Explanation next = enter(best.as(form, breaks));
            double gain = best.cost() - next.cost();
            if (isOwn && !(gain > 0)) {
                break;
            }
            boolean isSettled = Arrays.equals(breaks, best.breaks) && !form.correlated() && !form.separate();
            // In independent noise, free segments that keep their number have only their places left to adjust.
            boolean adjusts = breaks.length == best.breaks.length && !form.correlated() && !form.joined();
            double hope = isOwn ? (MOST_ROUNDS - round) * gain : adjusts ? Prices.STRONG : Double.POSITIVE_INFINITY;
            best = next;
            if (isSettled || next.cost() - hope > best().cost() + Prices.STRONG) {
                break;
            }
        }
        return best;
    }

    private int[] search(Form form, Explanation from, double times) {
        // A point that only the last fit took for a spike may be the start of a segment that it lacks.
        BitSet skipped = (BitSet) series.suspects.clone();
        skipped.and(form.separate() && !from.form.separate() ? new BitSet() : from.errors.spikes);
        BitSet tried = placesFor(from);
        tried.andNot(skipped);
        Chain chain =
                new Chain(series, form, from.adjusted(from.season), skipped, form.correlated() ? from.errors.rho : 0);
        int changes = from.breaks.length;
        int freedom = Math.max(series.size - from.form.numbers(changes) - season.numbers(), series.size / 2);
        double variance = from.errors.variance * series.size / freedom;
        double price = times * series.prices.threshold(form, changes);
        return new Partition(series, form, chain, variance, price, series.size / (changes + 2.0))
                .among(tried.stream().toArray());
    }

    /** The standing places, and ever sparser ones on both sides of each break. */
    private BitSet placesFor(Explanation from) {
        BitSet tried = (BitSet) places.clone();
        for (int s = 0; from.breaks != steps && s < from.breaks.length; s++) {
            int at = from.breaks[s];
            int reach = Math.min(series.size / GRID, Math.max(at - from.begin(s), from.end(s + 1) - at) / 2);
            for (int away = 0; away <= Math.max(reach, 2); away += 1 + away / 2) {
                offer(tried, at - away);
                offer(tried, at + away);
            }
        }
        return tried;
    }

    /** Adds a place, or the end of the tie that it is in. */
    private void offer(BitSet to, int place) {
        int at = place;
        while (at > 0 && at < series.size && !series.canBreak(at)) {
            at++;
        }
        if (series.canBreak(at)) {
            to.set(at);
        }
    }
}
