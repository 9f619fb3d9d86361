package io.segfit.internal.monitor;

/**
 * The squared z beyond which some window of normal noise goes once in so many points, by the approximation of Siegmund and
 * Venkatraman (1995). Its factors are integrals of Siegmund's overshoot function over the lengths of the windows. Clipped
 * scores and fewer windows both make false alarms rarer than this.
 */
final class Threshold {
    private static final double STEP_FACTOR = 0.503 / Math.sqrt(2 * Math.PI);
    private static final double DRIFT_FACTOR = 1.622 * Math.sqrt(3) / (2 * Math.PI);
    private static final int ROUNDS = 40;

    private Threshold() {}

    /** Solves 1 / every = factor exp(-bar / 2), where a step's factor has the root of the bar in it too. */
    static double of(double every, boolean sloped) {
        if (sloped) {
            return 2 * StrictMath.log(every * DRIFT_FACTOR);
        }
        double constant = 2 * StrictMath.log(every * STEP_FACTOR);
        double bar = constant;
        for (int round = 0; round < ROUNDS; round++) {
            bar = constant + StrictMath.log(bar);
        }
        return bar;
    }
}
