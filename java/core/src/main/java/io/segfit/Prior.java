package io.segfit;

import io.segfit.internal.model.GammaPrior;
import io.segfit.internal.model.Require;

/** A Gamma prior on a precision, for {@link Method#MMP}. Immutable. */
public final class Prior {

    private final GammaPrior prior;

    private Prior(double shape, double rate) {
        prior = new GammaPrior(Require.positive("the shape", shape), rate);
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

    GammaPrior inside() {
        return prior;
    }

    @Override
    public String toString() {
        return "Gamma(" + prior.shape() + ", " + (prior.rate() > 0 ? String.valueOf(prior.rate()) : "centred") + ")";
    }
}
