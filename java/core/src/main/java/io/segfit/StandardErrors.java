package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.Linearised;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.WorkingFit;
import io.segfit.internal.linear.AtBreaks;
import io.segfit.internal.solver.Fitted;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The standard errors of a fit's coefficients, <em>given its breaks</em>: they leave out the uncertainty of
 * the breaks themselves. With a common variance they are those of an
 * ordinary regression on the same design. {@link Summary} has errors that allow for the change points.
 */
public final class StandardErrors {
    private final Fitted fit;
    private final OfCoefficient ofCoefficient;
    private final IntToDoubleFunction ofCovariate;

    /** Of a segment's coefficient of (x - origin)^power. */
    private interface OfCoefficient {
        double error(int segment, double origin, int power);
    }

    private StandardErrors(Fitted fit, SortedCurve sample) {
        this.fit = fit;

        if (!fit.spec().isPlain()) {
            Linearised linear = new Linearised(WorkingFit.of(fit, sample), false);
            ofCoefficient =
                    (segment, origin, power) -> linear.standardError(linear.design.coefficient(segment, origin, power));
            ofCovariate = covariate -> linear.standardError(linear.design.covariate(covariate));
        } else {
            AtBreaks linear = atBreaks(sample);
            ofCoefficient = linear::ofCoefficient;
            ofCovariate = linear::ofCovariate;
        }
    }

    private AtBreaks atBreaks(SortedCurve sample) {
        int[] ends = IntStream.range(0, fit.segments()).map(fit::end).toArray();
        double[] knots = new double[ends.length - 1];
        double[] variances = new double[fit.spec().groups()];
        for (int s = 0; s < ends.length; s++) {
            double to = fit.to(s);
            variances[fit.spec().group(s)] = fit.variance(s);
            if (s < knots.length) {
                boolean onPoint = to == sample.key()[ends[s] - 1] || to == sample.key()[ends[s]];
                knots[s] = fit.spec().continuous() && !isHeld(s + 1) && onPoint ? to : Double.NaN;
            }
        }
        return new AtBreaks(fit.spec(), sample, ends, knots, variances);
    }

    /**
     * Works them out from the curve that was fitted.
     *
     * @throws IllegalArgumentException for {@link Method#MMNPR}, which is not a least-squares fit
     */
    public static StandardErrors of(Fit fit, Curve curve) {
        if (fit.model().method() == Method.MMNPR) {
            throw new IllegalArgumentException("the method mmnpr has no standard errors");
        }
        return new StandardErrors(fit.inside().onModelScale(), OwnCurve.sample(fit.inside(), curve.points()));
    }

    /** Returns those of a piece's {@link Piece#coefficients}. */
    public double[] ofCoefficients(int segment) {
        return about(segment, isHeld(segment) ? fit.origin(segment) : 0);
    }

    /** Returns those of a piece's {@link Piece#localCoefficients}. */
    public double[] ofLocalCoefficients(int segment) {
        return about(segment, fit.origin(segment));
    }

    /** Returns those of the {@link Fit#covariateCoefficients}. */
    public double[] ofCovariates() {
        return IntStream.range(0, fit.spec().covariates())
                .mapToDouble(ofCovariate)
                .toArray();
    }

    /** Quandt's plateau is not fitted: it is the line's last value. */
    private boolean isHeld(int segment) {
        return segment == 1 && fit.spec().method() == Method.QUANDT;
    }

    private double[] about(int segment, double origin) {
        return IntStream.rangeClosed(0, fit.spec().degrees()[segment])
                .mapToDouble(power -> ofCoefficient.error(isHeld(segment) ? 0 : segment, origin, power))
                .toArray();
    }
}
