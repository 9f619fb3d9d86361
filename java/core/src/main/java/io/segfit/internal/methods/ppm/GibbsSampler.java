package io.segfit.internal.methods.ppm;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.inference.Randomness;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;

/** The paper's sampler, which redraws one possible change at a time, starting with a change everywhere. */
public final class GibbsSampler {
    private static final int SWEEPS = 11_000;
    private static final int DROPPED = 1_000;
    private static final int LAG = 10;

    private final Blocks blocks;
    private final int n;
    private final double[][] marginals;
    private final double[] priors;
    private final UniformRandomProvider random;
    private final BitSet ends = new BitSet();

    private GibbsSampler(Blocks blocks, PartitionPrior prior, long seed) {
        this.blocks = blocks;
        n = blocks.positions();
        marginals = blocks.logMarginals();
        priors = prior.logWeights(n);
        random = Randomness.stream(seed, 0);
        ends.set(1, n + 1);
    }

    public static PartitionSummary of(
            Blocks blocks, PartitionPrior prior, long seed, Deadline deadline, DoubleConsumer progress) {
        return new GibbsSampler(blocks, prior, seed).infer(deadline, progress);
    }

    private PartitionSummary infer(Deadline deadline, DoubleConsumer progress) {
        Map<BitSet, Integer> visits = new LinkedHashMap<>();
        boolean isCutShort = false;
        for (int sweep = 1; sweep <= SWEEPS && !isCutShort; sweep++) {
            blocks.checkRunning();
            sweep();
            isCutShort = sweep < SWEEPS && deadline.isOutOfTime();
            if ((sweep > DROPPED && sweep % LAG == 0) || (isCutShort && visits.isEmpty())) {
                visits.merge((BitSet) ends.clone(), 1, Integer::sum);
                progress.accept((double) sweep / SWEEPS);
            }
        }
        double kept = visits.values().stream().mapToInt(Integer::intValue).sum();
        int most = visits.keySet().stream().mapToInt(BitSet::cardinality).max().orElseThrow();
        double[] counts = new double[most];
        visits.forEach((partition, times) -> counts[partition.cardinality() - 1] += times / kept);
        Map.Entry<BitSet, Integer> mode = Collections.max(visits.entrySet(), Map.Entry.comparingByValue());
        return new PartitionSummary(
                mode.getKey().get(0, n).stream().toArray(),
                mode.getValue() / kept,
                counts,
                estimates(visits, kept),
                isCutShort);
    }

    private void sweep() {
        int count = ends.cardinality();
        int before = 0;
        for (int at = 1; at < n; at++) {
            int after = ends.nextSetBit(at + 1);
            int without = ends.get(at) ? count - 1 : count;
            double joined = marginals[after][before] + priors[without];
            double split = marginals[at][before] + marginals[after][at] + priors[without + 1];
            boolean changes = random.nextDouble() * (1 + Math.exp(joined - split)) < 1;
            ends.set(at, changes);
            count = changes ? without + 1 : without;
            before = changes ? at : before;
        }
    }

    private ProductEstimates estimates(Map<BitSet, Integer> visits, double kept) {
        ProductEstimates estimates = new ProductEstimates(blocks);
        double[] relevances = new double[n];
        for (int end = 1; end <= n; end++) {
            Arrays.fill(relevances, 0);
            for (Map.Entry<BitSet, Integer> visit : visits.entrySet()) {
                if (visit.getKey().get(end)) {
                    relevances[Math.max(0, visit.getKey().previousSetBit(end - 1))] += visit.getValue() / kept;
                }
            }
            estimates.add(end, relevances);
        }
        return estimates;
    }
}
