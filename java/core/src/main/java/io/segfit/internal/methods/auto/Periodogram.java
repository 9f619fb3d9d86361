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

    /** The period of the highest peak, or NaN if it is no higher than the highest that noise gives. */
    double peak() {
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
        for (int k = (int) Math.ceil((double) FEWEST_CYCLES * length / slots); k <= length / 2; k++) {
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
            double below = power(frequency - width, count);
            double above = power(frequency + width, count);
            double bend = 2 * power(frequency, count) - below - above;
            frequency +=
                    width * Math.max(-1, Math.min(bend > 0 ? (above - below) / (2 * bend) : above > below ? 1 : -1, 1));
            count = Math.min(2 * count, series.size);
        }
        return Math.max(1 / frequency, 2 * step);
    }

    private double power(double frequency, int count) {
        double sines = 0;
        double cosines = 0;
        for (int i = 0; i < count; i++) {
            double angle = 2 * Math.PI * frequency * (series.x[i] - series.x[0]);
            sines += fresh[i] * Math.sin(angle);
            cosines += fresh[i] * Math.cos(angle);
        }
        return sines * sines + cosines * cosines;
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
