package io.segfit.internal.curve;

import io.segfit.internal.model.Spec;
import java.util.Arrays;

/** Finds a covariate that adds nothing to the others and to the powers of x that every segment has. */
public final class Collinearity {
    /** The bit of the result that stands for x. Covariate c has bit c. */
    public static final int X_BIT = Spec.MAX_COVARIATES;

    private static final double DEPENDENT = 1e-6;

    private Collinearity() {}

    /** Returns a bit for the first dependent covariate and for each column that it is made of, or 0. */
    public static long find(Spec spec, CurveView series) {
        int powers = Arrays.stream(spec.degrees()).min().orElse(0);
        return isPlainlyFree(powers, series) ? 0 : find(powers, series, DEPENDENT, powers);
    }

    /**
     * Whether a few points already show that there is none. The other columns leave no less of a covariate on all the
     * points than on those. About its mean it is at least its span over sqrt(2) long there, and at most its whole span
     * times sqrt(n) / 2 on all.
     */
    private static boolean isPlainlyFree(int powers, CurveView series) {
        int[] positions = new int[2 * (powers + series.covariates().length + 1)];
        if (series.size() < 2 * positions.length) {
            return false;
        }
        // Multiples of the golden ratio fall evenly, and keep step with no season.
        double golden = (Math.sqrt(5) - 1) / 2;
        for (int i = 0; i < positions.length; i++) {
            positions[i] = (int) (series.size() * (i * golden - Math.floor(i * golden)));
        }
        CurveView sample = series.select(positions);
        double share = 1;
        for (int c = 0; c < series.covariates().length; c++) {
            share = Math.min(share, sample.span(sample.covariates()[c]) / series.span(series.covariates()[c]));
        }
        return share > 0 && find(powers, sample, DEPENDENT * Math.sqrt(series.size() / 2.0) / share, 0) == 0;
    }

    /** A column from {@code firstTried} on is dependent if the earlier ones leave at most this share of its length. */
    private static long find(int powers, CurveView series, double dependent, int firstTried) {
        int count = powers + series.covariates().length;
        double[][] columns = new double[count][];
        // Column i, once it is orthogonal to the earlier ones, in terms of the original columns.
        double[][] recipes = new double[count][count];
        for (int i = 0; i < count; i++) {
            if (i == 1 && powers == 2) {
                columns[i] = centred(Arrays.stream(columns[0]).map(t -> t * t).toArray(), 0, series.size());
            } else {
                columns[i] = centred(
                        i < powers ? series.x() : series.covariates()[i - powers], series.offset(), series.size());
            }
            recipes[i][i] = 1;
            for (int earlier = 0; earlier < i; earlier++) {
                double overlap = dot(columns[i], columns[earlier]);
                subtract(columns[i], overlap, columns[earlier]);
                subtract(recipes[i], overlap, recipes[earlier]);
            }
            double left = Math.sqrt(dot(columns[i], columns[i]));
            if (left <= dependent && i >= firstTried) {
                return involved(recipes[i], powers);
            }
            scale(columns[i], left > dependent ? 1 / left : 0);
            scale(recipes[i], left > dependent ? 1 / left : 0);
        }
        return 0;
    }

    private static long involved(double[] recipe, int powers) {
        long bits = 0;
        for (int i = 0; i < recipe.length; i++) {
            bits |= Math.abs(recipe[i]) > 100 * DEPENDENT ? 1L << (i < powers ? X_BIT : i - powers) : 0;
        }
        return bits;
    }

    /** With mean zero and unit length, or all zero if it is constant. */
    private static double[] centred(double[] column, int offset, int size) {
        double[] values = Arrays.copyOfRange(column, offset, offset + size);
        double first = values[0];
        double largest = 0;
        for (int i = 0; i < values.length; i++) {
            values[i] -= first;
            largest = Math.max(largest, Math.abs(values[i]));
        }
        if (largest > 0) {
            scale(values, 1 / largest);
            double mean = 0;
            for (double value : values) {
                mean += value / size;
            }
            for (int i = 0; i < size; i++) {
                values[i] -= mean;
            }
            scale(values, 1 / Math.sqrt(dot(values, values)));
        }
        return values;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private static void subtract(double[] from, double times, double[] other) {
        for (int i = 0; i < from.length; i++) {
            from[i] -= times * other[i];
        }
    }

    private static void scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }
}
