package io.segfit;

/**
 * The outcome of a significance test.
 *
 * @param statistic what was observed
 * @param pValue how often the null hypothesis gives one as large
 */
public record TestResult(double statistic, double pValue) {}
