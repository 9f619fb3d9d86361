package io.segfit.internal.methods.ppm;

/** Sums of products of numbers that are held as their logarithms. */
final class LogSums {
    /** Ten thousand terms this far below the largest add less than a rounding error. */
    private static final double LOST = -47;

    private LogSums() {}

    /** The largest a[i] + b[i] in a range. */
    static double max(double[] a, double[] b, int from, int to) {
        double max = Double.NEGATIVE_INFINITY;
        for (int i = from; i < to; i++) {
            if (a[i] + b[i] > max) {
                max = a[i] + b[i];
            }
        }
        return max;
    }

    /** The log of the sum of exp(a[i] + b[i]) over a range. */
    static double dot(double[] a, double[] b, int from, int to) {
        double max = max(a, b, from, to);
        double sum = 0;
        for (int i = from; i < to; i++) {
            double below = a[i] + b[i] - max;
            if (below > LOST) {
                sum += Math.exp(below);
            }
        }
        return max + Math.log(sum);
    }
}
