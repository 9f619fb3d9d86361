package io.segfit.internal.inference;

import io.segfit.Family;
import io.segfit.Method;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Noise;
import io.segfit.internal.model.Require;
import io.segfit.internal.solver.BestCandidates;
import io.segfit.internal.solver.Fitted;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Takes the curve that a caller says was fitted, and refuses any other. Fitting keeps no fingerprint for this. The fit
 * already records where its segments end and how likely its curve is, and another curve does not give the same.
 */
public final class OwnCurve {
    /** For each point. Iterations settle far closer than this, and fresh noise moves each point's share by about 1. */
    private static final double TOLERANCE = 1e-6;

    /** The share of a number that a long calculation may lose to rounding. */
    private static final double ROUNDING = 256 * Math.ulp(1.0);

    private final Fitted fit;
    private final Noise noise;
    private final CurveView points;

    private OwnCurve(Fitted fit, CurveView sorted) {
        this.fit = fit;
        noise = fit.spec().noise();
        points = fit.spikes().replacedIn(sorted);
    }

    /** The points that were fitted, sorted and on the model's scale. */
    public static SortedCurve sample(Fitted fit, CurveView given) {
        SortedCurve sample = new SortedCurve(
                fit.spikes().replacedIn(onModelScale(fit, given)), fit.spec().resolution());
        new OwnCurve(fit.onModelScale(), sample.series()).verify();
        return sample;
    }

    /** What the fit leaves of them. */
    public static Residuals residuals(Fitted fit, CurveView given) {
        Fitted scaled = fit.onModelScale();
        Residuals residuals = new Residuals(scaled, onModelScale(fit, given));
        OwnCurve own = new OwnCurve(scaled, residuals.sortedPoints());
        // Every curve of a batch comes this way, and the usual one needs no second pass over its points.
        own.verify(
                own.points == residuals.sortedPoints() && own.isWhite()
                        ? own.logLikelihood(residuals)
                        : own.logLikelihood());
        return residuals;
    }

    public static void require(Fitted fit, CurveView given) {
        new OwnCurve(fit.onModelScale(), onModelScale(fit, given).sorted()).verify();
    }

    private static CurveView onModelScale(Fitted fit, CurveView given) {
        CurveView curve = fit.observed(new CurveView().show(given));
        int covariates = fit.spec().covariates();
        if (curve.size() != fit.fitted().points(0) || curve.covariates().length != covariates) {
            throw new IllegalArgumentException("the fit is of " + fit.size() + " points and " + covariates
                    + " covariates, but the curve has " + curve.size() + " and " + curve.covariates().length);
        }
        return curve.onScaleOf(fit.model());
    }

    private void verify() {
        verify(logLikelihood());
    }

    private void verify(double logLikelihood) {
        Require.that(hasSameEnds(), "the curve is not the one that was fitted: the segments do not end at its points");
        // MMNPR's likelihood takes x as evenly spaced, which it need only nearly be.
        if (fit.spec().method() != Method.MMNPR) {
            double miss = Math.abs(logLikelihood - fit.logLikelihood()) - TOLERANCE * points.size();
            Require.that(
                    miss <= 0 || miss < rounding(),
                    "the curve is not the one that was fitted: its values do not give the fit's likelihood");
        }
    }

    private boolean hasSameEnds() {
        int last = points.size() - 1;
        boolean same = liesBetween(fit.from(0), 0, 0);
        for (int s = 0; s < fit.segments(); s++) {
            same &= liesBetween(fit.to(s), fit.end(s) - 1, Math.min(fit.end(s), last));
        }
        return same;
    }

    /** A place may have been through a logarithm and back. */
    private boolean liesBetween(double place, int first, int second) {
        double low = points.key()[points.offset() + first];
        double high = points.key()[points.offset() + second];
        double slack = ROUNDING * (Math.abs(place) + (high - low));
        return low - slack <= place && place <= high + slack;
    }

    private boolean isWhite() {
        return noise.family() == Family.NORMAL && fit.autocorrelation().isEmpty() && points.weights() == null;
    }

    /** Of white noise. */
    private double logLikelihood(Residuals residuals) {
        double deviance = residuals.squares();
        for (int s = 0; s < fit.segments(); s++) {
            deviance += fit.size(s) * Math.log(2 * Math.PI * fit.variance(s));
        }
        return -deviance / 2;
    }

    /** Of the points, at the fitted coefficients and variances. */
    private double logLikelihood() {
        double rho = fit.autocorrelation().orElse(0);
        TDistribution student = noise.family() == Family.STUDENT ? TDistribution.of(noise.freedom()) : null;
        double[] y = points.y();
        double sum = rho == 0 ? 0 : Math.log1p(-rho * rho) / 2;
        double before = 0;
        for (int s = 0, i = 0; s < fit.segments(); s++) {
            double variance = fit.variance(s);
            double precision = 1 / Math.sqrt(variance);
            sum -= noise.hasCounts()
                    ? 0
                    : fit.size(s) * Math.log(student == null ? 2 * Math.PI * variance : variance) / 2;
            for (int end = fit.end(s); i < end; i++) {
                int at = points.offset() + i;
                double weight = points.weight(i);
                double predictor = fit.predictor(s, points, at);
                if (noise.hasCounts()) {
                    sum += noise.logLikelihood(y[at], weight, predictor);
                    continue;
                }
                double error = (y[at] - predictor) * precision;
                if (weight != 1) {
                    error *= Math.sqrt(weight);
                    sum += Math.log(weight) / 2;
                }
                double fresh = i == 0 ? error * Math.sqrt(1 - rho * rho) : error - rho * before;
                sum += student == null ? -fresh * fresh / 2 : student.logDensity(fresh);
                before = error;
            }
        }
        return sum;
    }

    /**
     * How far rounding can have moved the likelihood. A predictor loses a share of its largest term, and an engine's
     * sums lose a share of the squares about the curve's level, or of the counts.
     */
    private double rounding() {
        double[] effects = fit.covariateCoefficients();
        double sum = BestCandidates.tie(fit.logLikelihood());
        for (int s = 0, i = 0; s < fit.segments(); s++) {
            for (int end = fit.end(s); i < end; i++) {
                int at = points.offset() + i;
                double terms = 0;
                for (int power = 0; power <= fit.spec().degrees()[s]; power++) {
                    terms += Math.abs(
                            fit.record().coefficient(0, s, power) * Math.pow(points.x()[at] - fit.origin(s), power));
                }
                for (int c = 0; c < effects.length; c++) {
                    terms += Math.abs(effects[c] * points.covariates()[c][at]);
                }
                double predictor = fit.predictor(s, points, at);
                double information = points.weight(i) * noise.slope(predictor) / fit.variance(s);
                double shift = ROUNDING * terms * Math.sqrt(information);
                double sums = noise.hasCounts()
                        ? points.weight(i)
                                * Math.max(noise.mean(predictor), noise.family() == Family.BINOMIAL ? 1 : 0)
                                * (1 + terms)
                        : information * Math.pow(predictor - fit.term(0, fit.origin(0), 0), 2);
                sum += shift * (1 + shift) + ROUNDING * sums;
            }
        }
        return sum;
    }
}
