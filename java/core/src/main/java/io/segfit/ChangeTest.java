package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.Replicates;
import java.util.Arrays;

/**
 * Tests whether a curve changes at all. Immutable.
 *
 * <p>The null model is one segment of the model's lowest shape, a line for LLL and LQL, with one variance. The
 * statistic is twice the gain in log-likelihood. Since the breaks are searched for it has no chi-squared distribution,
 * so the p-value comes from refitting both models to curves drawn from the null fit. It has the family, the logarithms,
 * the autocorrelation and the point to pass through of the model, but not its slopes.
 *
 * <p>Counts may vary more than their family says, so their gain is divided by the {@linkplain Fit#dispersion dispersion}
 * of the fit with the change, which each replicate estimates anew.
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

    /**
     * Returns the shape of the one segment that a model is tested against: C, L or Q.
     *
     * @since 0.2
     */
    public static String nullShape(Model model) {
        return Character.toString(model.segments().chars().min().orElseThrow());
    }

    /** Tests a fit of the given curve. */
    public TestResult test(Fitter fitter, Fit fit, Curve given) {
        SortedCurve sample = OwnCurve.sample(fit.inside(), given.points());
        Model model = new Model(fit.model().inside().onOwnScale()).withFloorOf(sample.step());
        Model unchanging = model.asOneSegment(nullShape(model)).withFloorOf(sample.step());
        Fit nullFit = fitter.fit(unchanging, Curve.of(sample.series(), given.columns()));
        // Single trials cannot vary more than their chances say.
        boolean disperses = model.family() == Family.POISSON
                || (model.family() == Family.BINOMIAL
                        && Arrays.stream(sample.weights()).anyMatch(trials -> trials > 1));
        double dispersion = disperses ? fit.dispersion().orElse(1) : 1;
        Replicates like = new Replicates(nullFit.inside(), sample, Math.max(1, dispersion));
        double[] simulated = new double[replicates];
        like.generate(fitter.inside(), replicates, seed, like.fresh(), (batch, first) -> {
            FitBatch changing = fitter.fitAll(model, batch);
            FitBatch plain = fitter.fitAll(unchanging, batch);
            for (int r = 0; r < batch.size(); r++) {
                // Where the model finds no change points, it has gained nothing.
                if (changing.status(r) == Status.OK) {
                    simulated[first + r] = statistic(
                            changing.logLikelihood(r) - plain.logLikelihood(r),
                            disperses ? changing.get(r).dispersion().orElse(1) : 1);
                }
            }
        });
        double observed = statistic(fit.logLikelihood() - nullFit.logLikelihood(), dispersion);
        return new TestResult(observed, Replicates.pValue(observed, simulated));
    }

    /** Counts that are fitted exactly have a dispersion of rounding error, which may be zero. */
    private static double statistic(double gain, double dispersion) {
        return 2 * gain / Math.max(dispersion, Math.ulp(1.0));
    }
}
