package io.segfit.internal.solver;

import java.util.Arrays;

/** The margins of a posterior over pairs of breaks, unnormalised and laid out as in {@code segfit.h}. */
public final class PosteriorMargins {
    public static final int FIRST_BREAK = 0;
    public static final int SECOND_BREAK = 1;
    public static final int LENGTH_MASS = 2;
    public static final int LENGTH_MOMENT = 3;
    public static final int SHORTEST = 4;
    public static final int LONGEST = 5;
    private static final int COLUMNS = 6;

    private final double[] x;
    private final double[] values;

    /** Empty distributions over the given sorted x. */
    public PosteriorMargins(double[] x) {
        this.x = x;
        values = new double[COLUMNS * x.length + 1];
        Arrays.fill(values, SHORTEST * x.length, LONGEST * x.length, Double.POSITIVE_INFINITY);
    }

    public double[] x() {
        return x;
    }

    public double[] values() {
        return values;
    }

    public double get(int column, int index) {
        return values[column * x.length + index];
    }

    public double modeMass() {
        return values[values.length - 1];
    }

    void set(int column, int index, double value) {
        values[column * x.length + index] = value;
    }

    void setModeMass(double mass) {
        values[values.length - 1] = mass;
    }

    public void add(int j, int k, double mass) {
        int n = x.length;
        double length = x[k - 1] - x[j - 1];
        int bin = (int) (length / (x[n - 1] - x[0]) * (n - 1) + 0.5);
        values[FIRST_BREAK * n + j - 1] += mass;
        values[SECOND_BREAK * n + k - 1] += mass;
        values[LENGTH_MASS * n + bin] += mass;
        values[LENGTH_MOMENT * n + bin] += mass * length;
        values[SHORTEST * n + bin] = Math.min(get(SHORTEST, bin), length);
        values[LONGEST * n + bin] = Math.max(get(LONGEST, bin), length);
        values[values.length - 1] = Math.max(modeMass(), mass);
    }
}
