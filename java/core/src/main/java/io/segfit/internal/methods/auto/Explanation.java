package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Account;
import io.segfit.AutoDetector.Aspect;
import io.segfit.AutoDetector.Shape;
import io.segfit.internal.curve.Spikes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** One account of a curve, fitted at given breaks, and the length of its description. Immutable. */
public final class Explanation {
    /** The lines, the season, the autocorrelation and the spikes are fitted in turn, at most so often. */
    private static final int MOST_ROUNDS = 6;

    final Series series;
    final Form form;
    final int[] breaks;
    final Harmonics season;

    /** Of a trend with steps, and else 0. */
    private final double trend;

    private final Run[] lines;

    /** Multiplied by the roots of the weights. */
    final double[] residuals;

    final Errors errors;
    private final double cost;

    private Explanation(Series series, Form form, int[] breaks, Harmonics before, BitSet spikes, double rho) {
        this.series = series;
        this.form = form;
        this.breaks = breaks;
        trend = form.shape() == Shape.TREND_WITH_STEPS
                ? new Chain(series, form, before.takenFrom(series.y), spikes, rho).commonSlope(breaks)
                : 0;
        double[] y = adjusted(before);
        lines = new Chain(series, form, y, spikes, rho).fit(breaks);
        residuals = new double[series.size];
        for (int s = 0, i = 0; s < lines.length; s++) {
            Run line = lines[s];
            double slope = line.slope(form.sloped());
            for (int end = end(s); i < end; i++) {
                residuals[i] = series.roots[i] * (y[i] - line.y - slope * (series.x[i] - line.x));
            }
        }
        season = before.refit(series, residuals, spikes, rho);
        errors = new Errors(
                series,
                form,
                residuals,
                breaks,
                spikes,
                form.correlated() ? Errors.autocorrelation(residuals, spikes) : 0,
                form.numbers(breaks.length) + season.numbers());
        cost = errors.cost
                + series.prices.segments(form, breaks)
                - (form.joined() ? vagueness() : 0)
                + season.price(series.prices)
                + (series.isLog ? series.prices.parameter() : 0);
    }

    /** A bend's place need be stated only to within its standard error, which saves this much by Laplace's method. */
    private double vagueness() {
        double saved = 0;
        for (int s = 0; s < breaks.length; s++) {
            double left = end(s) - begin(s);
            double right = end(s + 1) - begin(s + 1);
            double step = (series.x[end(s + 1) - 1] - series.x[begin(s)]) / (left + right - 1);
            double bend = (lines[s + 1].slope(true) - lines[s].slope(true))
                    * step
                    * series.roots[breaks[s]]
                    * (1 - errors.rho);
            double variance = 4 * (errors.varianceOf(s) / left + errors.varianceOf(s + 1) / right) / (bend * bend);
            saved += Math.log(Math.max(Math.min(2 * Math.PI * variance, Math.pow(Math.min(left, right), 2)), 1));
        }
        return series.prices.times() * saved;
    }

    /** Starts from a season, some spikes and an autocorrelation. */
    static Explanation of(Series series, Form kind, int[] breaks, Harmonics season, BitSet spikes, double rho) {
        Form form = new Form(kind.shape(), kind.correlated(), kind.separate() && breaks.length > 0);
        double used = form.correlated() ? rho : 0;
        Explanation best = new Explanation(series, form, breaks, season, spikes, used);
        for (int round = 1; round < MOST_ROUNDS; round++) {
            BitSet judged = best.errors.judgeSpikes();
            double moved = best.errors.rho - used;
            // The last term is about what the new autocorrelation can gain.
            if ((season.isNone() || round > 1)
                    && judged.equals(best.errors.spikes)
                    && moved * moved * series.size < 1 - used * used) {
                break;
            }
            used = best.errors.rho;
            Explanation next = new Explanation(series, form, breaks, best.season, judged, used);
            double gain = best.cost - next.cost;
            best = gain > 0 ? next : best;
            if (!(gain > 0.5)) {
                break;
            }
        }
        return best;
    }

    /** With other breaks, or in another form. A loud segment is full of suspects, so its own variance starts with none. */
    Explanation as(Form other, int[] otherBreaks) {
        BitSet spikes = other.separate() && otherBreaks.length > 0 ? new BitSet() : (BitSet) series.suspects.clone();
        if (breaks.length > 0 && !form.separate()) {
            spikes.and(errors.spikes);
        }
        return of(series, other, otherBreaks, season, spikes, errors.rho);
    }

    /** The same, with an autocorrelation. */
    Explanation correlated() {
        BitSet spikes = errors.spikes;
        return form.correlated()
                ? this
                : of(series, form.withCorrelation(), breaks, season, spikes, Errors.autocorrelation(residuals, spikes));
    }

    /** The values that the segments describe. */
    double[] adjusted(Harmonics by) {
        double[] y = by.takenFrom(series.y);
        if (trend == 0) {
            return y;
        }
        double[] level = new double[y.length];
        for (int i = 0; i < y.length; i++) {
            level[i] = y[i] - trend * (series.x[i] - series.x[0]);
        }
        return level;
    }

    /** What its segments leave, if they are fitted anew beside a season that is held as it is. */
    double squaresBeside(Harmonics held) {
        return new Chain(series, form, adjusted(held), errors.spikes, errors.rho).squares(breaks);
    }

