package io.segfit.internal.methods.ppm;

/** The paper's (6) to (8), with its M, m, tau0 and gamma0 spelt out. */
public record BlockPrior(double intercept, double slope, double interceptScale, double slopeScale, double a, double d) {
    /** That of the paper's application. */
    static final BlockPrior VAGUE = new BlockPrior(0, 0, 1, 1, 0.001, 0.001);
}
