package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Proposes a season for a curve, from the peaks of periodograms. */
final class SeasonSearch {
    /** The highest peak may be a harmonic up to this one. */
    private static final int HIGHEST_HARMONIC = 3;

    private final Series series;
    private final Explanation plain;
    private @Nullable Explanation best;
    private double mostGained;

    private SeasonSearch(Explanation plain) {
        this.plain = plain;
        series = plain.series;
    }

    /** Changes may hide a season, or stand in for one, so it is sought both beside them and without them. */
    static Harmonics beside(Contest contest) {
        Explanation plain = contest.best();
        SeasonSearch search = new SeasonSearch(plain);
        search.lookIn(plain);
        if (search.best != null && !contest.mayLoseTo(search.best)) {
            search = new SeasonSearch(plain);
        }
        if (plain.breaks.length > 0) {
            Explanation white = contest.line();
            if (!search.isRhythmOfChanges(search.lookIn(white), white)) {
                search.lookIn(search.correlated(white));
            }
        }
        return search.best == null ? Harmonics.NONE : search.best.season;
    }

    /** Tries the periods that the highest peak may belong to. Returns their season if it is an echo, and else none. */
    private Harmonics lookIn(Explanation from) {
        Form form = from.form.withCorrelation();
        Periodogram periodogram = new Periodogram(from);
        // A segment can take up about one cycle, so most of a faster season is still there beside the changes.
        double peak = periodogram.peak(from == plain ? series.size : 2 * (plain.breaks.length + 1));
        double longest = (series.span() + periodogram.step) / (Periodogram.FEWEST_CYCLES - 0.5);
        double toBeat = Double.NaN;
        for (int harmonic = 1; harmonic <= HIGHEST_HARMONIC && harmonic * peak <= longest; harmonic++) {
            double whole = Math.rint(harmonic * peak / periodogram.step) * periodogram.step;
            // Within half a cycle over the curve, a whole number of steps is the same peak, and is cheaper to state.
            boolean mayBeWhole =
                    whole != harmonic * peak && Math.abs(harmonic / whole - 1 / peak) * series.span() < 0.5;
            for (double period : mayBeWhole ? List.of(whole, harmonic * peak) : List.of(harmonic * peak)) {
                Harmonics season = Harmonics.of(period, periodogram.step, from);
                if (season.harmonics() < harmonic) {
                    continue;
                }
                if (from != plain && isEcho(season)) {
                    return season;
                }
                toBeat = !Double.isNaN(toBeat) ? toBeat : (from == plain ? from : correlated(from)).cost();
                Explanation with =
                        Explanation.of(series, form, from.breaks, season, from.errors.spikes, from.errors.rho);
                // Its period need not pay for itself before the breaks have been sought anew.
                double gained = toBeat - with.cost() + series.prices.season(period == whole ? 1 : 0);
                best = gained > mostGained ? with : best;
                mostGained = Math.max(gained, mostGained);
            }
        }
        return Harmonics.NONE;
    }

    private Explanation correlated(Explanation line) {
        return line.form.correlated() ? line : line.as(line.form.withCorrelation(), line.breaks);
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
    private boolean isRhythmOfChanges(Harmonics echo, Explanation white) {
        double left = plain.errors.variance / (1 - plain.errors.rho * plain.errors.rho);
        return !echo.isNone() && 2 * white.squaresBeside(echo) / series.size < white.errors.variance + left;
    }
}
