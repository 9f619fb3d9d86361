package io.segfit.internal.detect;

import io.segfit.AutoDetector;
import io.segfit.AutoDetector.Candidate;
import io.segfit.AutoDetector.Evidence;
import io.segfit.internal.curve.Spikes;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.methods.auto.RandomWalk;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Fitted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The work of an {@link AutoDetector} on one curve. */
public final class AutoSearch {
    /** Nearer to 1, the noise is a random walk, which is judged apart. */
    private static final double MOST_CORRELATION = 0.9;

    /** What each parameter of a wandering curve's outline must remove of the variance about a straight line. */
    private static final double OUTLINE_SHARE = 0.05;

    /** With this many changes, their shape is plain to see. */
    private static final int MANY_CHANGES = 50;

    private final DetectionInput input;
    private final Spikes spikes;
    private final Shape steps;
    private final Shape freeLines;
    private final Shape joinedLines;
    private int timeFlag;

    private record Scored(Fitted fit, Candidate candidate) {
        int changes() {
            return candidate.changes();
        }

        double value() {
            return candidate.value();
        }

        double variance() {
            return fit.variance(0);
        }
    }

    /** The settings are those for joined lines. */
    public AutoSearch(DetectionInput input, BicSearch settings) {
        this.input = input;
        spikes = Spikes.in(input.points());
        input.replace(spikes.cleaned());
        steps = new Shape(settings.withFree("C"));
        freeLines = new Shape(settings.withFree("L"));
        joinedLines = new Shape(settings);
    }

    public Finding<Evidence> run() {
        Fitted level = input.fitWhole(steps.search.whole);
        if (!level.isOk()) {
            return new Finding<>(level, null);
        }
        steps.add(level);
        Shape lines = input.columns().order() ? freeLines : joinedLines;
        Fitted line = input.fitWhole(lines.search.whole);
        lines.add(line);
        steps.proposeForNoise();
        input.reportDone(0.2);
        freeLines.proposeForNoise();
        input.reportDone(0.4);
        if (!input.columns().order() && !arePlainlySteps()) {
            joinedLines.proposeForNoise();
        }
        input.reportDone(0.8);
        Scored best = least(all(), Scored::value);
        boolean wanders = best.changes() > 0 && isRandomWalk(level, best);
        Scored chosen = wanders ? outline(line.isOk() ? line : level, best.changes()) : best;
        return new Finding<>(
                chosen.fit()
                        .withFlags(FitFlags.NOT_PROVEN
                                | FitFlags.WITHOUT_SPIKES
                                | timeFlag
                                | (wanders ? FitFlags.AUTOCORRELATED : 0)),
                new Evidence(
                        chosen.candidate().autocorrelation(),
                        wanders,
                        spikes.positions(),
                        all().map(Scored::candidate).toList()));
    }

    private Stream<Scored> all() {
        return Stream.of(steps, joinedLines, freeLines)
                .flatMap(shape -> shape.scored.stream().sorted(Comparator.comparingInt(Scored::changes)));
    }

    private static Scored least(Stream<Scored> among, ToDoubleFunction<Scored> value) {
        return among.min(Comparator.comparingDouble(value)).orElseThrow();
    }

    /** If the slopes of many free lines gain less than half their price, joined lines are not worth their long search. */
    private boolean arePlainlySteps() {
        Scored flat = least(steps.scored.stream(), Scored::value);
        double price = steps.search.price(flat.fit().size());
        return flat.changes() >= MANY_CHANGES
                && freeLines.scored.stream().allMatch(one -> one.value() > flat.value() + flat.changes() * price / 2);
    }

    private boolean isRandomWalk(Fitted level, Scored best) {
        if ((best.fit().flags() & FitFlags.AT_FLOOR) != 0) {
            return false;
        }
        double ratio = RandomWalk.variance(input.points()) / level.variance(0);
        double deviance = -2 * level.logLikelihood() + level.size() * Math.log(ratio);
        return deviance + RandomWalk.PARAMETERS * steps.search.price(level.size()) < best.value();
    }

