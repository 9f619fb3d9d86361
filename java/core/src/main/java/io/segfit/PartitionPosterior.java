package io.segfit;

import io.segfit.internal.methods.ppm.Blocks;
import io.segfit.internal.methods.ppm.PartitionPrior;
import io.segfit.internal.methods.ppm.PartitionSummary;
import io.segfit.internal.methods.ppm.ProductEstimates;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;

/** What a {@link PartitionDetector} has learnt about one curve. Immutable. */
public final class PartitionPosterior {
    private final double probability;
    private final double[] blockCounts;
    private final List<Point> points;
    private final PartitionPrior prior;
    private final List<BetaDistribution> pGivenCount;

    /**
     * The posterior at one distinct position. The estimates are posterior means.
     *
     * @param changeProbability that this is a change point, and so the last position of a block
     * @param variance given that the block has enough points for a mean to exist; NaN if it never has
     */
    public record Point(double position, double changeProbability, double intercept, double slope, double variance) {}

    PartitionPosterior(PartitionSummary inference, PartitionPrior prior, Blocks blocks, double[] key) {
        this(inference.modeProbability(), inference.blockCounts(), points(inference.estimates(), blocks, key), prior);
    }

    private PartitionPosterior(double probability, double[] blockCounts, List<Point> points, PartitionPrior prior) {
        this.probability = probability;
        this.blockCounts = blockCounts;
        this.points = points;
        this.prior = prior;
        int n = points.size();
        pGivenCount = IntStream.range(0, blockCounts.length)
                .mapToObj(changes -> BetaDistribution.of(prior.alpha() + changes, prior.beta() + (n - 1 - changes)))
                .toList();
    }

    /** Returns the probability of the most probable partition. */
    public double probability() {
        return probability;
    }

    /** Returns the probabilities of one block, of two, and so on. Those left off the end sum to less than 1e-16. */
    public double[] blockCounts() {
        return blockCounts.clone();
    }

    /** Returns the mean number of change points, which is one less than that of blocks. */
    public double meanCount() {
        return expected(changes -> changes);
    }

    /** Returns the distinct positions in rising order. */
    public List<Point> points() {
        return points;
    }

    /** Returns the mean of p, the probability of a change at any one position. */
    public double pMean() {
        return expected(changes -> pGivenCount.get(changes).getMean());
    }

    /** Returns the standard deviation of p. */
    public double pDeviation() {
        double mean = pMean();
        return Math.sqrt(expected(changes -> {
            BetaDistribution law = pGivenCount.get(changes);
            return law.getVariance() + (law.getMean() - mean) * (law.getMean() - mean);
        }));
    }

    /** Returns the density of p, which is a mixture of beta densities. */
    public double pDensity(double p) {
        return expected(changes -> pGivenCount.get(changes).density(p));
    }

    void write(ByteWriter out) {
        out.number(probability).numbers(blockCounts);
        out.list(
                points,
                point -> out.number(point.position())
                        .number(point.changeProbability())
                        .number(point.intercept())
                        .number(point.slope())
                        .number(point.variance()));
        out.number(prior.alpha()).number(prior.beta());
    }

    static PartitionPosterior read(ByteReader in) {
        return new PartitionPosterior(
                in.number(),
                in.numbers(),
                in.list(() -> new Point(in.number(), in.number(), in.number(), in.number(), in.number())),
                new PartitionPrior(in.number(), in.number()));
    }

    private static List<Point> points(ProductEstimates at, Blocks blocks, double[] key) {
        return IntStream.range(0, blocks.positions())
                .mapToObj(i -> new Point(
                        key[blocks.pointsBefore(i)],
                        at.changeProbability(i),
                        at.intercept(i),
                        at.slope(i),
                        at.variance(i)))
                .toList();
    }

    private double expected(IntToDoubleFunction ofChanges) {
        return IntStream.range(0, blockCounts.length)
                .filter(changes -> blockCounts[changes] > 0)
                .mapToDouble(changes -> blockCounts[changes] * ofChanges.applyAsDouble(changes))
                .sum();
    }
}
