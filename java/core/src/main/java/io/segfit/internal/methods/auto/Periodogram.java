package io.segfit.internal.methods.auto;

import io.segfit.internal.curve.OrderStatistics;
import java.util.Arrays;

/** Finds the period that stands out most in the residuals of an explanation, beside the spectrum of its noise. */
final class Periodogram {
    /** Fewer repeats cannot be told from changes. */
    static final int FEWEST_CYCLES = 3;

    /** A longer curve's peak is found in its beginning. */
    private static final int MOST_SLOTS = 1 << 15;

    private final Series series;
    private final double[] fresh;
    private final double variance;

    /** The usual distance between points, in which an even grid holds them. */
    final double step;

    Periodogram(Explanation of) {
        series = of.series;
        variance = of.errors.variance;
        fresh = new double[series.size];
        for (int i = 1; i < fresh.length; i++) {
            boolean isSpoilt = of.errors.spikes.get(i) || of.errors.spikes.get(i - 1);
            fresh[i] = isSpoilt ? 0 : of.residuals[i] - of.errors.rho * of.residuals[i - 1];
        }
        double[] gaps = new double[Math.min(series.size - 1, MOST_SLOTS)];
        Arrays.setAll(gaps, i -> series.x[i + 1] - series.x[i]);
        double mean = series.span() / (series.size - 1);
        double median = OrderStatistics.median(gaps);
        step = median > 0 ? Math.max(Math.min(mean, median), mean / 4) : leastGap(gaps, mean);
    }

    /** Of a curve with several points at each x. */
    private static double leastGap(double[] gaps, double mean) {
        return Math.max(Arrays.stream(gaps).filter(gap -> gap > 0).min().orElse(mean), mean);
    }

    /** The period of the highest peak up to so many cycles, or NaN if it is no higher than the highest of noise. */
    double peak(double mostCycles) {
        int slots = (int) Math.min(Math.rint(series.span() / step) + 1, MOST_SLOTS);
        int length = 4 * Integer.highestOneBit(slots - 1);
        double[] real = new double[length];
        double[] imaginary = new double[length];
        int count = 0;
        for (; count < series.size && series.x[count] - series.x[0] < (slots - 0.5) * step; count++) {
            real[(int) Math.rint((series.x[count] - series.x[0]) / step)] += fresh[count];
        }
        transform(real, imaginary);
        int best = 0;
        double highest = 2 * series.prices.parameter() * variance * count / 2;
        double fastest = length * Math.min(0.5, mostCycles * step / series.span());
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
        double frequency = best / (length * step);
        for (double width = 0.5 / (length * step); width > 0.04 / series.span(); width /= 2) {
            frequency += width * towardsPeak(frequency, width, count);
            count = Math.min(2 * count, series.size);
        }
        return Math.max(1 / frequency, 2 * step);
    }

    /** How many widths away the peak lies, by the first so many points, and at most one. */
    private double towardsPeak(double frequency, double width, int count) {
        Rotor below = new Rotor(frequency - width, series.x[0]);
        Rotor middle = new Rotor(frequency, series.x[0]);
        Rotor above = new Rotor(frequency + width, series.x[0]);
        for (int i = 0; i < count; i++) {
            below.gather(series.x[i], fresh[i]);
            middle.gather(series.x[i], fresh[i]);
            above.gather(series.x[i], fresh[i]);
        }
        double rise = above.power() - below.power();
        double bend = 2 * middle.power() - below.power() - above.power();
        return Math.max(-1, Math.min(bend > 0 ? rise / (2 * bend) : rise > 0 ? 1 : -1, 1));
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
