package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import io.segfit.Log;
import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Holds a contest on each scale, with and without a season, and says which explanation won and how surely. */
public final class Verdict {
    /** The season and the changes are fitted to each other in turn, at most so often. */
    private static final int MOST_TUNINGS = 4;

    private final Function<double[], int[]> manySteps;
    private final Deadline deadline;
    private final List<Shape> shapes;
    private final boolean mayHaveSeason;
    private final List<Explanation> all = new ArrayList<>();

    /** Those whose seasons could as well be changes that repeat. */
    private final List<Explanation> doubtfulSeasons = new ArrayList<>();

    private final Explanation chosen;
    private final int flags;

    /** The function finds more steps than some values at the curve's points have, by an exact search. */
    public Verdict(
            SortedCurve curve, Prices prices, Log taken, Function<double[], int[]> manySteps, Deadline deadline) {
        this.manySteps = manySteps;
        this.deadline = deadline;
        Series series = Series.of(curve, prices);
        boolean spreads = series.spreads(0, series.size);
        boolean runsAlongX = spreads && curve.isSortedByX();
        mayHaveSeason = runsAlongX && taken != Log.X && taken != Log.XY;
        shapes = runsAlongX
                ? List.of(Shape.LEVELS, Shape.FREE_LINES, Shape.TREND_WITH_STEPS, Shape.JOINED_LINES)
                : spreads ? List.of(Shape.LEVELS, Shape.FREE_LINES, Shape.TREND_WITH_STEPS) : List.of(Shape.LEVELS);
        Contest plain = examine(series);
        if (taken == Log.NONE && Arrays.stream(curve.y()).allMatch(y -> y > 0)) {
            examine(series.logarithms());
        }
        Explanation best = Collections.min(all, Comparator.comparingDouble(Explanation::cost));
        boolean changes = best.breaks.length > 0;
        if (changes && wanders(best)) {
            Explanation outline = plain.outline(shapes);
            // Changes of which at least half shape the whole are no mere detail.
            chosen = 2 * outline.breaks.length < best.breaks.length ? outline : best;
            all.add(chosen);
            flags = FitFlags.AUTOCORRELATED;
        } else {
            chosen = best;
            boolean isSmooth = changes && runsAlongX && Smooth.cost(best) < best.cost();
            flags = (isSmooth ? FitFlags.SMOOTH_CURVE : 0) | (hasRival(best) ? FitFlags.CLOSE_CALL : 0);
        }
    }

    public Explanation chosen() {
        return chosen;
    }

    /** All that competed. */
    public List<Explanation> candidates() {
        return all;
    }

    /** The {@link FitFlags} of its doubts. */
    public int flags() {
        return flags;
    }

    /** Enters the explanations on one scale, and returns the contest without a season. */
    private Contest examine(Series series) {
        Contest plain = hold(series, Harmonics.NONE, shapes);
        List<Harmonics> seasons = mayHaveSeason && !deadline.isOutOfTime() ? SeasonSearch.beside(plain) : List.of();
        seasons.stream()
                .map(season -> holdInTurns(series, season))
                .min(Comparator.comparingDouble(seasonal -> seasonal.best().cost()))
                .ifPresentOrElse(seasonal -> settle(plain, seasonal), () -> all.addAll(plain.entries));
        return plain;
    }

    private Contest holdInTurns(Series series, Harmonics proposed) {
        Harmonics season = proposed;
        Contest seasonal = hold(series, season, shapes);
        for (int round = 0; round < MOST_TUNINGS && !deadline.isOutOfTime(); round++) {
            Explanation best = seasonal.best();
            Harmonics better = SeasonSearch.tuned(best);
            if (better.harmonics() == season.harmonics() && better.isAsGoodAs(season, best)) {
                break;
            }
            Contest next = hold(series, better, shapes);
            if (!(next.best().cost() < best.cost())) {
                break;
            }
            seasonal = next;
            season = better;
        }
        return seasonal;
    }

    /**
     * Changes that repeat need stating only once, so they beat a season if they describe its cycle more cheaply. It takes
     * very strong evidence to overturn what the contest without a season said of them.
     */
    private void settle(Contest plain, Contest seasonal) {
        Explanation best = seasonal.best();
        int fewest = (int) (best.series.span() / best.season.period()) - 1 + best.breaks.length;
        List<Explanation> repeating = plain.entries.stream()
                .filter(one -> one.breaks.length >= fewest)
                .toList();
        if (best.cost() < plain.best().cost() + Prices.STRONG && !repeating.isEmpty()) {
            Cycle cycle = new Cycle(best);
            double saved = cycle.mostSaved();
            if (saved > Prices.VERY_STRONG
                    || (repeating.contains(plain.best())
                            && cycle.savedBy(plain.best().form.shape()) > -Prices.VERY_STRONG)) {
                all.addAll(repeating);
                return;
            }
            if (saved > -Prices.VERY_STRONG) {
                doubtfulSeasons.add(best);
            }
        }
        all.addAll(plain.entries);
        all.addAll(seasonal.entries);
    }

    private Contest hold(Series series, Harmonics season, List<Shape> among) {
        return new Contest(series, season, manySteps.apply(season.takenFrom(series.calm)), deadline).run(among);
    }

    private boolean hasRival(Explanation best) {
        return doubtfulSeasons.contains(best)
                || all.stream()
                        .anyMatch(one ->
                                one.breaks.length != best.breaks.length && one.cost() < best.cost() + Prices.STRONG);
    }

    /**
     * Whether the curve is as well explained by the steps from each point to the next, as a random walk is. A walk pays
     * for the size of every jump and a segment does not, so each change is charged one more number for that, unless
     * the changes leave nothing but white noise of one size.
     */
    private boolean wanders(Explanation best) {
        Series series = best.series;
        if (deadline.isOutOfTime() || best.errors.isRounding()) {
            return false;
        }
        Series steps = series.differences();
        Explanation drift =
                Explanation.of(steps, Form.plain(Shape.LEVELS), new int[0], Harmonics.NONE, steps.suspects, 0);
        boolean leavesWhiteNoise = best.form.equals(Form.plain(best.form.shape()));
        // The differences of white noise have twice its variance, and half that loss is more than a search wins back.
        if (leavesWhiteNoise && drift.cost() > best.cost() + series.size * Math.log(2) / 2) {
            return false;
        }
        Explanation walk =
                hold(steps, best.season.suiting(drift), List.of(Shape.LEVELS)).best();
        return walk.cost() < best.cost() + (leavesWhiteNoise ? 0 : best.breaks.length * series.prices.parameter());
    }
}
