package io.segfit.analysis.data;

import io.segfit.Curve;
import io.segfit.Log;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A curve as its source read it, or the reason why it could not be read.
 *
 * @param values an array for each of the columns, with the points in the source's order
 * @param dropped the number of rows left out for a missing value, or for having observed nothing
 */
public record InputCurve(
        String id,
        ColumnSet columns,
        double[][] values,
        long dropped,
        Provenance provenance,
        @Nullable Problem problem) {

    public static InputCurve failed(String id, Problem problem, Provenance provenance) {
        return new InputCurve(id, ColumnSet.PLAIN, new double[2][0], 0, provenance, problem);
    }

    /** Drops the rows that count nothing in no exposure or no trials, as the library would, so that all outputs agree. */
    public InputCurve observed() {
        double[] sizes = has(Role.EXPOSURE) || has(Role.TRIALS) ? weights() : null;
        if (sizes == null) {
            return this;
        }
        int[] kept = IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] != 0 || values[1][i] != 0)
                .toArray();
        if (kept.length == sizes.length) {
            return this;
        }
        double[][] rest = Arrays.stream(values)
                .map(column -> Arrays.stream(kept).mapToDouble(i -> column[i]).toArray())
                .toArray(double[][]::new);
        return new InputCurve(
                id, columns, rest, dropped + sizes.length - kept.length, provenance.keeping(kept), problem);
    }

    public InputCurve with(ColumnSet others) {
        return new InputCurve(id, others, values, dropped, provenance, problem);
    }

    public Axis axis() {
        return columns.axis();
    }

    /** The unit of lengths along the curve, if it is known. */
    public @Nullable String unit() {
        return axis() == Axis.NUMBER ? provenance.unit() : axis().unit();
    }

    public boolean has(Role role) {
        return columns.roles().contains(role);
    }

    /** The first column in a role that the curve {@link #has}. */
    public double[] column(Role role) {
        return values[columns.roles().indexOf(role)];
    }

    /** The label that the other levels of a factor are compared with; null for a covariate of numbers. */
    public @Nullable String baseline(int covariate) {
        int column = columns.roles().indexOf(Role.COVARIATES) + covariate;
        Levels levels = columns.factors().get(columns.names().get(column));
        return levels == null ? null : Collections.min(Arrays.asList(levels.labels(values[column])));
    }

    /** What decides the segment that a point is in: the order, or else x. */
    public double[] keys() {
        return column(has(Role.ORDER) ? Role.ORDER : Role.X);
    }

    /** A point's x as the user would write it. */
    public Object x(int point) {
        return (has(Role.ORDER) ? Axis.NUMBER : axis()).position(values[0][point]);
    }

    /** From the weights, the standard errors, the exposures or the trials; null if all points count the same. */
    public double @Nullable [] weights() {
        double[] weights = null;
        for (int c = 2; c < values.length; c++) {
            Role role = columns.roles().get(c);
            if (role.weighs()) {
                weights = weights == null ? filledWithOnes(values[c].length) : weights;
                for (int i = 0; i < weights.length; i++) {
                    // Signs are kept, so that neither a square nor two negative factors pass for a positive weight.
                    double given = values[c][i];
                    double factor = role == Role.SE ? 1 / (given * Math.abs(given)) : given;
                    weights[i] *= weights[i] < 0 ? Math.abs(factor) : factor;
                }
            }
        }
        return weights;
    }

    /** The same for a model that may take logarithms: the standard error of log y is that of y over y. */
    public double @Nullable [] weights(Log log) {
        double[] weights = weights();
        for (int i = 0; weights != null && has(Role.SE) && (log == Log.Y || log == Log.XY) && i < weights.length; i++) {
            weights[i] *= values[1][i] > 0 ? values[1][i] * values[1][i] : 1;
        }
        return weights;
    }

    /** In the library's terms. */
    public Curve curve() {
        return curve(Log.NONE);
    }

    /** The same, for a model that may take logarithms. */
    public Curve curve(Log log) {
        Curve curve = Curve.of(values[0], values[1]);
        double[] weights = weights(log);
        curve = weights == null ? curve : curve.withWeights(weights);
        for (int c = 2; c < values.length; c++) {
            Role role = columns.roles().get(c);
            if (role == Role.ORDER) {
                curve = curve.withOrder(values[c]);
            } else if (role == Role.COVARIATES) {
                String name = columns.names().get(c);
                Levels levels = columns.factors().get(name);
                curve = levels == null
                        ? curve.withCovariate(name, values[c])
                        : curve.withFactor(name, levels.labels(values[c]));
            }
        }
        return columns.harmonics() == 0 ? curve : curve.withSeason(columns.period(), columns.harmonics());
    }

    private static double[] filledWithOnes(int size) {
        double[] ones = new double[size];
        Arrays.fill(ones, 1);
        return ones;
    }
}
