package io.segfit.internal.reference;

import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import java.util.Arrays;

/** The fit at given breaks: Ganocy and Sun's constrained heteroscedastic reweighted least squares. */
final class Chirls {
    private static final double TOLERANCE = 1e-9;
    private static final int MOST_ROUNDS = 2000;

    private final Spec spec;
    private final Factor.Columns columns;
    private final Factor[] segments;
    private final int[] counts;
    private final double[] rss;
    private final double[] variances;
    private final SegmentDesign[] blocks;
    private double[] beta = {};
    private boolean converged = true;

    /**
     * Fits the segments.
     *
     * @param joined has a bit set for each change point at which the neighbours must meet
     */
    Chirls(Spec spec, Factor.Columns columns, Factor[] segments, int joined) {
        this.spec = spec;
        this.columns = columns;
        this.segments = segments;
        counts = new int[spec.groups()];
        rss = new double[spec.groups()];
        variances = new double[spec.groups()];
        blocks = new SegmentDesign[segments.length];
        for (int s = 0; s < segments.length; s++) {
            counts[spec.group(s)] += segments[s].count();
            rss[spec.group(s)] += segments[s].rss();
        }
        // The joined fit starts from the variances of the free one, which covariates make an iteration too.
        if (spec.covariates() == 0) {
            updateVariances();
        } else {
            Arrays.fill(variances, columns.sample().floor());
        }
        if (joined == 0 || spec.covariates() > 0) {
            iterate(0);
        }
        if (joined != 0) {
            iterate(joined);
        }
    }

    double logLikelihood() {
        double sum = columns.sample().weightTerm();
        for (int g = 0; g < variances.length; g++) {
            sum += columns.sample().logLikelihood(counts[g], rss[g]);
        }
        return sum;
    }

    double variance(int segment) {
        return variances[spec.group(segment)];
    }

    int flags() {
        boolean atFloor =
                Arrays.stream(variances).anyMatch(v -> v <= columns.sample().floor());
        return (atFloor ? FitFlags.AT_FLOOR : 0) | (converged ? 0 : FitFlags.NOT_CONVERGED);
    }

    /** In rising powers of x - origin, and in the data's units. */
    double[] coefficients(int segment, double origin) {
        double[] coefficients = effect(beta, segment, origin);
        coefficients[0] += columns.sample().meanY();
        return coefficients;
    }

    /** What any parameters add to a segment's coefficients. */
    double[] effect(double[] parameters, int segment, double origin) {
        double[] coefficients = blocks[segment].coefficients(parameters, origin);
        for (int c = 0; c < spec.covariates(); c++) {
            coefficients[0] -= covariateCoefficient(parameters, c) * columns.covariateMeans()[c];
        }
        return coefficients;
    }

    int parameterCount() {
        return beta.length;
    }

    /** W, for the given variance of each segment. */
    double[][] information(double[] segmentVariances) {
        double[][] w = new double[beta.length][beta.length];
        for (int s = 0; s < blocks.length; s++) {
            blocks[s].accumulate(1 / segmentVariances[s], beta, w, new double[beta.length]);
        }
        return w;
    }

    /** The segment after a change point less the one before it, at some x. */
    double gap(int changePoint, double x) {
        return blocks[changePoint + 1].coefficients(beta, x)[0]
                - blocks[changePoint].coefficients(beta, x)[0];
    }

    double covariateCoefficient(int covariate) {
        return covariateCoefficient(beta, covariate);
    }

    double covariateCoefficient(double[] parameters, int covariate) {
        return parameters[covariate] / columns.covariateUnits()[covariate];
    }

    private void iterate(int joined) {
        beta = new double[layOut(joined)];
        boolean moved = true;
        for (int round = 0; moved && round < MOST_ROUNDS; round++) {
            solve();
            Arrays.fill(rss, 0);
            for (int s = 0; s < blocks.length; s++) {
                rss[spec.group(s)] += blocks[s].rss(beta);
            }
            moved = updateVariances();
        }
        converged = !moved;
    }

    /** Makes beta = W^-1 r. It is solved as a step from the last beta, which also mends its rounding. */
    private void solve() {
        double[][] w = new double[beta.length][beta.length];
        double[] r = new double[beta.length];
        for (int s = 0; s < blocks.length; s++) {
            blocks[s].accumulate(1 / variance(s), beta, w, r);
        }
        Cholesky.solve(w, r);
        for (int i = 0; i < beta.length; i++) {
            beta[i] += r[i];
        }
    }

    /** Returns whether any variance moved. */
    private boolean updateVariances() {
        boolean moved = false;
        for (int g = 0; g < variances.length; g++) {
            double variance = columns.sample().variance(counts[g], rss[g]);
            moved |= Math.abs(variance - variances[g]) >= TOLERANCE * variances[g];
            variances[g] = variance;
        }
        return moved;
    }

    /** Gives every segment its parameters, after the covariates', and returns how many there are. */
    private int layOut(int joined) {
        int next = spec.covariates();
        int rightHeight = -1;
        for (int s = 0; s < segments.length; s++) {
            int degree = segments[s].degree();
            boolean meetsLast = s > 0 && (joined >> (s - 1) & 1) != 0;
            int[] parameters = new int[degree + 1 + spec.covariates()];
            parameters[0] = meetsLast ? rightHeight : next++;
            for (int i = 1; i < parameters.length; i++) {
                parameters[i] = i <= degree ? next++ : i - degree - 1;
            }
            rightHeight = parameters[Math.min(degree, 1)];
            double from = meetsLast ? segments[s - 1].highestX() : segments[s].lowestX();
            blocks[s] = new SegmentDesign(segments[s], columns.xUnit(), from, parameters);
        }
        return next;
    }
}
