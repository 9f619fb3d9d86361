package io.segfit.internal.model;

import io.segfit.Family;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * How y scatters about the fitted curve. The mean of a count is for one trial or one unit of exposure.
 *
 * @param freedom Student's degrees of freedom
 * @param autoregressive whether the errors have an autocorrelation, be it even zero
 * @param autocorrelation of neighbouring errors; NaN to estimate it
 */
public record Noise(Family family, double freedom, boolean autoregressive, double autocorrelation) {
    public static final double USUAL_FREEDOM = 4;
    static final Noise GAUSSIAN = of(Family.NORMAL);

    /** Independent errors. */
    public static Noise of(Family family) {
        return new Noise(family, USUAL_FREEDOM, false, 0);
    }

    public boolean estimatesAutocorrelation() {
        return Double.isNaN(autocorrelation);
    }

    public boolean hasCounts() {
        return family == Family.BINOMIAL || family == Family.POISSON;
    }

    /** The linear predictor that gives a mean. */
    public double link(double mean) {
        return family == Family.BINOMIAL
                ? Math.log(mean / (1 - mean))
                : family == Family.POISSON ? Math.log(mean) : mean;
    }

    public double mean(double predictor) {
        return family == Family.BINOMIAL
                ? 1 / (1 + Math.exp(-predictor))
                : family == Family.POISSON ? Math.exp(predictor) : predictor;
    }

    /** The mean's slope in the predictor, which for a count is its variance too. */
    public double slope(double predictor) {
        return family == Family.BINOMIAL
                ? mean(predictor) * mean(-predictor)
                : family == Family.POISSON ? Math.exp(predictor) : 1;
    }

    /** A count less its mean, with all its digits even where nearly every trial succeeds. */
    public double residual(double count, double size, double predictor) {
        return family == Family.BINOMIAL && predictor > 0
                ? size * mean(-predictor) - (size - count)
                : count - size * mean(predictor);
    }

    /** A count's residual in its own standard deviations. */
    public double pearson(double count, double size, double predictor) {
        return residual(count, size, predictor) / Math.sqrt(Math.max(size * slope(predictor), Double.MIN_NORMAL));
    }

    /** Twice the log-likelihood that a count loses beside a mean that fits it exactly. */
    public double deviance(double count, double size, double predictor) {
        if (family == Family.POISSON) {
            return 2 * (surprise(count, size, predictor) - residual(count, size, predictor));
        }
        return 2 * (surprise(count, size, logShare(predictor)) + surprise(size - count, size, logShare(-predictor)));
    }

    /** Of a count, constants included. */
    public double logLikelihood(double count, double size, double predictor) {
        return saturated(count, size) - deviance(count, size, predictor) / 2;
    }

    /** The same at a mean that fits it exactly. */
    public double saturated(double count, double size) {
        return atOwnMean(count) + (family == Family.BINOMIAL ? atOwnMean(size - count) - atOwnMean(size) : 0);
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
