package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.Cutoffs;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.ProfileRanges;
import io.segfit.internal.inference.Replicates;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.inference.Spans;
import io.segfit.internal.inference.Widening;
import io.segfit.internal.inference.WorkingFit;
import io.segfit.internal.model.Require;
import io.segfit.internal.solver.Fitted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erf;

/**
 * A way to put confidence intervals on change points. Immutable.
 *
 * <pre>{@code
 * Uncertainty range = Intervals.bootstrap().withLevel(0.9).around(fitter, fit, curve);
 * }</pre>
 *
 * <p>A fitted change point may stand on a data point, and the true one need not, so the intervals allow for places
 * between the points.
 */
public final class Intervals {
    private static final int PROFILE = -1;
    private static final int CHOOSE_BLOCKS = 0;

    private final int blockLength;
    private final double level;
    private final int replicates;
    private final long seed;

    private Intervals(int blockLength, double level, int replicates, long seed) {
        this.blockLength = blockLength;
        this.level = level;
        this.replicates = replicates;
        this.seed = seed;
    }

    /** The range of all the places whose profile likelihood is not significantly below the best. */
    public static Intervals profile() {
        return new Intervals(PROFILE, 0.95, Replicates.DEFAULT_COUNT, 1);
    }

    /** Percentiles over 999 refits, each of the fitted curve plus resampled residuals. */
    public static Intervals bootstrap() {
        return blockBootstrap(1);
    }

    /**
     * A bootstrap of runs of residuals, for {@linkplain Fit#isAutocorrelated autocorrelated} ones. The length of
     * the runs is chosen from the autocorrelation.
     */
    public static Intervals blockBootstrap() {
        return new Intervals(CHOOSE_BLOCKS, 0.95, Replicates.DEFAULT_COUNT, 1);
    }

    /** A bootstrap of runs of the given number of residuals. */
    public static Intervals blockBootstrap(int blockLength) {
        if (blockLength < 1) {
            throw new IllegalArgumentException("the block length must be at least 1, not " + blockLength);
        }
        return new Intervals(blockLength, 0.95, Replicates.DEFAULT_COUNT, 1);
    }

    /** Sets the confidence level; 0.95 by default. */
    public Intervals withLevel(double newLevel) {
        return new Intervals(blockLength, Require.level(newLevel), replicates, seed);
    }

    /** Sets the number of refits in a bootstrap. */
    public Intervals withReplicates(int count) {
        return new Intervals(blockLength, level, Replicates.checkedCount(count), seed);
    }

    /** Sets a bootstrap's seed; 1 by default. One seed gives one answer, on any number of threads. */
    public Intervals withSeed(long newSeed) {
        return new Intervals(blockLength, level, replicates, newSeed);
    }

    /**
     * Works out the intervals for a fit of the given curve.
     *
     * @throws IllegalArgumentException for the profile of a method that has none, for change points that were given,
     *     and for a block bootstrap of counts
     */
    public Uncertainty around(Fitter fitter, Fit fit, Curve given) {
        Fitted own = fit.inside();
        Require.that(!own.spec().ranges().given(), "change points that were given have no intervals");
        Require.that(
                !own.model().hasCounts() || blockLength == PROFILE || blockLength == 1,
                "counts are drawn afresh from their family, and cannot be resampled in blocks");
        Uncertainty found = around(fitter, own.onModelScale(), OwnCurve.sample(own, given.points()));
        return own.model().logOfX() ? found.exponential(given.points().x()) : found;
    }

    private Uncertainty around(Fitter fitter, Fitted fit, SortedCurve sample) {
        if (fit.segments() == 1) {
            return new Uncertainty(new Spans(List.of(), null, 0), 0, 0);
        }
        return blockLength == PROFILE
                ? new Uncertainty(new ProfileRanges(fitter.inside(), fit, sample, level).spans(), 0, 0)
                : bootstrap(fitter, fit, sample);
    }

    private Uncertainty bootstrap(Fitter fitter, Fitted fit, SortedCurve sample) {
        Replicates like = new Replicates(fit, sample);
        Model model = new Model(fit.model()).withFloorOf(sample.step());
        Widening widening = new Widening(fit, sample);
        int n = fit.size();
        int count = fit.breaks().length;

        int block = blockLength == CHOOSE_BLOCKS
                ? blockLength(new Residuals(fit, sample.series()).autocorrelation(), n)
                : Math.min(blockLength, n);

        double[][] columns = new double[count + 1][replicates];
        FitBatch fits = new FitBatch();
        like.generate(fitter.inside(), replicates, seed, like.blocks(block), (batch, first) -> {
            fitter.fitAll(model, batch, fits);
            for (int c = 0; c <= count; c++) {
                System.arraycopy(c < count ? fits.changePoints(c) : fits.lengths(), 0, columns[c], first, batch.size());
            }
        });
        List<Interval> changePoints = new ArrayList<>();
        IntStream.range(0, count)
                .forEach(c -> changePoints.add(widening.around(percentiles(columns[c], level, widening.whole()))));
        Interval length = percentiles(
                columns[count],
                lengthLevel(fit, sample),
                new Interval(0, widening.whole().width()));
        return new Uncertainty(
                widening.spans(changePoints, widening.aroundLength(length)),
                (int) Arrays.stream(columns[0]).filter(Double::isFinite).count(),
                block);
    }

    /**
     * Replicates copy the fit, and so lack the doubt that it is the luckiest of many. A length has that doubt at both its
     * ends, so its percentiles lie as far out as the cut-off of the fainter end does in a normal distribution.
     */
    private double lengthLevel(Fitted fit, SortedCurve sample) {
        int last = fit.breaks().length - 1;
        if (last == 0) {
            return level;
        }
        Cutoffs cutoffs = new Cutoffs(WorkingFit.of(fit, sample), level);
        return Erf.value(Math.sqrt(Math.max(cutoffs.atKnownVariances(0), cutoffs.atKnownVariances(last)) / 2));
    }

    /** With too few values for the level that was asked for, nothing can be ruled out. */
    private Interval percentiles(double[] values, double share, Interval everything) {
        double[] sorted =
                Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
        int rank = Math.max(rank(sorted.length, share), 1);
        return rank(sorted.length, level) < 1
                ? everything
                : new Interval(sorted[rank - 1], sorted[sorted.length - rank]);
    }

    private static int rank(int count, double share) {
        return (int) ((count + 1) * (1 - share) / 2 + 1e-9);
    }

    /** The length that is best for the variance of a mean under first-order autoregression. */
    private static int blockLength(double autocorrelation, int n) {
        double rho = Math.max(0, Math.min(autocorrelation, 0.99));
        double length = Math.cbrt(1.5 * n * Math.pow(2 * rho / (1 - rho * rho), 2));
        return (int) Math.max(1, Math.min(Math.round(length), n / 4));
    }
}
