package io.segfit;

/** A Gamma prior on a precision, for {@link Method#MMP}. Immutable. */
public final class Prior {
    static final Prior DEFAULT = centred(2);

    private final double shape;
    private final double rate;

    private Prior(double shape, double rate) {
        this.shape = Require.positive("the shape", shape);
        this.rate = rate;
    }

    /** The Gamma distribution with this shape and rate; the rate is in the units of y squared. */
    public static Prior gamma(double shape, double rate) {
        return new Prior(shape, Require.positive("the rate", rate));
    }

    /**
     * A prior that does not depend on the units of y: its rate is max(shape - 1, 1) times the pooled variance of
     * the maximum-likelihood fit. The default has shape 2, which adds two points of that variance to each group.
     */
    public static Prior centred(double shape) {
        return new Prior(shape, 0);
    }

    double shape() {
        return shape;
    }

    double rate() {
        return rate;
    }

    /** As {@link Model#parse} reads it. */
    String text(String shapeKey, String rateKey) {
        return shapeKey + "=" + shape + (rate > 0 ? "," + rateKey + "=" + rate : "");
    }

    @Override
    public String toString() {
        return "Gamma(" + shape + ", " + (rate > 0 ? String.valueOf(rate) : "centred") + ")";
    }
}
