package io.segfit.internal.reference;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The linear model that is left once the breaks are taken as known. */
public final class AtBreaks {
    private final Chirls fit;
    private final double[] variances;
    private final int points;

    /**
     * Lays the model out.
     *
     * @param ends of all the segments
     * @param joined a bit for each change point at which the pieces are made to meet
     * @param variances of each segment
     */
    public AtBreaks(Spec spec, SortedCurve sample, int[] ends, int joined, double[] variances) {
        Factor.Columns columns = Factor.Columns.of(sample);
        Factor[] segments = IntStream.range(0, ends.length)
                .mapToObj(s -> Factor.of(columns, spec.degrees()[s], s == 0 ? 0 : ends[s - 1], ends[s]))
                .toArray(Factor[]::new);
        fit = new Chirls(spec, columns, segments, joined);
        this.variances = variances;
        points = sample.size();
    }

    /** The residual sum of squares of one polynomial through some of a sample's points. */
    public static double rss(SortedCurve sample, int degree, int begin, int end) {
        return Factor.of(Factor.Columns.of(sample), degree, begin, end).rss();
    }

    /** The standard error of a segment's coefficient of (x - origin)^power. */
    public double ofCoefficient(int segment, double origin, int power) {
        return of(beta -> fit.effect(beta, segment, origin)[power]);
    }

    public double ofCovariate(int covariate) {
        return of(beta -> fit.covariateCoefficient(beta, covariate));
    }

    /** The root of c' W^-1 c for the linear function c' beta, with n / (n - p) for the fitted coefficients. */
    private double of(ToDoubleFunction<double[]> function) {
        int size = fit.parameterCount();
        double[] weights = new double[size];
        for (int i = 0; i < size; i++) {
            double[] unit = new double[size];
            unit[i] = 1;
            weights[i] = function.applyAsDouble(unit);
        }
        double[] solved = weights.clone();
        Cholesky.solve(fit.information(variances), solved);
        double variance = IntStream.range(0, size)
                .mapToDouble(i -> weights[i] * solved[i])
                .sum();
        return Math.sqrt(variance * points / (points - size));
    }
}
