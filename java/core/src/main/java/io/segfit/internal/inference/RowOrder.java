package io.segfit.internal.inference;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;

/** Reads the order that a curve's rows came in. */
public final class RowOrder {
    /** A smaller retreat, as a share of the range of x, is jitter. */
    private static final double LEAST_TURN = 0.25;

    /** Shuffled rows turn every other step. */
    private static final int LEAST_STEPS_IN_A_LEG = 4;

    private RowOrder() {}

    /**
     * Whether x travels one way and then back, as in loading and unloading. The rows are cut into legs at each turn.
     * A leg that one step makes most of is a jump, such as the return between two sweeps, and does not count.
     */
    public static boolean doublesBack(CurveView points) {
        double[] x = Arrays.copyOfRange(points.x(), points.offset(), points.offset() + points.size());
        double turn = LEAST_TURN * SortedCurve.span(x);
        int[] travels = new int[2];
        int legs = 0;
        int start = 0;
        int furthest = 0;
        for (int i = 1; i <= x.length; i++) {
            double way = Math.signum(x[furthest] - x[start]);
            if (i < x.length && (way == 0 || way * (x[i] - x[furthest]) > 0)) {
                furthest = i;
            } else if (i == x.length || way * (x[furthest] - x[i]) >= turn) {
                if (Math.abs(x[furthest] - x[start]) >= turn) {
                    legs++;
                    travels[way > 0 ? 1 : 0] += isGradual(x, start, furthest) ? 1 : 0;
                }
                start = furthest;
                furthest = Math.min(i, x.length - 1);
            }
        }
        return travels[0] > 0 && travels[1] > 0 && 2 * (travels[0] + travels[1]) > legs;
    }

    private static boolean isGradual(double[] x, int from, int to) {
        double longest = 0;
        for (int i = from; i < to; i++) {
            longest = Math.max(longest, Math.abs(x[i + 1] - x[i]));
        }
        return to - from >= LEAST_STEPS_IN_A_LEG && longest < Math.abs(x[to] - x[from]) / 2;
    }
}
