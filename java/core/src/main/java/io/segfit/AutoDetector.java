package io.segfit;

import io.segfit.internal.inference.Residuals;
import io.segfit.internal.methods.auto.Spikes;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.solver.Choice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Finds the changes of a curve about which nothing is known: steps, joined lines or free lines, any number of them,
 * in noise that may have spikes and be correlated.
 *
 * <p>Spikes are replaced by a running median. Least squares then proposes breaks for each shape, under a rising
 * series of penalties, and each proposal is scored as a {@link BicDetector} would score it, but by the likelihood of
 * errors that follow a first-order autoregression. The fit is by least squares, to the curve without its spikes. No
 * proof covers the whole choice, so it is never {@linkplain Fit#isExact exact}.
 *
 * <p>It needs the native engine, and takes weights and an order but no covariates. Each {@code with} method returns a
 * changed copy, or throws {@link IllegalArgumentException}.
 *
 * @since 0.2
 */
public final class AutoDetector implements Detector<AutoDetector.Evidence> {
    /** Nearer to 1, the noise is a random walk, and explains any curve without a change. */
    private static final double MOST_CORRELATION = 0.9;

    /** From one penalty to the next. */
    private static final double RISE = 1.5;

    /** For joined lines; the other shapes are made from it. */
    private final BicDetector settings;

    /**
     * What the choice rests on.
     *
     * @param autocorrelation of neighbouring residuals of the chosen fit, from 0 to 0.9
     * @param outliers the positions of the points that were taken for spikes, in rising order
     * @param candidates all that were scored, by shape and then by number of changes
     */
    public record Evidence(double autocorrelation, List<Double> outliers, List<Candidate> candidates) {}

    /**
     * One proposal. Without a change, a line counts as joined if the curve is sorted by x.
     *
     * @param shape of every segment: C for a constant, L for a line
     * @param value its criterion, of which the least wins
     */
    public record Candidate(String shape, Join join, int changes, double autocorrelation, double value) {}

    private record Scored(Fit fit, Candidate candidate) {}

    private AutoDetector(BicDetector settings) {
        this.settings = settings;
    }

    /** A penalty of 1.5, and at least five points in a segment. */
    public static AutoDetector create() {
        return new AutoDetector(BicDetector.of("L").withAnyNumberOfChanges());
    }

    /** Sets the multiple of BIC's penalty. A larger one finds fewer changes. */
    public AutoDetector withPenalty(double penalty) {
        return new AutoDetector(settings.withPenalty(penalty));
    }

    /** Sets the fewest points in a segment. */
    public AutoDetector withMinPoints(int points) {
        return new AutoDetector(settings.withMinPoints(points));
    }

    /** Also has every segment hold this share of the points, as {@link Model#withMinShare} does. */
    public AutoDetector withMinShare(double share) {
        return new AutoDetector(settings.withMinShare(share));
    }

    /**
     * {@inheritDoc}
     *
     * @throws EngineUnavailableException unless the fitter has the native engine
     */
    @Override
    public List<Detection<Evidence>> detectAll(Fitter fitter, CurveBatch curves) {
        Require.that(curves.columns().covariates().isEmpty(), "the automatic method cannot have covariates");
        if (fitter.info().instructionSet().isEmpty()) {
            throw new EngineUnavailableException("the automatic method needs the native engine");
        }
        return DetectionInput.examineAll(fitter, curves, settings.withFree("C").whole(), this::examine);
    }

    /** The detector whose rules for a segment this one keeps. */
    BicDetector steps() {
        return settings.withFree("C");
    }

    private Detection<Evidence> examine(DetectionInput input, Fit level) {
        Spikes spikes = Spikes.in(input.points());
        input.replace(spikes.cleaned());
        List<BicDetector> shapes = input.columns().order()
                ? List.of(steps(), settings.withFree("L"))
                : List.of(steps(), settings, settings.withFree("L"));
        List<Scored> scored = new ArrayList<>();
        int flags = FitFlags.NOT_PROVEN;
        for (int s = 0; s < shapes.size(); s++) {
            Fit whole = s < 2 ? input.fitWhole(shapes.get(s).whole()) : null;
            if (whole != null && whole.isOk()) {
                scored.add(score(input, shapes.get(s), whole));
            }
            flags |= propose(input, shapes.get(s), scored);
            input.reportDone((s + 1.0) / shapes.size());
        }
        Scored best = scored.stream()
                .min(Comparator.comparingDouble(one -> one.candidate().value()))
                .orElseGet(() -> score(input, steps(), level));
        List<Candidate> candidates = scored.stream().map(Scored::candidate).toList();
        return Detection.of(
                best.fit().withFlags(flags),
                new Evidence(best.candidate().autocorrelation(), spikes.positions(), candidates));
    }

    /**
     * Correlation multiplies what a false change gains by up to (1 + r) / (1 - r), so the penalty rises until it has
     * made up for any r that the residuals leave likely. Returns the flag of a time limit, if that ended it.
     */
    private static int propose(DetectionInput input, BicDetector shape, List<Scored> scored) {
        int first = scored.size();
        int[] last = {};
        double enough = 1;
        for (double factor = 1; factor <= enough; factor *= RISE) {
            Choice choice = shape.propose(input, factor);
            if (choice.breaks().length > 0 && !Arrays.equals(choice.breaks(), last)) {
                last = choice.breaks();
                Fit fit = shape.fitAt(input, last);
                if (fit.isOk()) {
                    scored.add(first, score(input, shape, fit));
                    double likely = likelyCorrelation(scored.get(first));
                    enough = Math.max((1 + likely) / (1 - likely), enough);
                }
            }
            if ((choice.flags() & FitFlags.TIMED_OUT) != 0 || choice.breaks().length == 0) {
                return choice.flags() & FitFlags.TIMED_OUT;
            }
        }
        return 0;
    }

    /** Three standard errors up, and more for each parameter, which takes some correlation out of the residuals. */
    private static double likelyCorrelation(Scored one) {
        double n = one.fit().size();
        double likely = one.candidate().autocorrelation()
                + 3 / Math.sqrt(n)
                + 3 * one.fit().spec().parameters() / n;
        return Math.min(likely, (1 + MOST_CORRELATION) / 2);
    }

    private static Scored score(DetectionInput input, BicDetector shape, Fit fit) {
        Residuals residuals = fit.residualsOn(input.points());
        double r = Math.min(Math.max(residuals.autocorrelation(), 0), MOST_CORRELATION);
        double value = shape.score(fit) + fit.size() * Math.log(residuals.shareLeftBy(r)) - Math.log(1 - r * r);
        Model whole = shape.whole();
        return new Scored(
                fit, new Candidate(whole.segments(), whole.join(), fit.spec().segments() - 1, r, value));
    }
}
