package io.segfit.internal.monitor;

import io.segfit.internal.curve.OrderStatistics;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The last few readings, each of which differs from the one before. The newest has the age 0. */
final class Readings {
    static final int KEPT = 32;

    private final double[] xs = new double[KEPT];
    private final double[] ys = new double[KEPT];
    private final double[] previousXs = new double[KEPT];
    private long count;

    void add(double previousX, double x, double y) {
        count++;
        previousXs[slot(0)] = previousX;
        xs[slot(0)] = x;
        ys[slot(0)] = y;
    }

    /** Of all that there have been. */
    long count() {
        return count;
    }

    double x(int age) {
        return xs[slot(age)];
    }

    double y(int age) {
        return ys[slot(age)];
    }

    /** Of the point before a reading, which may have been a repeat. */
    double previousX(int age) {
        return previousXs[slot(age)];
    }

    /** The median of the newest readings, or their line by repeated medians (Siegel 1982). Half may be wild. */
    Line medianLine(int size, boolean sloped) {
        double slope = sloped && size > 1 ? median(size, i -> median(size - 1, j -> slope(i, j < i ? j : j + 1))) : 0;
        return new Line(x(0), median(size, age -> y(age) - slope * (x(age) - x(0))), slope);
    }

    /** The median size of the moves between the newest readings, less what their usual slope explains. */
    double medianMove(int moves, boolean sloped) {
        double slope = sloped ? median(moves, age -> slope(age, age + 1)) : 0;
        return median(moves, age -> Math.abs(y(age) - y(age + 1) - slope * (x(age) - x(age + 1))));
    }

    double range(int size) {
        double low = y(0);
        double high = low;
        for (int age = 1; age < size; age++) {
            low = Math.min(low, y(age));
            high = Math.max(high, y(age));
        }
        return high - low;
    }

    void write(ByteWriter out) {
        out.count(count).numbers(xs).numbers(ys).numbers(previousXs);
    }

    void read(ByteReader in) {
        count = in.count(Long.MAX_VALUE);
        in.numbersInto(xs);
        in.numbersInto(ys);
        in.numbersInto(previousXs);
    }

    private double slope(int age, int other) {
        return (y(age) - y(other)) / (x(age) - x(other));
    }

    private int slot(int age) {
        return (int) (count - age) & (KEPT - 1);
    }

    private static double median(int size, IntToDoubleFunction value) {
        double[] values = new double[size];
        Arrays.setAll(values, value);
        return (OrderStatistics.atRank(values, (size - 1) / 2) + OrderStatistics.median(values)) / 2;
    }
}
