package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.reference.AtBreaks;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The standard errors of a fit's coefficients, <em>given its breaks</em>: they leave out the uncertainty of
 * the breaks themselves, and take the errors as independent. With a common variance they are those of an
 * ordinary regression on the same design.
 */
public final class StandardErrors {
    private final AtBreaks linear;
    private final Fit fit;
    private final List<Piece> pieces;

    private StandardErrors(Fit fit, Curve curve) {
        this.fit = fit;
        pieces = fit.pieces();
        SortedCurve sample = fit.sample(curve);
        int[] ends = IntStream.concat(IntStream.of(fit.breaks()), IntStream.of(curve.size()))
                .toArray();
        double[] knots = new double[ends.length - 1];
        double[] variances = new double[fit.spec().groups()];
        for (int s = 0; s < ends.length; s++) {
            double to = pieces.get(s).to();
            variances[fit.spec().group(s)] = pieces.get(s).variance();
            if (s < knots.length) {
                boolean onPoint = to == sample.key()[ends[s] - 1] || to == sample.key()[ends[s]];
                knots[s] = fit.spec().continuous() && !isHeld(s + 1) && onPoint ? to : Double.NaN;
            }
        }
        linear = new AtBreaks(fit.spec(), sample, ends, knots, variances);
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
        return new StandardErrors(fit, curve);
    }

    /** Returns those of a piece's {@link Piece#coefficients}. */
    public double[] ofCoefficients(int segment) {
        return about(segment, isHeld(segment) ? pieces.get(segment).origin() : 0);
    }

    /** Returns those of a piece's {@link Piece#localCoefficients}. */
    public double[] ofLocalCoefficients(int segment) {
        return about(segment, pieces.get(segment).origin());
    }

    /** Returns those of the {@link Fit#covariateCoefficients}. */
    public double[] ofCovariates() {
        return IntStream.range(0, fit.spec().covariates())
                .mapToDouble(linear::ofCovariate)
                .toArray();
    }

    /** Quandt's plateau is not fitted: it is the line's last value. */
    private boolean isHeld(int segment) {
        return segment == 1 && fit.model().method() == Method.QUANDT;
    }

    private double[] about(int segment, double origin) {
        return IntStream.rangeClosed(0, fit.spec().degrees()[segment])
                .mapToDouble(power -> linear.ofCoefficient(isHeld(segment) ? 0 : segment, origin, power))
                .toArray();
    }
}
