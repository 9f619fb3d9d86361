package io.segfit.internal.linear;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The linear model that is left once the breaks are taken as known. */
public final class AtBreaks {
    private final Design design;
    private final Triangle information;
    private final double scale;

    /**
     * Lays the model out.
     *
     * @param ends of all the segments
     * @param knots where each segment is made to meet the next, or NaN
     * @param variances of each variance group
     */
    public AtBreaks(Spec spec, SortedCurve sample, int[] ends, double[] knots, double[] variances) {
        Factor.Units units = Factor.Units.of(sample);
        Factor[] segments = IntStream.range(0, ends.length)
                .mapToObj(s -> Factor.of(units, spec.degrees()[s], s == 0 ? 0 : ends[s - 1], ends[s]))
                .toArray(Factor[]::new);
        design = new Design(spec, units, segments, knots);
        information = design.weighted(variances);
        scale = variances[0] * sample.size() / (sample.size() - design.parameterCount());
    }

    /** The residual sum of squares of one polynomial through some of a sample's points. */
    public static double rss(SortedCurve sample, int degree, int begin, int end) {
        return Factor.of(Factor.Units.of(sample), degree, begin, end).rss();
    }

    /** The standard error of a segment's coefficient of (x - origin)^power. */
    public double ofCoefficient(int segment, double origin, int power) {
        return of(beta -> design.coefficients(beta, segment, origin)[power]);
    }

    public double ofCovariate(int covariate) {
        return of(beta -> design.covariateCoefficient(beta, covariate));
    }

    /** The root of c' W^-1 c for the linear function c' beta, with n / (n - p) for the fitted coefficients. */
    private double of(ToDoubleFunction<double[]> function) {
        double[] weights = new double[design.parameterCount()];
        for (int i = 0; i < weights.length; i++) {
            double[] unit = new double[weights.length];
            unit[i] = 1;
            weights[i] = function.applyAsDouble(unit);
        }
        return Math.sqrt(information.variance(weights) * scale);
    }
}
