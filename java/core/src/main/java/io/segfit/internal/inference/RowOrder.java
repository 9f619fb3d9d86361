package io.segfit.internal.inference;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.FDistribution;

/** Reads the order that a curve's rows came in. */
public final class RowOrder {
    /** A smaller retreat, as a share of the range of x, is jitter. */
    private static final double LEAST_TURN = 0.25;

    /** Shuffled rows turn every other step. */
    private static final int LEAST_STEPS_IN_A_LEG = 4;

    /** Branches are apart once their gap adds as much to a point's scatter as the noise does. */
    private static final double LEAST_RATIO = 2;

    private RowOrder() {}

    /** Whether x travels one way and then back along another curve, as in loading and unloading. */
    public static boolean doublesBack(CurveView points, Residuals residuals) {
        double[] x = points.column(points.x(), false);
        boolean[] rises = new boolean[x.length];
        if (!travelsBothWays(x, rises)) {
            return false;
        }
        int[] rows = points.sortingOrder();
        return areApart(
                IntStream.of(rows).mapToDouble(row -> x[row]).toArray(),
                residuals.values(),
                IntStream.range(0, x.length).filter(i -> rises[rows[i]]).toArray(),
                IntStream.range(0, x.length).filter(i -> !rises[rows[i]]).toArray());
    }

    /**
     * Whether points lie clearly further from their neighbours on the other branch than from those on their own. The
     * branches are rising indexes into the sorted curve.
     */
    private static boolean areApart(double[] x, double[] residuals, int[]... branches) {
        double within = 0;
        double across = 0;
        int count = 0;
        for (int b = 0; b < 2; b++) {
            int[] own = branches[b];
            int[] other = branches[1 - b];
            for (int i = 1; i + 1 < own.length; i++) {
                int next = -1 - Arrays.binarySearch(other, own[i]);
                if (next > 0 && next < other.length) {
                    within += Math.pow(Scatter.offLine(x, residuals, own[i], own[i - 1], own[i + 1]), 2);
                    across += Math.pow(Scatter.offLine(x, residuals, own[i], other[next - 1], other[next]), 2);
                    count++;
                }
            }
        }
        double freedom = count / Scatter.OVERLAP;
        return across > LEAST_RATIO * within
                && FDistribution.of(freedom, freedom).survivalProbability(across / within) < Residuals.FALSE_ALARMS;
    }

    /**
     * Cuts the rows into legs at each turn, and marks those of the rising legs. A leg that one step makes most of is a
     * jump, such as the return between two sweeps, and does not count.
     */
    private static boolean travelsBothWays(double[] x, boolean[] rises) {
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
                Arrays.fill(rises, start, x.length, way > 0);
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
