package io.segfit.internal.curve;

/**
 * The weighted least-squares line and level of a growing set of a sample's points, with y measured from the sample's
 * mean. No sum of squares cancels.
 */
public final class RunningLine {
    private final SortedCurve sample;
    private double weight;
    private double anchor;
    private double meanT;
    private double meanY;
    private double spreadT;
    private double slope;
    private double levelRss;
    private double lineRss;

    public RunningLine(SortedCurve sample) {
        this.sample = sample;
    }

    public void add(int point) {
        double x = sample.x()[point];
        double y = sample.y()[point] - sample.meanY();
        double w = sample.weights()[point];
        anchor = weight == 0 ? x : anchor;
        double dt = x - anchor - meanT;
        double dy = y - meanY;
        double pull = w * weight / (weight + w);
        double miss = dy - slope * dt;
        double grown = spreadT + pull * dt * dt;
        levelRss += pull * dy * dy;
        lineRss += pull * miss * miss * (grown > 0 ? spreadT / grown : 1);
        slope += grown > 0 ? pull * dt * miss / grown : 0;
        spreadT = grown;
        weight += w;
        meanT += dt * w / weight;
        meanY += dy * w / weight;
    }

    public double slope() {
        return slope;
    }

    public double at(double x) {
        return meanY + slope * (x - anchor - meanT);
    }

    public double lineRss() {
        return lineRss;
    }

    /** Of X'X. */
    public double logDeterminant() {
        return Math.log(weight) + Math.log(spreadT);
    }

    public double weight() {
        return weight;
    }

    public double meanY() {
        return meanY;
    }

    /** About the mean. */
    public double levelRss() {
        return levelRss;
    }
}
