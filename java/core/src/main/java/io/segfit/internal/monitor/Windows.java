package io.segfit.internal.monitor;

import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;

/**
 * The places where a change may have begun, each with the sum of the scores since, and with what was believed before.
 *
 * <p>Every reading opens a window. One whose number is an odd multiple of 2^k takes the place of the oldest such, so
 * there are all the lengths up to 8, every second one up to 16, every fourth up to 32, and so on, and nothing is moved.
 */
final class Windows {
    static final int NONE = -1;

    private static final int OCTAVES = 10;
    private static final int IN_AN_OCTAVE = 4;
    private static final int COUNT = OCTAVES * IN_AN_OCTAVE;

    static final int LONGEST = IN_AN_OCTAVE << (OCTAVES - 1);

    // What is remembered of the time when a window opened.
    private static final int X = 0;
    private static final int Y = 1;
    private static final int SLOPE = 2;
    private static final int SCALE = 3;
    private static final int FIELDS = 4;

    private final boolean sloped;
    private final double[] lengths = new double[COUNT];
    private final double[] sums = new double[COUNT];
    private final double[] starts = new double[COUNT * FIELDS];
    // Pure numbers need few digits, and a series has 4 KB.
    private final float[] correlations = new float[COUNT];
    private final float[] skews = new float[COUNT];
    private final float[] persistences = new float[COUNT];

    Windows(boolean sloped) {
        this.sloped = sloped;
    }

    void openAll(double x, Course course, RunningNoise noise) {
        for (int window = 0; window < COUNT; window++) {
            reset(window, x, course, noise);
        }
    }

    void open(long reading, double x, Course course, RunningNoise noise) {
        int octave = Math.min(Long.numberOfTrailingZeros(reading), OCTAVES - 1);
        int turn = (int) (reading >> Math.min(octave + 1, OCTAVES - 1)) & (IN_AN_OCTAVE - 1);
        reset(octave * IN_AN_OCTAVE + turn, x, course, noise);
    }

    /** Adds a score to each. Returns the likeliest if the evidence of any passes the bar, and else {@link #NONE}. */
    int add(double score, double bar, RunningNoise noise) {
        // Evidence is never more than the plain squared z, so its logarithms are seldom needed.
        double least = bar * RunningNoise.SCORE_VARIANCE;
        return (sloped ? addToDrifts(score, least) : addToSteps(score, least)) ? best(bar, noise) : NONE;
    }

    private boolean addToSteps(double score, double least) {
        boolean close = false;
        for (int window = 0; window < COUNT; window++) {
            double length = lengths[window] + 1;
            double sum = sums[window] + score;
            lengths[window] = length;
            sums[window] = sum;
            if (sum * sum > least * length) {
                close = true;
            }
        }
        return close;
    }

    private boolean addToDrifts(double score, double least) {
        boolean close = false;
        double third = least / 3;
        for (int window = 0; window < COUNT; window++) {
            double length = lengths[window] + 1;
            double sum = sums[window] + length * score;
            lengths[window] = length;
            sums[window] = sum;
            // This is just under the squared weights, and quicker.
            if (sum * sum > (third * length) * (length * (length + 1.5))) {
                close = true;
            }
        }
        return close;
    }

    int length(int window) {
        return (int) lengths[window];
    }

    /** The course as it was, from the last point before the window. */
    Line courseBefore(int window) {
        int at = window * FIELDS;
        return new Line(starts[at + X], starts[at + Y], starts[at + SLOPE]);
    }

    /** The shift at the window's end that best explains its scores, in scores. */
    double shift(int window) {
        return sums[window] / squaredWeights(lengths[window]) * (sloped ? lengths[window] : 1);
    }

    /** Makes the noise forget what it learnt within a window. */
    void takeBack(int window, RunningNoise noise) {
        noise.scale = starts[window * FIELDS + SCALE];
        noise.correlation = correlations[window];
        noise.skew = skews[window];
        noise.persistence = persistences[window];
    }

    void write(ByteWriter out) {
        out.numbers(lengths).numbers(sums).numbers(starts);
        out.singles(correlations).singles(skews).singles(persistences);
    }

    void read(ByteReader in) {
        in.numbersInto(lengths);
        in.numbersInto(sums);
        in.numbersInto(starts);
        in.singlesInto(correlations);
        in.singlesInto(skews);
        in.singlesInto(persistences);
    }

    private void reset(int window, double x, Course course, RunningNoise noise) {
        lengths[window] = 0;
        sums[window] = 0;
        int at = window * FIELDS;
        starts[at + X] = x;
        starts[at + Y] = course.at(x);
        starts[at + SLOPE] = course.slope();
        starts[at + SCALE] = noise.scale;
        correlations[window] = (float) noise.correlation;
        skews[window] = (float) noise.skew;
        persistences[window] = (float) noise.persistence;
    }

    /** The scores count alike for a step, and as 1, 2, 3, ... for a drift. */
    private double squaredWeights(double length) {
        return sloped ? length * (length + 0.5) * (length + 1) * (1.0 / 3) : length;
    }

    private int best(double bar, RunningNoise noise) {
        int best = NONE;
        double most = bar;
        boolean passes = false;
        for (int window = 0; window < COUNT; window++) {
            double variance = RunningNoise.SCORE_VARIANCE * squaredWeights(lengths[window]);
            double squared = sums[window] * sums[window] / variance;
            passes = passes || (squared > bar && evidence(window, variance, noise) > bar);
            if (squared > most) {
                most = squared;
                best = window;
            }
        }
        return passes ? best : NONE;
    }

    /** The square of the standardised sum, lowered for noise that is persistent, skewed or not yet well known. */
    private double evidence(int window, double variance, RunningNoise noise) {
        double length = lengths[window];
        double sum = sums[window];
        double squared = sum * sum / (variance * noise.inflation(length, persistences[window]));
        // On its long side, the sum is held to the gamma distribution with its third moment, by that one's deviance.
        double cubedWeights = sloped ? 0.25 * length * length * (length + 1) * (length + 1) : length;
        double tilt = 0.5 * sum * skews[window] * cubedWeights / (variance * variance);
        if (tilt > 1e-6) {
            squared *= 2 * (tilt - StrictMath.log1p(tilt)) / (tilt * tilt);
        }
        // And this is the deviance of Student's t.
        double freedom = noise.freedom(length, correlations[window]);
        return freedom * StrictMath.log1p(squared / freedom);
    }
}
