package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Proposes seasons for a curve, from the peaks of periodograms. */
final class SeasonSearch {
    /** The highest peak may be a harmonic up to this one. */
    private static final int HIGHEST_HARMONIC = 3;

    private final Series series;
    private final Explanation plain;
    private @Nullable Explanation best;
    private double toBeat = Double.NaN;
    private double mostGained = Double.NEGATIVE_INFINITY;
    private boolean hasRhythmOfChanges;

    private SeasonSearch(Explanation plain) {
        this.plain = plain;
        series = plain.series;
    }

    /** Changes may hide a season, or stand in for one, so it is sought both beside them and without them. */
    static List<Harmonics> beside(Contest contest) {
        Explanation plain = contest.best();
        List<Harmonics> seasons = new ArrayList<>();
        SeasonSearch with = new SeasonSearch(plain);
        with.lookIn(plain, Double.POSITIVE_INFINITY);
        if (with.best != null && contest.mayLoseTo(with.best)) {
            seasons.add(with.best.season);
        }
        SeasonSearch without = new SeasonSearch(plain);
        if (plain.gradualChanges() > 0) {
            // A segment can take up about one cycle, so most of a faster season is still there beside the changes.
            double mostCycles = 2.0 * (plain.breaks.length + 1);
            without.lookIn(contest.line(), mostCycles);
            if (!without.hasRhythmOfChanges) {
                without.lookIn(contest.line().correlated(), mostCycles);
            }
        }
        if (without.best != null) {
            seasons.add(tuned(without.best));
        }
        return seasons;
    }

    /**
     * The best season at an explanation's breaks, whose period is a whole number of steps unless another gains the price
     * of a number. Changes bias a periodogram, and the least error in a strong season's period passes for more changes.
     */
    static Harmonics tuned(Explanation start) {
        Series series = start.series;
        double step = start.season.step;
        // Within a tenth of the fastest wave over the whole curve, the criterion is all but a parabola.
        double apart = 0.1 / (series.span() * start.season.harmonics());
        Explanation best = withPeriod(start, start.season.period());
        for (int move = 0; move * apart < 0.5 / series.span(); move++) {
            double frequency = 1 / best.season.period();
            double below = withPeriod(best, 1 / (frequency - apart)).cost();
            double above = withPeriod(best, 1 / (frequency + apart)).cost();
            Explanation moved =
                    withPeriod(best, 1 / (frequency + apart * Periodogram.summit(-below, -best.cost(), -above)));
            if (!(moved.cost() < best.cost() - 1)) {
                break;
            }
            best = moved;
        }
        Explanation whole = withPeriod(best, Math.rint(best.season.period() / step) * step);
        return (whole.cost() < best.cost() + series.prices.parameter() ? whole : best).season;
    }

    /** With its segments fitted anew, or unchanged if the period is too short or too long. */
    private static Explanation withPeriod(Explanation one, double period) {
        Harmonics season = Harmonics.of(period, one.season.step, one);
        return season.isNone() || period > Periodogram.longestPeriod(one.series, season.step)
                ? one
                : Explanation.of(one.series, one.form, one.breaks, season, one.errors.spikes, one.errors.rho);
    }

    /** Tries the periods that the highest peak may belong to. */
    private void lookIn(Explanation from, double mostCycles) {
        Periodogram periodogram = new Periodogram(from, mostCycles);
        double peak = periodogram.peak;
        double step = periodogram.step;
        double longest = Periodogram.longestPeriod(series, step);
        for (int harmonic = 1; harmonic <= HIGHEST_HARMONIC && harmonic * peak <= longest; harmonic++) {
            double whole = Math.rint(harmonic * peak / step) * step;
            // Within half a cycle over the curve, a whole number of steps is the same peak, and is cheaper to state.
            boolean mayBeWhole =
                    whole != harmonic * peak && Math.abs(harmonic / whole - 1 / peak) * series.span() < 0.5;
            for (double period : mayBeWhole ? List.of(whole, harmonic * peak) : List.of(harmonic * peak)) {
                Harmonics season = Harmonics.of(period, step, from);
                if (season.harmonics() < harmonic) {
                    continue;
                }
                if (from == plain || !isEcho(season)) {
                    weigh(season, period == whole, from);
                } else if (holdsMostOfChanges(season, from)) {
                    hasRhythmOfChanges = true;
                    return;
                }
            }
        }
    }

    private void weigh(Harmonics season, boolean isWhole, Explanation from) {
        Explanation with = Explanation.of(
                series, from.form.withCorrelation(), from.breaks, season, from.errors.spikes, from.errors.rho);
        toBeat = Double.isNaN(toBeat) ? (from == plain ? from : from.correlated()).cost() : toBeat;
        // Its period need not pay for itself before the breaks have been sought anew.
        double gained = toBeat - with.cost() + series.prices.season(isWhole ? 1 : 0);
        // An autocorrelation hides a slow wave, so one that the changes may be following need gain nothing.
        boolean isFollowed = from != plain && plain.breaks.length >= series.span() / season.period();
        if ((gained > 0 || isFollowed) && gained > mostGained) {
            best = with;
            mostGained = gained;
        }
    }

    /**
     * Whether a season that was found without the changes is only their echo. Taking a true one from the curve leaves
     * the segments less to explain, and taking an echo spoils their fit, here by more than dropping them all could save.
     */
    private boolean isEcho(Harmonics season) {
        double spoilt = series.size * Math.log(plain.squaresBeside(season) / plain.squaresBeside(Harmonics.NONE));
        double saved = series.prices.segments(plain.form, plain.breaks)
                - series.prices.segments(Form.plain(Shape.LEVELS), new int[0]);
        return spoilt + season.price(series.prices) > saved + Prices.STRONG;
    }

    /** Whether an echo holds most of what the changes explain, so that they stand in for no other season. */
    private boolean holdsMostOfChanges(Harmonics echo, Explanation line) {
        double left = plain.errors.variance / (1 - plain.errors.rho * plain.errors.rho);
        return !line.form.correlated() && 2 * line.squaresBeside(echo) / series.size < line.errors.variance + left;
    }
}
