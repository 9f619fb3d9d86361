package io.segfit.analysis.batch;

/**
 * How unlike the others of its group a curve is, and in what.
 *
 * @param measure the one in which it lies furthest from the median
 * @param score that distance, in robust standard deviations
 */
public record Unusual(String id, String measure, double value, double score) {}
