package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.detect.DetectionInput;
import io.segfit.internal.methods.ppm.BlockPrior;
import io.segfit.internal.methods.ppm.Blocks;
import io.segfit.internal.methods.ppm.ExactPosterior;
import io.segfit.internal.methods.ppm.GibbsSampler;
import io.segfit.internal.methods.ppm.PartitionPrior;
import io.segfit.internal.methods.ppm.PartitionSummary;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Require;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The product partition model of Loschi, Mayrink, Cruz and Aguiar, "Bayesian piecewise linear regression via product
 * partition models".
 *
 * <p>A change follows each position with probability p, and each block between changes has a line and a variance
 * of its own. The fit is by least squares on the most probable partition. A curve can have 10,000 distinct
 * positions, weights and an order, but no covariates. At a time limit the exact posterior is that of the numbers of
 * blocks reached by then, and the sampler's that of the sweeps made.
 */
public final class PartitionDetector implements Detector<PartitionPosterior> {
    private final @Nullable BlockPrior blockPrior;
    private final PartitionPrior partitionPrior;
    private final @Nullable Long gibbsSeed;

    private PartitionDetector(
            @Nullable BlockPrior blockPrior, PartitionPrior partitionPrior, @Nullable Long gibbsSeed) {
        this.blockPrior = blockPrior;
        this.partitionPrior = partitionPrior;
        this.gibbsSeed = gibbsSeed;
    }

    /**
     * The exact posterior under the prior of the paper's application, applied to standardised x and y: means of 0,
     * scales of 1, a = d = 0.001, and p from Beta(5, 50).
     */
    public static PartitionDetector create() {
        return new PartitionDetector(null, new PartitionPrior(5, 50), null);
    }

    /**
     * Sets the prior of each block, in the data's own units. Given its variance v, the intercept is N({@code
     * intercept}, {@code interceptScale}^2 v) and the slope N({@code slope}, {@code slopeScale}^2 v); and a / v is
     * chi-squared with d degrees of freedom.
     */
    public PartitionDetector withBlockPrior(
            double intercept, double slope, double interceptScale, double slopeScale, double a, double d) {
        BlockPrior prior = new BlockPrior(
                Require.finite("the intercept", intercept),
                Require.finite("the slope", slope),
                Require.positive("the intercept's scale", interceptScale),
                Require.positive("the slope's scale", slopeScale),
                Require.positive("a", a),
                Require.positive("d", d));
        return new PartitionDetector(prior, partitionPrior, gibbsSeed);
    }

    /** Gives p the prior Beta(alpha, beta). */
    public PartitionDetector withChangePrior(double alpha, double beta) {
        PartitionPrior prior =
                new PartitionPrior(Require.positive("p's alpha", alpha), Require.positive("p's beta", beta));
        return new PartitionDetector(blockPrior, prior, gibbsSeed);
    }

    /** Estimates the posterior as the paper does: 11,000 Gibbs sweeps, less the first 1,000, and every tenth. */
    public PartitionDetector withGibbsSampler(long seed) {
        return new PartitionDetector(blockPrior, partitionPrior, seed);
    }

    @Override
    public List<Detection<PartitionPosterior>> detectAll(Fitter fitter, CurveBatch curves) {
        Require.that(curves.columns().covariates().isEmpty(), "the product partition model cannot have covariates");
        int longest = IntStream.range(0, curves.size())
                .map(curves.source()::size)
                .max()
                .orElse(0);
        double atOnce = bytesFor(Math.min(longest, Blocks.MOST_POSITIONS))
                * Math.min(fitter.info().threads(), curves.size());
        boolean inTurn = atOnce > Blocks.spareBytes() / 2;
        boolean brief = curves.size() == 1 && longest < Blocks.WORTH_SHARING;
        return Detection.ofEach(fitter, curves, DetectionInput.LINE, inTurn, brief, (input, line) -> examine(input));
    }

    /** Of the triangles of blocks: the sampler keeps one, and the exact sums two. */
    private double bytesFor(int positions) {
        return (gibbsSeed == null ? 8.0 : 4.0) * positions * positions;
    }

    private Detection<PartitionPosterior> examine(DetectionInput input) {
        SortedCurve sample = input.sample();
        Blocks blocks = new Blocks(sample, blockPrior, input.tasks());
        if (blocks.positions() > Blocks.MOST_POSITIONS) {
            return Detection.failed(
                    Status.TOO_LONG,
                    "the curve has " + blocks.positions() + " distinct positions, and the product partition model "
                            + "takes at most " + Blocks.MOST_POSITIONS);
        }
        PartitionSummary inference;
        try {
            blocks.reserve(bytesFor(blocks.positions()));
            inference = gibbsSeed == null
                    ? ExactPosterior.of(blocks, partitionPrior, input.deadline(), input::reportDone)
                    : GibbsSampler.of(blocks, partitionPrior, gibbsSeed, input.deadline(), input::reportDone);
        } catch (Blocks.TooLargeException e) {
            return Detection.failed(Status.TOO_LONG, String.valueOf(e.getMessage()));
        } catch (ArithmeticException e) {
            return Detection.failed(Status.OUT_OF_RANGE, String.valueOf(e.getMessage()));
        }
        int[] breaks = Arrays.stream(inference.mode()).map(blocks::pointsBefore).toArray();

        return Detection.of(
                input.fitLinesAt(sample, breaks, Join.FREE, Variance.SEPARATE)
                        .withFlags(inference.isCutShort() ? FitFlags.TIMED_OUT : 0),
                new PartitionPosterior(inference, partitionPrior, blocks, sample.key()));
    }
}
