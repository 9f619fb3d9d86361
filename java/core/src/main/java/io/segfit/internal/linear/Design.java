package io.segfit.internal.linear;

import io.segfit.internal.model.Spec;
import java.util.Arrays;

/** The linear model at given breaks and knots. Its parameters are the segments', and then the covariates'. */
public final class Design {
    private final Spec spec;
    private final Factor.Units units;
    private final SegmentDesign[] segments;
    private final int ownParameters;

    /**
     * Lays the segments out.
     *
     * @param knots where each segment meets the next, or NaN where it need not
     */
    public Design(Spec spec, Factor.Units units, Factor[] factors, double[] knots) {
        this.spec = spec;
        this.units = units;
        segments = new SegmentDesign[factors.length];
        int next = 0;
        int rightHeight = -1;
        for (int s = 0; s < factors.length; s++) {
            int degree = factors[s].degree();
            boolean meetsLast = s > 0 && !Double.isNaN(knots[s - 1]);
            boolean meetsNext = s < knots.length && !Double.isNaN(knots[s]);
            int[] parameters = new int[degree + 1];
            for (int i = 0; i <= degree; i++) {
                parameters[i] = i == 0 && meetsLast ? rightHeight : next++;
            }
            rightHeight = parameters[Math.min(degree, 1)];
            segments[s] = new SegmentDesign(
                    factors[s],
                    units.xUnit(),
                    meetsLast ? knots[s - 1] : factors[s].lowestX(),
                    meetsNext ? knots[s] : factors[s].highestX(),
                    parameters);
        }
        ownParameters = next;
    }

    /** False if a line has all its points and its joins at one x, and so no slope. */
    public boolean isDetermined() {
        return Arrays.stream(segments).allMatch(SegmentDesign::hasWidth);
    }

    int parameterCount() {
        return ownParameters + spec.covariates();
    }

    /** W = X'DX and r = X'Dy, as their triangle, for the variance of each group. */
    Triangle weighted(double[] variances) {
        Triangle system = new Triangle(parameterCount() + 1);
        for (int s = 0; s < segments.length; s++) {
            segments[s].addTo(system, Math.sqrt(variances[0] / variances[spec.group(s)]));
        }
        system.dropDependent(ownParameters);
        return system;
    }

    /** The best parameters for the variance of each group. */
    public double[] solve(double[] variances) {
        return weighted(variances).solve();
    }

    /** For each variance group. */
    public double[] rss(double[] beta) {
        double[] rss = new double[spec.groups()];
        for (int s = 0; s < segments.length; s++) {
            rss[spec.group(s)] += segments[s].rss(beta);
        }
        return rss;
    }

    /** What the parameters make of a segment, in rising powers of x - origin, with y measured from its mean. */
    public double[] coefficients(double[] beta, int segment, double origin) {
        double[] coefficients = segments[segment].coefficients(beta, origin);
        for (int c = 0; c < spec.covariates(); c++) {
            coefficients[0] -= covariateCoefficient(beta, c) * units.covariateMeans()[c];
        }
        return coefficients;
    }

    /** The segment after a change point less the one before it, at some x. */
    public double gap(double[] beta, int changePoint, double x) {
        return segments[changePoint + 1].coefficients(beta, x)[0]
                - segments[changePoint].coefficients(beta, x)[0];
    }

    public double covariateCoefficient(double[] beta, int covariate) {
        return beta[ownParameters + covariate] / units.covariateUnits()[covariate];
    }
}
