package io.segfit.internal.methods.ppm;

/**
 * The posterior of a curve's partition.
 *
 * @param mode the ends of the blocks of the most probable partition, but for the last
 * @param blockCounts the probabilities of one block, of two, and so on
 */
public record PartitionSummary(
        int[] mode, double modeProbability, double[] blockCounts, ProductEstimates estimates, boolean isCutShort) {}
