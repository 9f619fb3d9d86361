package io.segfit;

import io.segfit.internal.detect.AutoSearch;
import io.segfit.internal.detect.BicSearch;
import io.segfit.internal.model.Require;
import java.util.List;

/**
 * Finds the changes of a curve about which nothing is known: steps, joined lines or free lines, any number of them,
 * in noise that may have spikes and be correlated.
 *
 * <p>Spikes are replaced by a running median. Least squares then proposes breaks for each shape, under a rising
 * series of penalties, and each proposal is scored as a {@link BicDetector} would score it, but by the likelihood of
 * errors that follow a first-order autoregression. If a random walk explains the curve better than the winner does, the
 * curve <em>wanders</em>: it gets only the few changes that shape it as a whole, and {@link
 * Warning#AUTOCORRELATED_RESIDUALS}. The fit is by least squares, to the curve without its spikes. No proof covers the
 * whole choice, so it is never {@linkplain Fit#isExact exact}.
 *
 * <p>It needs the native engine, and takes weights and an order but no covariates. Each {@code with} method returns a
 * changed copy, or throws {@link IllegalArgumentException}.
 *
 * @since 0.2
 */
public final class AutoDetector implements Detector<AutoDetector.Evidence> {
    /** For joined lines; the other shapes are made from it. */
    private final BicDetector settings;

    /**
     * What the choice rests on.
     *
     * @param autocorrelation of neighbouring residuals of the chosen fit, from 0 to 0.9
     * @param wanders whether a random walk explains the curve better than any candidate, so that the changes are only
     *     an outline, and need not be those with the least criterion
     * @param outliers the positions of the points that were taken for spikes, in rising order
     * @param candidates all that were scored, by shape and then by number of changes
     */
    public record Evidence(
            double autocorrelation, boolean wanders, List<Double> outliers, List<Candidate> candidates) {}

    /**
     * One proposal. Without a change, a line counts as joined if the curve is sorted by x.
     *
     * @param shape of every segment: C for a constant, L for a line
     * @param value its criterion, of which the least wins
     */
    public record Candidate(String shape, Join join, int changes, double autocorrelation, double value) {}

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
        return Detection.ofEach(
                fitter,
                curves,
                steps().whole,
                false,
                (input, level) -> Detection.of(new AutoSearch(input, settings.inside()).run()));
    }

    /** The search whose rules for a segment this one keeps. */
    BicSearch steps() {
        return settings.inside().withFree("C");
    }
}