    /** The pieces of a wander are no events, and more of them always fit. So only those that shape the whole count. */
    private Scored outline(Fitted trend, int mostChanges) {
        (input.columns().order() ? Stream.of(steps, freeLines) : Stream.of(steps, joinedLines, freeLines))
                .forEach(Shape::proposeFewer);
        double price = OUTLINE_SHARE * trend.variance(0);
        return least(
                all().filter(one -> one.changes() <= mostChanges),
                one -> one.variance() + price * one.fit().spec().parameters());
    }

    /** The breaks that least squares proposes for one shape, under a rising multiple of the penalty. */
    private final class Shape {
        private static final double RISE = 1.5;
        private static final double QUICK_RISE = 4;
        private static final double LEAST_RISE = 1.2;

        private final BicSearch search;
        private final List<Scored> scored = new ArrayList<>();
        private double factor = 1;
        private int[] breaks = {};

        Shape(BicSearch search) {
            this.search = search;
        }

        /**
         * Correlation multiplies what a false change gains by up to (1 + r) / (1 - r), so the penalty rises until it has
         * made up for any r that the residuals leave likely.
         */
        void proposeForNoise() {
            for (double enough = 1; propose(); factor = Math.min(nextFactor(), enough)) {
                double likely = likelyCorrelation(scored.get(scored.size() - 1));
                enough = Math.max((1 + likely) / (1 - likely), enough);
                if (enough < LEAST_RISE * factor) {
                    return;
                }
            }
        }

        void proposeFewer() {
            while (breaks.length > 0) {
                factor = nextFactor();
                propose();
            }
            // Where the first changes gain most, a rising penalty skips them.
            for (int changes = 1; changes <= 2 && timeFlag == 0; changes++) {
                int wanted = changes;
                if (scored.stream().noneMatch(one -> one.changes() == wanted)) {
                    Fitted fit = input.fit(search.model(changes, 0));
                    timeFlag |= add(fit) ? fit.flags() & FitFlags.TIMED_OUT : 0;
                }
            }
        }

        private double nextFactor() {
            return factor * (breaks.length > 2 * MANY_CHANGES ? QUICK_RISE : RISE);
        }

        /** Returns whether there are still breaks, and time. */
        private boolean propose() {
            int[] before = breaks;
            Choice choice = search.propose(input, factor);
            timeFlag |= choice.flags() & FitFlags.TIMED_OUT;
            boolean isUsable = choice.breaks().length > 0
                    && (Arrays.equals(choice.breaks(), before) || add(search.fitAt(input, choice.breaks())));
            breaks = isUsable && timeFlag == 0 ? choice.breaks() : new int[0];
            return breaks.length > 0;
        }

        /** Scores a fit by the likelihood of errors that follow a first-order autoregression, unless it failed. */
        boolean add(Fitted fit) {
            if (fit.isOk()) {
                Residuals residuals = new Residuals(fit, input.points());
                double r = Math.min(Math.max(residuals.autocorrelation(), 0), MOST_CORRELATION);
                double value =
                        search.score(fit) + fit.size() * Math.log(residuals.shareLeftBy(r)) - Math.log(1 - r * r);
                ModelOptions whole = search.whole;
                int changes = fit.spec().segments() - 1;
                scored.add(new Scored(fit, new Candidate(whole.segments, whole.join, changes, r, value)));
            }
            return fit.isOk();
        }

        /** Three standard errors up, and more for each parameter, which takes some correlation out of the residuals. */
        private static double likelyCorrelation(Scored one) {
            double n = one.fit().size();
            double taken = 3 * one.fit().spec().parameters() / n;
            return Math.min(one.candidate().autocorrelation() + 3 / Math.sqrt(n) + taken, (1 + MOST_CORRELATION) / 2);
        }
    }
}
