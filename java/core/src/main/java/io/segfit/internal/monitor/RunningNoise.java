package io.segfit.internal.monitor;

import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;

/**
 * What is known of a series' noise, as a first-order autoregression. Every estimate is a running mean of something
 * bounded, so no reading can move it far. A <i>score</i> is an innovation in standard deviations, clipped.
 */
final class RunningNoise {
    static final double CLIP = 2;
    /** The variance of a standard normal that is clipped there. */
    static final double SCORE_VARIANCE = 0.9205;
    /** The chance that it is not clipped, which is how far its mean follows a small shift. */
    static final double SCORE_GAIN = 0.9545;
    /** The moves that give the first scale. */
    static final int FIRST_MOVES = 20;

    /** The median distance between two standard normals. */
    private static final double MEDIAN_MOVE = 0.9539;
    /** Older readings fade, so that the estimates follow noise that changes. */
    private static final double MEMORY = Windows.LONGEST;
    /** A residual beyond so many spreads is taken for a spike. */
    private static final double SPIKE = 3;
    /** At 1 the readings would say nothing of their level. */
    private static final double MOST_CORRELATION = 0.99;

    /** Long against what one lag can describe, and short against the memory. */
    private static final double SWAY_LENGTH = 32;

    private static final double FADE = 1 - 1 / SWAY_LENGTH;
    /** With fewer, even scores that were all clipped would never raise an alarm. */
    private static final double LEAST_FREEDOM = 4;

    /** The standard deviation of the innovations; 0 until it is known. */
    double scale;
    /** That of the residuals. */
    double spread;

    double correlation;
    /** The mean cube of the scores. */
    double skew;
    /** The mean square of the sway, over what independent scores would give. */
    double persistence = 1;
    /** The sum of the scores, in which the older ones fade. */
    private double sway;
    /** The readings that the estimates are worth. */
    private double count;

    boolean isKnown() {
        return scale > 0;
    }

    /** Takes a first scale from the moves between the readings, which no step among them disturbs, and learns from them. */
    void start(Readings readings, boolean sloped, double floor) {
        raiseTo(Math.max(readings.medianMove(FIRST_MOVES, sloped) / MEDIAN_MOVE, floor));
        Line line = readings.medianLine(FIRST_MOVES + 1, sloped);
        for (int age = FIRST_MOVES; age > 0; age--) {
            double lagged = readings.y(age) - line.at(readings.x(age));
            learn(score(readings.y(age - 1) - line.at(readings.x(age - 1)), lagged, scale), lagged);
        }
    }

    double score(double residual, double lagged, double deviation) {
        return clamp((residual - correlation * lagged) / deviation, CLIP);
    }

    /** Learns from a score, and from the residual of the reading before it. */
    void learn(double score, double lagged) {
        count = Math.min(count + 1, MEMORY);
        double gain = 1 / (count + FIRST_MOVES);
        double lag = lagged / spread;
        // Choosing by the regressor leaves a regression unbiased, and a spike would pull the correlation to 0.
        if (Math.abs(lag) < SPIKE) {
            correlation = clamp(correlation + score * lag * scale / (spread * (count + 2)), MOST_CORRELATION);
        }
        spread *= 1 + 0.5 * gain * (Math.min(lag * lag, SPIKE * SPIKE) - 1);
        scale *= 1 + 0.5 * gain * (score * score / SCORE_VARIANCE - 1);
        skew += gain * (score * score * score - skew);
        sway = FADE * sway + score;
        persistence += gain * (sway * sway * ((1 - FADE * FADE) / SCORE_VARIANCE) - persistence);
    }

    /**
     * By how much sums of scores vary more than if they were independent, as they do where a slow wander lies under quick
     * noise. It is shrunk towards 1 by its sampling variance, in the manner of James and Stein.
     */
    double inflation(double readingsAgo, double persisted) {
        double excess = persisted - 1;
        return excess > 0 ? 1 + Math.max(0, excess - 2 * SWAY_LENGTH / (countThen(readingsAgo) * excess)) : 1;
    }

    void raiseTo(double floor) {
        scale = Math.max(scale, floor);
        spread = Math.max(spread, floor);
    }

    /** An alarm may mean that the noise has grown, so the past counts half. A run of alarms then soon ends. */
    void doubt() {
        count = Math.min(count, Math.max(count / 2, FIRST_MOVES));
        sway = 0;
    }

    /**
     * The degrees of freedom of the variance of a sum of scores. The logarithm of that variance has the sampling variance
     * 2 / n from the scale, and 4 (1 + rho) / ((1 - rho) n) from the correlation.
     */
    double freedom(double readingsAgo, double rho) {
        return Math.max(countThen(readingsAgo) / (1 + 2 * (1 + rho) / (1 - rho)), LEAST_FREEDOM);
    }

    void write(ByteWriter out) {
        out.number(scale).number(spread).number(correlation).number(skew);
        out.number(persistence).number(sway).number(count);
    }

    void read(ByteReader in) {
        scale = in.number();
        spread = in.number();
        correlation = in.number();
        skew = in.number();
        persistence = in.number();
        sway = in.number();
        count = in.number();
    }

    private double countThen(double readingsAgo) {
        return count < MEMORY ? Math.max(count - readingsAgo, count / 2) : MEMORY;
    }

    private static double clamp(double value, double most) {
        return value > most ? most : value < -most ? -most : value;
    }
}
