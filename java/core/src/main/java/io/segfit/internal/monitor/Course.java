package io.segfit.internal.monitor;

import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;

/**
 * The level or line that a series has kept to since its last change, by recursive weighted least squares. It is held
 * relative to its first point, so that a large offset in x or y costs no digits.
 */
final class Course {
    private final boolean sloped;
    private double originX;
    private double originY;
    private double count;
    private double weight;
    private double meanX;
    private double meanY;
    private double squaresOfX;
    private double slope;

    Course(boolean sloped) {
        this.sloped = sloped;
    }

    /** Starts from the median line of the newest readings, each of which counts with the given weight. */
    void restart(Readings readings, int size, double each) {
        Line line = readings.medianLine(size, sloped);
        originX = line.x();
        originY = line.y();
        slope = line.slope();
        count = 0;
        weight = 0;
        meanX = 0;
        meanY = 0;
        squaresOfX = 0;
        for (int age = 0; age < size; age++) {
            add(readings.x(age), 0, each);
        }
    }

    double at(double x) {
        return originY + rise(x);
    }

    double slope() {
        return slope;
    }

    double residual(double x, double y) {
        return (y - originY) - rise(x);
    }

    /** The variance of its value at x, where a point of weight 1 has the variance 1. */
    double variance(double x) {
        double dx = x - originX - meanX;
        return sloped ? 1 / weight + dx * dx / squaresOfX : 1 / weight;
    }

    void add(double x, double residual, double pointWeight) {
        double dx = x - originX - meanX;
        double share = pointWeight / (weight + pointWeight);
        meanY += share * (slope * dx + residual);
        if (sloped) {
            double pull = weight * share * dx;
            meanX += share * dx;
            squaresOfX += pull * dx;
            slope += squaresOfX > 0 ? pull * residual / squaresOfX : 0;
        }
        weight += pointWeight;
        count++;
    }

    /** Points that were taken while the noise seemed less correlated were given too much weight. */
    void limitWeight(double ofFirst, double ofOthers) {
        double most = ofFirst + count * ofOthers;
        if (weight > most) {
            squaresOfX *= most / weight;
            weight = most;
        }
    }

    void write(ByteWriter out) {
        out.number(originX).number(originY).number(weight).number(meanX).number(meanY);
        out.number(count).number(squaresOfX).number(slope);
    }

    void read(ByteReader in) {
        originX = in.number();
        originY = in.number();
        weight = in.number();
        meanX = in.number();
        meanY = in.number();
        count = in.number();
        squaresOfX = in.number();
        slope = in.number();
    }

    private double rise(double x) {
        return meanY + slope * (x - originX - meanX);
    }
}
