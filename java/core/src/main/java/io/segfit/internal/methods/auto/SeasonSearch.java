package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import java.util.List;

/** Proposes a season for a curve, from the peaks of periodograms. */
final class SeasonSearch {
    /** The highest peak may be a harmonic up to this one. */
    private static final int HIGHEST_HARMONIC = 3;

    private final Explanation plain;
    private Harmonics best = Harmonics.NONE;
    private double mostGained;

    /** All that a season could save by taking the place of the changes. */
    private final double priceOfChanges;

    private boolean repeatsAsChanges;

    private SeasonSearch(Explanation plain) {
        this.plain = plain;
        priceOfChanges = plain.series.prices.segments(plain.form, plain.breaks);
    }

    /** Changes may hide a season, or stand in for one, so it is sought both beside them and without them. */
    static Harmonics beside(Explanation plain) {
        SeasonSearch search = new SeasonSearch(plain);
        search.lookIn(plain, plain.cost());
        if (plain.breaks.length > 0) {
            Explanation white = plain.as(Form.plain(Shape.FREE_LINES), new int[0]);
            Explanation correlated = white.as(new Form(Shape.FREE_LINES, true, false), white.breaks);
            search.lookIn(white, correlated.cost());
            if (!search.repeatsAsChanges) {
                search.lookIn(correlated, correlated.cost());
            }
        }
        return search.best;
    }

    private void lookIn(Explanation from, double toBeat) {
        Series series = from.series;
        Form form = new Form(from.form.shape(), true, from.form.separate());
        Periodogram periodogram = new Periodogram(from);
        double peak = periodogram.peak();
        double longest = (series.span() + periodogram.step) / (Periodogram.FEWEST_CYCLES - 0.5);
        for (int harmonic = 1; harmonic <= HIGHEST_HARMONIC && harmonic * peak <= longest; harmonic++) {
            double whole = Math.rint(harmonic * peak / periodogram.step) * periodogram.step;
            // Within half a cycle over the whole curve, a whole number of steps is the same peak, and is cheaper to
            // state.
            boolean mayBeWhole =
                    whole != harmonic * peak && Math.abs(harmonic / whole - 1 / peak) * series.span() < 0.5;
            for (double period : mayBeWhole ? List.of(whole, harmonic * peak) : List.of(harmonic * peak)) {
                Harmonics season = Harmonics.of(period, periodogram.step, from);
                if (season.harmonics() >= harmonic) {
                    Explanation with =
                            Explanation.of(series, form, from.breaks, season, from.errors.spikes, from.errors.rho);
                    if (harmonic == 1 && from != plain && Cycle.savedBySegments(with) > priceOfChanges) {
                        repeatsAsChanges = true;
                        return;
                    }
                    // Its period need not pay for itself before the breaks have been sought anew.
                    double gained = toBeat - with.cost() + series.prices.season(period == whole ? 1 : 0);
                    best = gained > mostGained ? with.season : best;
                    mostGained = Math.max(gained, mostGained);
                }
            }
        }
    }
}
