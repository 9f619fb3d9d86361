package io.segfit.internal.model;

import org.apache.commons.numbers.gamma.LogGamma;

/** The families. The mean of a count is for one trial or one unit of exposure. */
public enum Likelihood {
    NORMAL,
    STUDENT,
    BINOMIAL,
    POISSON;

    public boolean isOfCounts() {
        return this == BINOMIAL || this == POISSON;
    }

    /** The linear predictor that gives a mean. */
    public double link(double mean) {
        return this == BINOMIAL ? Math.log(mean / (1 - mean)) : this == POISSON ? Math.log(mean) : mean;
    }

    public double mean(double predictor) {
        return this == BINOMIAL ? 1 / (1 + Math.exp(-predictor)) : this == POISSON ? Math.exp(predictor) : predictor;
    }

    /** The mean's slope in the predictor, which for a count is its variance too. */
    public double slope(double predictor) {
        return this == BINOMIAL ? mean(predictor) * mean(-predictor) : this == POISSON ? Math.exp(predictor) : 1;
    }

    /** A count less its mean, with all its digits even where nearly every trial succeeds. */
    public double residual(double count, double size, double predictor) {
        return this == BINOMIAL && predictor > 0
                ? size * mean(-predictor) - (size - count)
                : count - size * mean(predictor);
    }

    /** A count's residual in its own standard deviations. */
    public double pearson(double count, double size, double predictor) {
        return residual(count, size, predictor) / Math.sqrt(Math.max(size * slope(predictor), Double.MIN_NORMAL));
    }

    /** Twice the log-likelihood that a count loses beside a mean that fits it exactly. */
    public double deviance(double count, double size, double predictor) {
        if (this == POISSON) {
            return 2 * (surprise(count, size, predictor) - residual(count, size, predictor));
        }
        return 2 * (surprise(count, size, logShare(predictor)) + surprise(size - count, size, logShare(-predictor)));
    }

    /** Of a count, constants included. */
    public double logLikelihood(double count, double size, double predictor) {
        double saturated = atOwnMean(count) + (this == BINOMIAL ? atOwnMean(size - count) - atOwnMean(size) : 0);
        return saturated - deviance(count, size, predictor) / 2;
    }

    /** The Poisson log-likelihood of a count that equals its mean. */
    private static double atOwnMean(double count) {
        return count > 0 ? count * Math.log(count) - count - LogGamma.value(count + 1) : 0;
    }

    private static double surprise(double count, double size, double logMean) {
        return count > 0 ? count * (Math.log(count / size) - logMean) : 0;
    }

    private static double logShare(double logit) {
        return Math.min(logit, 0) - Math.log1p(Math.exp(-Math.abs(logit)));
    }
}
