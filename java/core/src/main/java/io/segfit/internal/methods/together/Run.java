package io.segfit.internal.methods.together;

/**
 * The least-squares polynomial of some points, as Gentleman's triangle of the rows [1, t, t^2, y]: a diagonal d, and
 * rows with ones on it. Points and other runs are only ever added, so no sum of squares cancels.
 */
final class Run {
    private int degree;
    private double d0;
    private double u01;
    private double u02;
    private double y0;
    private double d1;
    private double u12;
    private double y1;
    private double d2;
    private double y2;
    private double rss;

    Run(int degree) {
        this.degree = degree;
    }

    Run reset(int newDegree) {
        degree = newDegree;
        d0 = u01 = u02 = y0 = d1 = u12 = y1 = d2 = y2 = rss = 0;
        return this;
    }

    void add(double weight, double t, double y) {
        addToLevel(weight, t, t * t, y);
    }

    /** Adds the points of a run of at least this degree, with their weights multiplied by a factor. */
    void add(Run other, double factor) {
        if (other.d0 > 0) {
            addToLevel(factor * other.d0, other.u01, other.u02, other.y0);
            addToSlope(factor * other.d1, 1, other.u12, other.y1);
            addToCurvature(factor * other.d2, 1, other.y2);
            rss += factor * other.rss;
        }
    }

    double rss() {
        return rss;
    }

    /** The sum of squares of this run's points about another's polynomial, which has the same degree. */
    double rssAbout(Run fit) {
        double slope = fit.y1 - fit.u12 * fit.y2;
        double e0 = fit.y0 - y0 + (u01 - fit.u01) * slope + (u02 - fit.u02) * fit.y2;
        double e1 = slope + u12 * fit.y2 - y1;
        double e2 = fit.y2 - y2;
        return rss + d0 * e0 * e0 + d1 * e1 * e1 + d2 * e2 * e2;
    }

    double valueAt(double t) {
        return y0 + (t - u01) * y1 + bow(t) * y2;
    }

    /** The weight of a point that would be as sure of the value at t as the polynomial is. */
    double weightAt(double t) {
        double variance = 1 / d0 + (degree > 0 ? (t - u01) * (t - u01) / d1 : 0);
        return 1 / (variance + (degree > 1 ? bow(t) * bow(t) / d2 : 0));
    }

    /** What the line leaves of t^2. */
    private double bow(double t) {
        return t * t - u02 - (t - u01) * u12;
    }

    private void addToLevel(double weight, double t, double square, double y) {
        double share = weight / (d0 + weight);
        addToSlope(d0 * share, t - u01, square - u02, y - y0);
        d0 += weight;
        u01 += share * (t - u01);
        u02 += share * (square - u02);
        y0 += share * (y - y0);
    }

    private void addToSlope(double weight, double t, double square, double y) {
        double total = d1 + weight * t * t;
        if (degree < 1 || total == 0) {
            addToCurvature(weight, square, y);
            return;
        }
        double kept = d1 / total;
        double gain = weight * t / total;
        addToCurvature(weight * kept, square - t * u12, y - t * y1);
        d1 = total;
        u12 = kept * u12 + gain * square;
        y1 = kept * y1 + gain * y;
    }

    private void addToCurvature(double weight, double square, double y) {
        double total = degree < 2 ? 0 : d2 + weight * square * square;
        if (total == 0) {
            rss += weight * y * y;
            return;
        }
        double kept = d2 / total;
        double miss = y - square * y2;
        rss += weight * kept * miss * miss;
        y2 = kept * y2 + weight * square / total * y;
        d2 = total;
    }
}
