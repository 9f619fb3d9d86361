package io.segfit;

import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.solver.Fitted;
import java.util.Arrays;

/**
 * One fitted segment. It runs from the change point before it to its own. Where the model takes a {@link Log} or has a
 * {@link Family} of counts, the coefficients are of log x, and describe log y, the logit or the log rate.
 */
public final class Piece {
    private final ModelOptions model;
    private final double from;
    private final double to;
    private final int size;
    private final double variance;
    private final double origin;
    private final double[] local;

    Piece(Fitted fit, int segment) {
        model = fit.model();
        from = fit.from(segment);
        to = fit.to(segment);
        size = fit.size(segment);
        variance = model.hasCounts() ? Double.NaN : fit.variance(segment);
        origin = fit.origin(segment);
        local = new double[fit.spec().degrees()[segment] + 1];
        Arrays.setAll(local, power -> fit.record().coefficient(0, segment, power));
    }

    /** Returns the change point before the piece, or the curve's first x. */
    public double from() {
        return from;
    }

    /** Returns the piece's own change point, or the curve's last x. */
    public double to() {
        return to;
    }

    /** Returns the number of points. */
    public int size() {
        return size;
    }

    /**
     * Returns the maximum-likelihood variance of a point of unit weight. For Student's errors it is the square of their
     * scale, and for autocorrelated ones the variance of what is new at each point. For counts it is NaN.
     */
    public double variance() {
        return variance;
    }

    /** Returns {@link #from}; or, for a curve with an order of its own, the x of the piece's first point. */
    public double origin() {
        return model.logOfX() ? from : origin;
    }

    /** Returns the coefficients in rising powers of x - {@link #origin}, which stay accurate far from zero. */
    public double[] localCoefficients() {
        return local.clone();
    }

    /** Returns the coefficients in rising powers of x. */
    public double[] coefficients() {
        double[] shifted = localCoefficients();
        for (int done = 0; done < shifted.length - 1; done++) {
            for (int power = shifted.length - 2; power >= done; power--) {
                shifted[power] -= origin * shifted[power + 1];
            }
        }
        return shifted;
    }

    /** Returns the piece's value at any x, without covariates or season: in the units of y, or as a probability or a rate. */
    public double predict(double x) {
        double distance = model.scaledX(x) - origin;
        double value = 0;
        for (int power = local.length - 1; power >= 0; power--) {
            value = value * distance + local[power];
        }
        return model.mean(value);
    }

    @Override
    public String toString() {
        return "Piece[" + from() + " to " + to() + ", " + size() + " points, variance " + variance()
                + ", local coefficients " + Arrays.toString(localCoefficients()) + "]";
    }
}
