package io.segfit;

import io.segfit.internal.solver.PackedFits;
import java.util.Arrays;

/** One fitted segment. It runs from the change point before it to its own. */
public final class Piece {
    private final double from;
    private final double to;
    private final int size;
    private final double variance;
    private final double origin;
    private final double[] local;

    Piece(PackedFits record, int segment, int degree) {
        boolean first = segment == 0;
        from = first ? record.head(0, PackedFits.FROM) : record.piece(0, segment - 1, PackedFits.TO);
        to = record.piece(0, segment, PackedFits.TO);
        size = (int)
                (record.piece(0, segment, PackedFits.END) - (first ? 0 : record.piece(0, segment - 1, PackedFits.END)));
        variance = record.piece(0, segment, PackedFits.VARIANCE);
        origin = record.piece(0, segment, PackedFits.ORIGIN);
        local = new double[degree + 1];
        Arrays.setAll(local, power -> record.piece(0, segment, PackedFits.COEFFICIENTS + power));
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

    /** Returns the maximum-likelihood variance of a point of unit weight. */
    public double variance() {
        return variance;
    }

    /** Returns {@link #from}; or, for a curve with an order of its own, the x of the piece's first point. */
    public double origin() {
        return origin;
    }

    /** Returns the coefficients in rising powers of x - {@link #origin}, which stay accurate far from zero. */
    public double[] localCoefficients() {
        return local.clone();
    }

    /** Returns the coefficients in rising powers of x. */
    public double[] coefficients() {
        double[] shifted = local.clone();
        for (int done = 0; done < shifted.length - 1; done++) {
            for (int power = shifted.length - 2; power >= done; power--) {
                shifted[power] -= origin * shifted[power + 1];
            }
        }
        return shifted;
    }

    /** Returns the piece's polynomial at any x, without covariates. */
    public double predict(double x) {
        double value = local[local.length - 1];
        for (int power = local.length - 2; power >= 0; power--) {
            value = value * (x - origin) + local[power];
        }
        return value;
    }

    @Override
    public String toString() {
        return "Piece[" + from + " to " + to + ", " + size + " points, variance " + variance + ", local coefficients "
                + Arrays.toString(local) + "]";
    }
}
