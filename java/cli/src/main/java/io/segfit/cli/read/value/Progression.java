package io.segfit.cli.read.value;

import io.segfit.analysis.data.Axis;
import java.util.Arrays;

/** The marks by which a run of numbers shows itself to be x. */
public final class Progression {
    private Progression() {}

    public static boolean runsOneWay(double[] values) {
        for (int i = 2; i < values.length; i++) {
            if (!((values[i] - values[i - 1]) * (values[1] - values[0]) > 0)) {
                return false;
            }
        }
        return values.length > 2;
    }

    /** To within the rounding of a printed step. */
    public static boolean isEven(double[] values) {
        for (int i = 2; i < values.length; i++) {
            double step = values[1] - values[0];
            if (!(Math.abs(values[i] - values[i - 1] - step) < 0.02 * Math.abs(step))) {
                return false;
            }
        }
        return values.length > 2;
    }

    /**
     * Carries the readings of a clock, in seconds, on past midnight, if that puts them in order and they are not in
     * order as they are. Returns whether it did.
     */
    public static boolean passMidnight(double[] clock) {
        if (isSorted(clock)) {
            return false;
        }
        double[] carried = clock.clone();
        for (int i = 1; i < clock.length; i++) {
            carried[i] += Axis.SECONDS_IN_A_DAY * Math.rint((carried[i - 1] - clock[i]) / Axis.SECONDS_IN_A_DAY);
        }
        if (!isSorted(carried) || Arrays.stream(clock).anyMatch(time -> time > Axis.SECONDS_IN_A_DAY)) {
            return false;
        }
        // With the newest row first, it is the last that belongs to the first day.
        double earlier = Math.max(0, clock[clock.length - 1] - carried[clock.length - 1]);
        Arrays.setAll(clock, i -> carried[i] + earlier);
        return true;
    }

    private static boolean isSorted(double[] values) {
        boolean rises = false;
        boolean falls = false;
        for (int i = 1; i < values.length; i++) {
            rises |= values[i] > values[i - 1];
            falls |= values[i] < values[i - 1];
        }
        return !(rises && falls);
    }
}
