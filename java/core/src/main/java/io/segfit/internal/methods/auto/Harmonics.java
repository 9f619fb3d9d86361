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
    final double step;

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
        double squares = squares(left, plain.errors.spikes, rho);
        double floor = series.size * series.blur[0];
        Harmonics best = NONE;
        double least = Double.POSITIVE_INFINITY;
        for (int h = 1; h <= MOST_HARMONICS && 2 * h * step <= period * (1 + 1e-9); h++) {
            columns.addAll(h == 1 ? firstWave(series, period) : nextWave(columns));
            for (double[] column : columns.subList(2 * h - 2, 2 * h)) {
                squares -= project(column, series, left, values, plain.errors.spikes, rho);
            }
            double cost = series.size * Math.log(Math.max(squares, 0) + floor) + series.prices.season(2 * h);
            if (cost < least) {
                least = cost;
                best = new Harmonics(period, step, List.copyOf(columns), values.clone());
            }
        }
        return best;
    }

    private static List<double[]> firstWave(Series series, double period) {
        double[] sines = new double[series.size];
        double[] cosines = new double[series.size];
        Rotor rotor = new Rotor(1 / period, series.x[0]);
        for (int i = 0; i < series.size; i++) {
            rotor.moveTo(series.x[i]);
            sines[i] = rotor.sine;
            cosines[i] = rotor.cosine;
        }
        return List.of(sines, cosines);
    }

    /** Adds the angles of the first wave to those of the last. */
    private static List<double[]> nextWave(List<double[]> columns) {
        double[] firstSines = columns.get(0);
        double[] firstCosines = columns.get(1);
        double[] sines = columns.get(columns.size() - 2).clone();
        double[] cosines = columns.get(columns.size() - 1).clone();
        for (int i = 0; i < sines.length; i++) {
            double sine = sines[i];
            sines[i] = sine * firstCosines[i] + cosines[i] * firstSines[i];
            cosines[i] = cosines[i] * firstCosines[i] - sine * firstSines[i];
        }
        return List.of(sines, cosines);
    }

    /** The same period, with the harmonics that suit another explanation. */
    Harmonics suiting(Explanation other) {
        return isNone() ? this : of(period, step, other);
    }

    /** Whether the two differ by less than the price of a number, in the noise of an explanation. */
    boolean isAsGoodAs(Harmonics other, Explanation in) {
        double[] gap = new double[values.length];
        Arrays.setAll(gap, i -> in.series.roots[i] * (values[i] - other.values[i]));
        return squares(gap, in.errors.spikes, in.errors.rho) < in.series.prices.parameter() * in.errors.variance;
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
        double[] roots = series.roots;
        double own = 0;
        double shared = 0;
        double unweighted = 0;
        for (int from = spikes.nextClearBit(0); from < column.length; ) {
            int next = spikes.nextSetBit(from);
            int to = next < 0 ? column.length : next;
            double last = roots[from] * column[from];
            own += (1 - rho * rho) * last * last;
            shared += (1 - rho * rho) * last * residuals[from];
            for (int i = from + 1; i < to; i++) {
                double weighted = roots[i] * column[i];
                double fresh = weighted - rho * last;
                own += fresh * fresh;
                shared += fresh * (residuals[i] - rho * residuals[i - 1]);
                unweighted += column[i] * column[i];
                last = weighted;
            }
            from = spikes.nextClearBit(to);
        }
        // At two points a cycle, the sine vanishes.
        double amount = own > 0 && unweighted > 1e-9 * series.size ? shared / own : 0;
        for (int i = 0; i < column.length; i++) {
            residuals[i] -= amount * roots[i] * column[i];
            values[i] += amount * column[i];
        }
        return amount * amount * own;
    }

    /** Of what is new at each point, away from the spikes. */
    private static double squares(double[] values, BitSet spikes, double rho) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            boolean isFirst = i == 0 || spikes.get(i - 1);
            double fresh = isFirst ? values[i] * Math.sqrt(1 - rho * rho) : values[i] - rho * values[i - 1];
            sum += spikes.get(i) ? 0 : fresh * fresh;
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
