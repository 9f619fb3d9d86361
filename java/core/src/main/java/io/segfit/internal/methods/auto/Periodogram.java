package io.segfit.internal.methods.auto;

import io.segfit.internal.curve.OrderStatistics;
import java.util.Arrays;
import java.util.BitSet;

/** Finds the period that stands out most in the residuals of an explanation, beside the spectrum of its noise. */
final class Periodogram {
    /** Fewer repeats cannot be told from changes. */
    private static final int FEWEST_CYCLES = 3;

    /** In a curve that needs more, the peak is found in its beginning. */
    private static final int MOST_SLOTS = 1 << 15;

    /** Pooling the points in so many slots a cycle loses about 1% of a wave's power. */
    private static final int SLOTS_IN_CYCLE = 16;

    private final Series series;
    private final double variance;
    private final double mostCycles;

    /** The usual distance between points. */
    final double step;

    /** The period of the highest peak, or NaN if it is no higher than the highest that noise gives. */
    final double peak;

    /** Of the slots of an even grid. */
    private final double width;

    /** For each point, or each pool of them in a wide slot: the mean x, the sum of what is new, and the points so far. */
    private final double[] x;

    private final double[] fresh;
    private final int[] ends;
    private int filled;

    /** Of waves that have at most so many cycles in the curve. */
    Periodogram(Explanation of, double mostCycles) {
        series = of.series;
        variance = of.errors.variance;
        this.mostCycles = mostCycles;
        double[] gaps = new double[Math.min(series.size - 1, MOST_SLOTS)];
        Arrays.setAll(gaps, i -> series.x[i + 1] - series.x[i]);
        double mean = series.span() / (series.size - 1);
        double median = OrderStatistics.median(gaps);
        step = median > 0 ? Math.max(Math.min(mean, median), mean / 4) : leastGap(gaps, mean);
        width = step * Math.max(Math.floor(series.span() / step / (SLOTS_IN_CYCLE * mostCycles)), 1);
        x = new double[width > step ? (int) (series.span() / width) + 2 : series.size];
        fresh = new double[x.length];
        ends = new int[x.length];
        pool(of.residuals, of.errors.spikes, of.errors.rho);
        peak = findPeak();
    }

    private void pool(double[] residuals, BitSet spikes, double rho) {
        double reach = width > step ? width : 0;
        for (int i = 0; i < series.size; filled++) {
            int first = i;
            double offsets = 0;
            double sum = 0;
            do {
                offsets += series.x[i] - series.x[first];
                sum += i == 0 || spikes.get(i) || spikes.get(i - 1) ? 0 : residuals[i] - rho * residuals[i - 1];
            } while (++i < series.size && series.x[i] - series.x[first] < reach);
            x[filled] = series.x[first] + offsets / (i - first);
            fresh[filled] = sum;
            ends[filled] = i;
        }
    }

    /** A peak is half a cycle wide, so its period may be this long. */
    static double longestPeriod(Series series, double step) {
        return (series.span() + step) / (FEWEST_CYCLES - 0.5);
    }

    /** Of a curve with several points at each x. */
    private static double leastGap(double[] gaps, double mean) {
        return Math.max(Arrays.stream(gaps).filter(gap -> gap > 0).min().orElse(mean), mean);
    }

    private double findPeak() {
        int slots = (int) Math.min(Math.rint(series.span() / width) + 1, MOST_SLOTS);
        int length = 4 * Integer.highestOneBit(slots - 1);
        double[] real = new double[length];
        double[] imaginary = new double[length];
        int count = 0;
        for (; count < filled && x[count] - x[0] < (slots - 0.5) * width; count++) {
            real[(int) Math.rint((x[count] - x[0]) / width)] += fresh[count];
        }
        transform(real, imaginary);
        int best = 0;
        double highest = series.prices.parameter() * variance * ends[count - 1];
        double fastest = length * Math.min(0.5, mostCycles * width / series.span());
        for (int k = (int) Math.ceil((double) FEWEST_CYCLES * length / slots); k <= fastest; k++) {
            double power = real[k] * real[k] + imaginary[k] * imaginary[k];
            if (power > highest) {
                highest = power;
                best = k;
            }
        }
        if (best == 0) {
            return Double.NaN;
        }
        // Each parabola through three powers narrows the peak enough for twice as many points.
        double frequency = best / (length * width);
        for (double apart = 0.5 / (length * width); apart > 0.04 / series.span(); apart /= 2) {
            frequency += apart * towardsPeak(frequency, apart, count);
            count = Math.min(2 * count, filled);
        }
        return Math.max(1 / frequency, 2 * step);
    }

    /** Where the peak lies, from -1 to 1 between the frequencies so far below and above, by the first points. */
    private double towardsPeak(double frequency, double apart, int count) {
        Rotor below = new Rotor(frequency - apart, x[0]);
        Rotor middle = new Rotor(frequency, x[0]);
        Rotor above = new Rotor(frequency + apart, x[0]);
        for (int i = 0; i < count; i++) {
            below.gather(x[i], fresh[i]);
            middle.gather(x[i], fresh[i]);
            above.gather(x[i], fresh[i]);
        }
        return summit(below.power(), middle.power(), above.power());
    }

    /** Where from -1 to 1 the parabola with these heights at -1, 0 and 1 is highest. */
    static double summit(double below, double middle, double above) {
        double bend = 2 * middle - below - above;
        return Math.max(-1, Math.min(bend > 0 ? (above - below) / (2 * bend) : above > below ? 1 : -1, 1));
    }

    /** Cooley and Tukey's transform, in place, of a length that is a power of two. */
    private static void transform(double[] real, double[] imaginary) {
        int n = real.length;
        for (int i = 0; i < n; i++) {
            int mirror = Integer.reverse(i) >>> (Integer.numberOfLeadingZeros(n) + 1);
            if (i < mirror) {
                double moved = real[i];
                real[i] = real[mirror];
                real[mirror] = moved;
            }
        }
        for (int half = 1; half < n; half *= 2) {
            double turnReal = Math.cos(Math.PI / half);
            double turnImaginary = Math.sin(Math.PI / half);
            for (int from = 0; from < n; from += 2 * half) {
                double c = 1;
                double s = 0;
                for (int i = from; i < from + half; i++) {
                    double a = c * real[i + half] - s * imaginary[i + half];
                    double b = s * real[i + half] + c * imaginary[i + half];
                    real[i + half] = real[i] - a;
                    imaginary[i + half] = imaginary[i] - b;
                    real[i] += a;
                    imaginary[i] += b;
                    double turned = c * turnReal - s * turnImaginary;
                    s = s * turnReal + c * turnImaginary;
                    c = turned;
                }
            }
        }
    }
}
