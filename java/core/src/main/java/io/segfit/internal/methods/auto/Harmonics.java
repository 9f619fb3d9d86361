package io.segfit.internal.methods.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A cycle of sines and cosines that is added to the segments. Immutable. */
final class Harmonics {
    static final Harmonics NONE = new Harmonics(0, 0, List.of(), new double[0]);

    /** Enough for any pattern in twelve months. */
    private static final int MOST_HARMONICS = 6;

    private final double period;

    /** The usual distance between points, of which a harmonic needs two. */
    private final double step;

    /** The sine and the cosine of each harmonic, at the points. */
    private final List<double[]> columns;

    private final double[] values;

    private Harmonics(double period, double step, List<double[]> columns, double[] values) {
        this.step = step;
        this.period = period;
        this.columns = columns;
        this.values = values;
    }

    /** The season of this period with as many harmonics as pay, in what the segments of an explanation leave. */
    static Harmonics of(double period, double step, Explanation plain) {
        Series series = plain.series;
        double[] left = new double[series.size];
        Arrays.setAll(left, i -> plain.residuals[i] + series.roots[i] * plain.season.at(i));
        double[] values = new double[series.size];
        List<double[]> columns = new ArrayList<>();
        double rho = plain.errors.rho;
        double squares = product(left, left, plain.errors.spikes, rho);
        double floor = series.size * series.blur[0];
        Harmonics best = NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int h = 1; h <= MOST_HARMONICS && 2 * h * step <= period * (1 + 1e-9); h++) {
            double[] sines = new double[series.size];
            double[] cosines = new double[series.size];
            for (int i = 0; i < series.size; i++) {
                if (h == 1) {
                    double angle = 2 * Math.PI * (series.x[i] - series.x[0]) / period;
                    sines[i] = Math.sin(angle);
                    cosines[i] = Math.cos(angle);
                } else {
                    double sine = columns.get(2 * h - 4)[i];
                    double cosine = columns.get(2 * h - 3)[i];
                    sines[i] = sine * columns.get(1)[i] + cosine * columns.get(0)[i];
                    cosines[i] = cosine * columns.get(1)[i] - sine * columns.get(0)[i];
                }
            }
            columns.addAll(List.of(sines, cosines));
            squares -= project(sines, series, left, values, plain.errors.spikes, rho);
            squares -= project(cosines, series, left, values, plain.errors.spikes, rho);
            double cost = series.size * Math.log(Math.max(squares, 0) + floor) + series.prices.season(2 * h);
            if (cost < least) {
                least = cost;
                best = new Harmonics(period, step, List.copyOf(columns), values.clone());
            }
        }
        return best;
    }

    /** The same period, with the harmonics that suit another explanation. */
    Harmonics suiting(Explanation other) {
        return isNone() ? this : of(period, step, other);
    }

    /** Moves what is still seasonal in the residuals out of them. The columns are all but orthogonal, so one pass serves. */
    Harmonics refit(Series series, double[] residuals, BitSet spikes, double rho) {
        if (isNone()) {
            return this;
        }
        double[] better = values.clone();
        for (double[] column : columns) {
            project(column, series, residuals, better, spikes, rho);
        }
        return new Harmonics(period, step, columns, better);
    }

    /** Moves a column's share of the residuals into the values, and returns by how much their squares fell. */
    private static double project(
            double[] column, Series series, double[] residuals, double[] values, BitSet spikes, double rho) {
        double[] weighted = new double[series.size];
        double unweighted = 0;
        for (int i = 0; i < weighted.length; i++) {
            weighted[i] = series.roots[i] * column[i];
            unweighted += column[i] * column[i];
        }
        double own = product(weighted, weighted, spikes, rho);
        // At two points a cycle, the sine vanishes.
        double amount =
                own > 0 && unweighted > 1e-9 * series.size ? product(weighted, residuals, spikes, rho) / own : 0;
        for (int i = 0; i < weighted.length; i++) {
            residuals[i] -= amount * weighted[i];
            values[i] += amount * column[i];
        }
        return amount * amount * own;
    }

    /** Of what is new at each point, away from the spikes. */
    private static double product(double[] one, double[] other, BitSet spikes, double rho) {
        double sum = 0;
        for (int from = spikes.nextClearBit(0); from < one.length; ) {
            int next = spikes.nextSetBit(from);
            int to = next < 0 ? one.length : next;
            sum += (1 - rho * rho) * one[from] * other[from];
            for (int i = from + 1; i < to; i++) {
                sum += (one[i] - rho * one[i - 1]) * (other[i] - rho * other[i - 1]);
            }
            from = spikes.nextClearBit(to);
        }
        return sum;
    }

    /** The values less the season, which may be the same array. */
    double[] takenFrom(double[] y) {
        if (isNone()) {
            return y;
        }
        double[] rest = new double[y.length];
        for (int i = 0; i < y.length; i++) {
            rest[i] = y[i] - values[i];
        }
        return rest;
    }

    double at(int point) {
        return isNone() ? 0 : values[point];
    }

    boolean isNone() {
        return columns.isEmpty();
    }

    double period() {
        return period;
    }

    int harmonics() {
        return columns.size() / 2;
    }

    /** The period and the coefficients. */
    int numbers() {
        return isNone() ? 0 : 1 + columns.size();
    }

    double price(Prices prices) {
        return isNone() ? 0 : prices.season(columns.size());
    }
}
