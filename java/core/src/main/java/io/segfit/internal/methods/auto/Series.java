package io.segfit.internal.methods.auto;

import io.segfit.internal.curve.OrderStatistics;
import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;
import java.util.BitSet;

/** A sorted curve on one scale of y, with what all its explanations share. */
public final class Series {
    /** A running median over seven points follows steps and slopes, but no excursion of up to three points. */
    private static final int REACH = 3;

    /** Of the size of a standard normal variable. */
    private static final double UPPER_QUARTILE = 1.1503;

    private static final int MOST_SAMPLED = 5_000;

    final int size;
    final double[] x;
    final double[] key;
    final double[] y;
    final boolean isLog;
    final Prices prices;

    /** The square roots of the weights. */
    final double[] roots;

    final double leastRoot;

    /**
     * The variance that rounding hides in each point, times its weight. Adding it to each square makes a density a
     * bound on the probability of the rounded values (Theis, van den Oord and Bethge 2016), which ties cannot inflate.
     */
    final double[] blur;

    /** What the weights and the scale add to -2l. */
    final double jacobian;

    final double range;

    /** The points that lie far from their neighbours. Searches start by leaving them out, and the fit then judges them. */
    final BitSet suspects = new BitSet();

    /** The values with the medians of their neighbours in the place of suspects. */
    final double[] calm;

    private Series(
            double[] x,
            double[] key,
            double[] y,
            double[] roots,
            double[] blur,
            double jacobian,
            boolean isLog,
            Prices prices) {
        this.x = x;
        this.key = key;
        this.y = y;
        this.roots = roots;
        this.blur = blur;
        this.jacobian = jacobian;
        this.isLog = isLog;
        this.prices = prices;
        size = y.length;
        double least = roots[0];
        for (double root : roots) {
            least = root < least ? root : least;
        }
        leastRoot = least;
        range = SortedCurve.span(y) + Math.sqrt(12 * blur[0]) / roots[0];
        calm = y.clone();
        findSuspects();
    }

    static Series of(SortedCurve curve, Prices prices) {
        double[] blur = new double[curve.size()];
        Arrays.fill(blur, curve.floor());
        double[] roots = new double[curve.size()];
        Arrays.setAll(roots, i -> Math.sqrt(curve.weights()[i]));
        return new Series(curve.x(), curve.key(), curve.y(), roots, blur, -2 * curve.weightTerm(), false, prices);
    }

    /** Of positive values. The weights stay as they are. */
    Series logarithms() {
        double[] logs = Arrays.stream(y).map(Math::log).toArray();
        double[] relative = new double[size];
        Arrays.setAll(relative, i -> Math.min(blur[i] / (y[i] * y[i]), roots[i] * roots[i] / 12));
        return new Series(
                x,
                key,
                logs,
                roots,
                relative,
                jacobian + 2 * Arrays.stream(logs).sum(),
                true,
                prices);
    }

    /** The step to each point from the one before. The first, which has none, gets that of the second. */
    Series differences() {
        double[] steps = new double[size];
        Arrays.setAll(steps, i -> i == 0 ? y[1] - y[0] : y[i] - y[i - 1]);
        return new Series(x, key, steps, roots, blur, jacobian + prices.parameter(), isLog, prices);
    }

    double span() {
        return x[size - 1] - x[0];
    }

    /** Hampel's filter, at the size that the largest of so many normal errors reaches. */
    private void findSuspects() {
        double limit = size > 2 * REACH ? Math.sqrt(2 * Math.log(size)) * deviation() : Double.POSITIVE_INFINITY;
        for (int i = 0; i < size; i++) {
            double far = limit / roots[i];
            // Four of a spike's six neighbours are far from it, and so one of any three.
            boolean mayBeFar = i < 1
                    || i >= size - 2
                    || Math.abs(y[i] - y[i - 1]) > far
                    || Math.abs(y[i] - y[i + 1]) > far
                    || Math.abs(y[i] - y[i + 2]) > far;
            double median = mayBeFar ? medianAround(i) : y[i];
            if (Math.abs(y[i] - median) > far) {
                suspects.set(i);
                calm[i] = median;
            }
        }
    }

    /** Of the noise, from the differences between neighbours. */
    private double deviation() {
        int count = Math.min(size - 1, MOST_SAMPLED);
        double[] sizes = new double[count];
        Arrays.setAll(sizes, s -> {
            int i = (int) ((long) s * (size - 1) / count);
            double spread = Math.sqrt(1 / (roots[i] * roots[i]) + 1 / (roots[i + 1] * roots[i + 1]));
            return Math.max(Math.abs(y[i + 1] - y[i]) / spread / UPPER_QUARTILE, Math.sqrt(blur[i]));
        });
        return OrderStatistics.atRank(sizes, 3 * (count - 1) / 4);
    }

    /** The window narrows towards the newest points, so that two of them can make a step. */
    private double medianAround(int i) {
        int reach = Math.max(Math.min(REACH, size - 1 - i), 1);
        int from = Math.max(Math.min(i - reach, size - 1 - 2 * reach), 0);
        double[] window = Arrays.copyOfRange(y, from, Math.min(from + 2 * reach + 1, size));
        Arrays.sort(window);
        return window[window.length / 2];
    }

    /** A break never separates equal keys. */
    boolean canBreak(int at) {
        return at > 0 && at < size && key[at - 1] < key[at];
    }

    /** Whether the points have more than one x, as a line needs. */
    boolean spreads(int begin, int end) {
        int other = end - 1;
        while (other > begin && x[other] == x[begin]) {
            other--;
        }
        return other > begin;
    }
}