    /**
     * How many of its changes may only be following something smooth. Such a step is made over the length of its
     * segments, and so the eighths of them that meet show an eighth of it, where a true step shows all.
     */
    int gradualChanges() {
        Chain chain = new Chain(series, form, adjusted(season), errors.spikes, errors.rho);
        int gradual = breaks.length;
        for (int s = 0; s < breaks.length && !form.sloped(); s++) {
            int reach = Math.min(end(s) - begin(s), end(s + 1) - end(s)) / 8;
            Run before = chain.run(end(s) - reach, end(s));
            Run after = chain.run(end(s) + 1, end(s) + 1 + reach);
            double variance = errors.varianceOf(s) / before.weight + errors.varianceOf(s + 1) / after.weight;
            double least = Math.abs(after.y - before.y) - Math.sqrt(series.prices.parameter() * variance);
            gradual -= least > Math.abs(lines[s + 1].y - lines[s].y) / 2 ? 1 : 0;
        }
        return gradual;
    }

    /** How often the means of its segments turn from rising to falling, or back. */
    int turns() {
        int turns = 0;
        double last = 0;
        for (int s = 0; s < breaks.length; s++) {
            double rise = lines[s + 1].y - lines[s].y + trend * (lines[s + 1].x - lines[s].x);
            turns += rise * last < 0 ? 1 : 0;
            last = rise;
        }
        return turns;
    }

    int begin(int segment) {
        return segment == 0 ? 0 : breaks[segment - 1];
    }

    int end(int segment) {
        return segment < breaks.length ? breaks[segment] : series.size;
    }

    /** The criterion, of which the least wins. */
    public double cost() {
        return cost;
    }

    public Form form() {
        return form;
    }

    public int[] breaks() {
        return breaks.clone();
    }

    public double trend() {
        return trend;
    }

    public double autocorrelation() {
        return errors.rho;
    }

    /** Without a change, all the shapes with a slope are one line, which is given the shape that is asked for. */
    public Account account(Shape ofLine) {
        return new Account(
                breaks.length > 0 || form.shape() == Shape.LEVELS ? form.shape() : ofLine,
                form.correlated(),
                form.separate(),
                errors.heavyTailed,
                series.isLog,
                season.period(),
                season.harmonics());
    }

    /** With what the fit expects in their place, on its own scale. */
    public Spikes spikes() {
        int[] at = errors.spikes.stream().toArray();
        return new Spikes(
                at,
                IntStream.of(at)
                        .mapToDouble(i -> series.y[i] - residuals[i] / series.roots[i])
                        .toArray());
    }

    /** What differs across each break: all that would pay for one more number, or else what comes nearest to that. */
    public List<Set<Aspect>> changes() {
        List<Set<Aspect>> changes = new ArrayList<>();
        for (Map<Aspect, Double> gains : gains()) {
            double enough = Math.min(series.prices.parameter(), Collections.max(gains.values()));
            gains.values().removeIf(gain -> gain < enough);
            changes.add(Collections.unmodifiableSet(EnumSet.copyOf(gains.keySet())));
        }
        return List.copyOf(changes);
    }

    /** Whether another has the same form and fewer changes, and the further ones gain less than a search asks. */
    boolean failsAgainst(Explanation other) {
        return other.form.equals(form)
                && other.breaks.length < breaks.length
                && other.errors.cost - errors.cost < series.prices.hurdle(form, other.breaks, breaks);
    }

    /** The breaks but for the one whose greatest difference gains least. */
    int[] withoutWeakest() {
        List<Double> strengths =
                gains().stream().map(gains -> Collections.max(gains.values())).toList();
        int weakest = breaks[strengths.indexOf(Collections.min(strengths))];
        return IntStream.of(breaks).filter(at -> at != weakest).toArray();
    }

    /** For each break, what the differences across it gain in -2l. */
    private List<Map<Aspect, Double>> gains() {
        Chain chain = new Chain(series, form, series.y, errors.spikes, errors.rho);
        double[] spreads = new double[lines.length];
        Arrays.setAll(spreads, s -> form.joined() ? chain.run(begin(s), end(s)).xx : lines[s].xx);
        List<Map<Aspect, Double>> all = new ArrayList<>();
        for (int s = 0; s < breaks.length; s++) {
            Map<Aspect, Double> gains = new EnumMap<>(Aspect.class);
            double before = errors.varianceOf(s);
            double after = errors.varianceOf(s + 1);
            if (!form.joined()) {
                double place = series.x[breaks[s]];
                boolean sloped = form.sloped();
                double jump = lines[s + 1].valueAt(place, sloped) - lines[s].valueAt(place, sloped);
                double variance =
                        before * lines[s].varianceAt(place, sloped) + after * lines[s + 1].varianceAt(place, sloped);
                gains.put(Aspect.LEVEL, jump * jump / variance);
            }
            if (form.sloped()) {
                double bend = lines[s + 1].slope(true) - lines[s].slope(true);
                double variance = before / spreads[s] + after / spreads[s + 1];
                gains.put(Aspect.SLOPE, bend * bend / variance);
            }
            if (form.separate()) {
                double left = end(s) - begin(s);
                double right = end(s + 1) - end(s);
                double pooled = (left * before + right * after) / (left + right);
                gains.put(Aspect.NOISE, left * Math.log(pooled / before) + right * Math.log(pooled / after));
            }
            all.add(gains);
        }
        return all;
    }
}
