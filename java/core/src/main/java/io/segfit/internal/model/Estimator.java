package io.segfit.internal.model;

/**
 * Which of the methods that both engines have is wanted.
 *
 * @param priorShapes MMP's, for the outer precision and the middle one
 * @param priorRates likewise; 0 for the default
 */
public record Estimator(Kind kind, double[] priorShapes, double[] priorRates) {
    public static final Estimator MAXIMUM_LIKELIHOOD = new Estimator(Kind.ML, new double[2], new double[2]);

    /** The methods. */
    public enum Kind {
        ML,
        BAYES,
        MMP
    }
}
