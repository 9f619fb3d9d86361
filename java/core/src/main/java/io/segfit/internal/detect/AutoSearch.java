package io.segfit.internal.detect;

import io.segfit.AutoDetector;
import io.segfit.AutoDetector.Account;
import io.segfit.AutoDetector.Candidate;
import io.segfit.AutoDetector.Evidence;
import io.segfit.AutoDetector.Shape;
import io.segfit.Interval;
import io.segfit.Join;
import io.segfit.Log;
import io.segfit.Variance;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.curve.Spikes;
import io.segfit.internal.methods.auto.Explanation;
import io.segfit.internal.methods.auto.Prices;
import io.segfit.internal.methods.auto.Verdict;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Season;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Fitted;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** The work of an {@link AutoDetector} on one curve: it has the explanations compete, and makes a fit of the winner. */
public final class AutoSearch {
    private static final int USUAL_SHORTEST = 5;

    /** The newest segment may yet go on, so it needs only one point more than a spike has. */
    private static final int USUAL_SHORTEST_LAST = 2;

    /** The multiple of BIC's penalty that stands for the prices as they are derived. */
    private static final double USUAL_PENALTY = 1.5;

    private final DetectionInput input;
    private final BicSearch steps;
    private final SortedCurve curve;
    private final Prices prices;
    private final Shape ofLine;
    private double done;

    /** The settings are those for steps. */
    public AutoSearch(DetectionInput input, BicSearch steps) {
        this.input = input;
        this.steps = steps;
        curve = input.sample();
        prices = prices(steps, curve.size());
        ofLine = curve.isSortedByX() ? Shape.JOINED_LINES : Shape.FREE_LINES;
    }

    static Prices prices(BicSearch steps, int size) {
        int share = (int) Math.ceil(steps.minShare * size - 1e-9);
        boolean isGiven = steps.minPoints > 0;
        return new Prices(
                size,
                Math.max(isGiven ? steps.minPoints : USUAL_SHORTEST, share),
                Math.max(isGiven ? steps.minPoints : USUAL_SHORTEST_LAST, share),
                steps.penalty / USUAL_PENALTY);
    }

    /** The level is the fit of one constant, to a curve of which these logarithms have been taken. */
    public Finding<Evidence> run(Fitted level, Log taken) {
        if (SortedCurve.span(curve.y()) == 0) {
            return new Finding<>(level.withFlags(FitFlags.NOT_PROVEN), new Evidence(0, false, List.of(), List.of()));
        }
        Verdict verdict = new Verdict(curve, prices, taken, this::manySteps, input.deadline());
        int flags = verdict.flags() | FitFlags.NOT_PROVEN | (input.deadline().isOutOfTime() ? FitFlags.TIMED_OUT : 0);
        Explanation chosen = verdict.chosen();
        return new Finding<>(
                fit(chosen).withFlags(flags),
                new Evidence(
                        chosen.autocorrelation(),
                        (flags & FitFlags.AUTOCORRELATED) != 0,
                        IntStream.of(chosen.spikes().at())
                                .mapToObj(i -> curve.key()[i])
                                .toList(),
                        candidates(verdict),
                        chosen.account(ofLine),
                        chosen.changes()));
    }

    /** The best steps in other values at a third of BIC's price, which is low enough to miss none that could win. */
    private int[] manySteps(double[] values) {
        // How many searches there will be is not known, so each takes a share of what is left.
        done += (1 - done) / 3;
        input.reportDone(done);
        input.replace(new CurveView().show(curve.series()).withColumns(curve.x(), values));
        ModelOptions pair = steps.model(1, 0).with(o -> o.minPoints = prices.shortestLast());
        int most = curve.size() / prices.shortestLast() - 1;
        if (most < 1) {
            return new int[0];
        }
        Choice.Rule rule =
                new Choice.Rule(Math.log(curve.size()), Double.POSITIVE_INFINITY, most, Choice.Effort.PROPOSE);
        return input.choose(pair, rule, share -> {}).breaks();
    }

    /** The chosen explanation, and the cheapest of every other shape and number of changes. */
    private List<Candidate> candidates(Verdict verdict) {
        TreeSet<Candidate> listed = new TreeSet<>(
                Comparator.comparing((Candidate one) -> one.account().shape()).thenComparingInt(Candidate::changes));
        listed.add(candidate(verdict.chosen()));
        verdict.candidates().stream()
                .filter(one -> Double.isFinite(one.cost()))
                .sorted(Comparator.comparingDouble(Explanation::cost))
                .forEach(one -> listed.add(candidate(one)));
        return List.copyOf(listed);
    }

    private Candidate candidate(Explanation one) {
        Account account = one.account(ofLine);
        return new Candidate(
                letter(account.shape()),
                join(account.shape()),
                one.breaks().length,
                one.autocorrelation(),
                one.cost(),
                account);
    }

    /** The engine's fit at the chosen breaks, with as much of the account as a model can hold. */
    private Fitted fit(Explanation chosen) {
        Account account = chosen.account(ofLine);
        int[] breaks = chosen.breaks();
        int segments = breaks.length + 1;
        boolean mayConstrain = segments <= Spec.MAX_SEGMENTS;
        ModelOptions model = steps.whole.with(o -> {
            o.segments = letter(account.shape()).repeat(segments);
            o.join = join(account.shape());
            o.variance = account.separateVariances() ? Variance.SEPARATE : Variance.COMMON;
            o.minPoints = segments == 1 ? 0 : account.separateVariances() ? prices.shortest() : prices.shortestLast();
            o.autoregressive = account.correlated() && !account.separateVariances() && mayConstrain;
            o.autocorrelation = o.autoregressive ? chosen.autocorrelation() : 0;
            if (account.shape() == Shape.TREND_WITH_STEPS && mayConstrain) {
                o.slopes = Collections.nCopies(segments, new Interval(chosen.trend(), chosen.trend()));
            }
        });
        Log log = account.logarithmic() ? Log.Y : Log.NONE;
        Spikes spikes = chosen.spikes();
        if (log == Log.NONE && curve.step() > 0) {
            // The engine finds its floor of the variance from the rounding of all the values.
            double perUnit = Math.rint(1 / curve.step());
            IntStream.range(0, spikes.at().length)
                    .forEach(s -> spikes.values()[s] = Math.rint(spikes.values()[s] * perUnit) / perUnit);
        }
        input.replace(spikes.replacedIn(curve.series().onScaleOf(model.describing(log))));
        boolean isSeasonal = account.harmonics() > 0;
        DetectionInput points = isSeasonal
                ? input.withSeason(new Season(Season.wavesSeenAt(curve.x(), account.period(), account.harmonics()), 0))
                : input;
        Fitted fit = segments == 1 ? points.fitWhole(model) : points.fitAt(model, breaks);
        return fit.isOk()
                ? fit.without(spikes)
                        .ofLogarithms(log, curve.series())
                        .withFlags(isSeasonal ? FitFlags.FOUND_SEASON : 0)
                : fit;
    }

    private static String letter(Shape shape) {
        return shape == Shape.LEVELS ? "C" : "L";
    }

    private static Join join(Shape shape) {
        return shape == Shape.JOINED_LINES ? Join.CONTINUOUS : Join.FREE;
    }
}
