package io.segfit.internal.methods.dcd;

import java.util.Arrays;

/** The intercepts of a stretch of points, taken in one direction, and their tests. */
public final class Scan {
    private final int lead;
    private final double[] intercepts;
    private final Bartels test;
    private int mark;

    Scan(Intercepts source, int first, int step, int points) {
        lead = source.lead();
        intercepts = source.along(first, step, points);
        test = new Bartels(intercepts);
    }

    /** Of all the intercepts. */
    public double pValue() {
        return test.pValue(intercepts.length);
    }

    /** One for each point in the order of the scan; NaN where too few points come before. */
    public double[] interceptTrace() {
        double[] trace = new double[lead + intercepts.length];
        Arrays.setAll(trace, k -> k < lead ? Double.NaN : intercepts[k - lead]);
        return trace;
    }

    /** Likewise, of the intercepts up to each point. It takes quadratic time, so it asks whether to go on. */
    public double[] pTrace(Runnable checkRunning) {
        double[] trace = new double[lead + intercepts.length];
        for (int k = 0; k < trace.length; k++) {
            checkRunning.run();
            int length = k + 1 - lead;
            trace[k] = length < Bartels.SHORTEST ? Double.NaN : test.pValue(length);
        }
        return trace;
    }

    /**
     * The point, counted from 1 along the scan, from which p stays below the level up to the given one. Each call must
     * have the same level as the last, and no more points.
     */
    int mark(double level, int points) {
        if (mark == 0 || mark > points) {
            mark = lead + test.staysBelowFrom(level, points - lead);
        }
        return mark;
    }
}
