package io.segfit.internal.spread;

import java.io.Serializable;

/** A count, a mean, and the squares about that mean, so that no digits are lost far from zero. */
public final class Moments implements Serializable {
    private static final long serialVersionUID = 1;

    private long count;
    private double mean;
    private double squares;

    public void add(double value) {
        add(1, value, 0);
    }

    public void addAll(Moments other) {
        if (other.count > 0) {
            add(other.count, other.mean, other.squares);
        }
    }

    public long count() {
        return count;
    }

    public double mean() {
        return count > 0 ? mean : Double.NaN;
    }

    double squares() {
        return squares;
    }

    public double variance() {
        return count > 1 ? squares / (double) (count - 1) : Double.NaN;
    }

    private void add(long more, double theirMean, double theirSquares) {
        double gap = theirMean - mean;
        double shift = gap * (more / (double) (count + more));
        squares += theirSquares + count * shift * gap;
        mean += shift;
        count += more;
    }
}
