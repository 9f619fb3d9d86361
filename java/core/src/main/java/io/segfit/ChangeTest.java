package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import java.util.Comparator;

/**
 * Tests whether a curve changes at all. Immutable.
 *
 * <p>The null model is one segment of the model's lowest shape, a line for LLL and LQL, with one variance. The
 * statistic is twice the gain in log-likelihood. Since the breaks are searched for it has no chi-squared distribution,
 * so the p-value comes from refitting both models to curves drawn from the null fit. It has the family, the logarithms,
 * the autocorrelation and the point to pass through of the model, but not its slopes.
 */
public final class ChangeTest {
    private final int replicates;
    private final long seed;

    private ChangeTest(int replicates, long seed) {
        this.replicates = replicates;
        this.seed = seed;
    }

    /** A test with 999 replicates and the seed 1. */
    public static ChangeTest create() {
        return new ChangeTest(Replicates.DEFAULT_COUNT, 1);
    }

    /** Sets the number of simulated curves. The p-value is never below 1 / (count + 1). */
    public ChangeTest withReplicates(int count) {
        return new ChangeTest(Replicates.checkedCount(count), seed);
    }

    /** Sets the seed. One seed gives one answer, on any number of threads. */
    public ChangeTest withSeed(long newSeed) {
        return new ChangeTest(replicates, newSeed);
    }

    /** Tests a fit of the given curve. */
    public TestResult test(Fitter fitter, Fit fit, Curve given) {
        Curve curve = given.observed(fit.model());
        if (fit.model().log() != Log.NONE) {
            return test(fitter, fit.onModelScale(), curve.logarithms(fit.model().log()));
        }
        SortedCurve sample = fit.sample(curve);
        Model model = fit.model();
        String lowest = Character.toString(
                model.segments().chars().boxed().min(Comparator.naturalOrder()).orElseThrow());
        Model unchanging = model.asOneSegment(lowest).withFloorOf(sample.step());
        Fit nullFit = fitter.fit(unchanging, curve);
        Replicates like = new Replicates(nullFit, sample, fit.inflation());
        double[] simulated = new double[replicates];
        like.generate(fitter, replicates, seed, like.fresh(), (batch, first) -> {
            FitBatch changing = fitter.fitAll(like.likeTheOriginal(model), batch);
            FitBatch plain = fitter.fitAll(unchanging, batch);
            for (int r = 0; r < batch.size(); r++) {
                // Where the model finds no change points, it has gained nothing.
                simulated[first + r] =
                        changing.status(r) == Status.OK ? 2 * (changing.logLikelihood(r) - plain.logLikelihood(r)) : 0;
            }
        });
        double observed = 2 * (fit.logLikelihood() - nullFit.logLikelihood());
        return new TestResult(observed, Replicates.pValue(observed, simulated));
    }
}
