package io.segfit.internal.methods.ppm;

/**
 * The conjugate posterior of a growing block. The prior acts as a point at x = 0 and a spread of x seen
 * beforehand, so each update adds a square to a*, and nothing cancels.
 */
final class BlockPosterior {
    private double weight;
    private double meanX;
    private double meanY;
    private double spread;
    private double slope;
    private double squares;

    BlockPosterior(BlockPrior prior) {
        weight = 1 / (prior.interceptScale() * prior.interceptScale());
        meanY = prior.intercept();
        spread = 1 / (prior.slopeScale() * prior.slopeScale());
        slope = prior.slope();
        squares = prior.a();
    }

    void add(double x, double y, double w) {
        double share = w / (weight + w);
        double run = x - meanX;
        double rise = y - meanY;
        double surprise = rise - slope * run;
        double widened = spread + weight * share * run * run;
        double gain = weight * share * surprise / widened;
        squares += gain * surprise * spread;
        slope += gain * run;
        spread = widened;
        meanX += share * run;
        meanY += share * rise;
        weight += w;
    }

    double intercept() {
        return meanY - slope * meanX;
    }

    double slope() {
        return slope;
    }

    /** The paper's a*. */
    double squares() {
        return squares;
    }

    /** Of the precision of intercept and slope, in units of the block's own. */
    double determinant() {
        return weight * spread;
    }
}
