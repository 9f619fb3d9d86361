package io.segfit;

/**
 * An estimate, and how sure it is. The standard error and the interval's ends are NaN where the curve cannot tell.
 *
 * @param estimate the fitted value
 * @param standardError its standard error
 * @param interval its confidence interval, which need not be symmetric
 * @since 0.2
 */
public record Quantity(double estimate, double standardError, Interval interval) {}
