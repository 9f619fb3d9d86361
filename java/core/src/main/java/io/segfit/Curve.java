package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The points of one curve, in any order and with ties in x allowed.
 *
 * <p>A curve keeps the arrays it is given and never writes to them. Leave them alone while it is being
 * fitted. Values that cannot be fitted are not refused here: they give the curve's fit a {@link Status}.
 */
public final class Curve {
    /** The most points that a curve can be fitted with. */
    public static final int MAX_POINTS = Spec.MAX_POINTS;

    private static final double[][] NO_COVARIATES = {};

    private final double[] x;
    private final double[] y;
    private final double @Nullable [] weights;
    private final double @Nullable [] order;
    private final double[][] covariates;
    private final List<String> covariateNames;

    private Curve(
            double[] x,
            double[] y,
            double @Nullable [] weights,
            double @Nullable [] order,
            double[][] covariates,
            List<String> covariateNames) {
        this.covariateNames = covariateNames;
        this.x = x;
        this.y = y;
        this.weights = weights;
        this.order = order;
        this.covariates = covariates;
    }

    /**
     * A curve through the points (x[i], y[i]).
     *
     * @throws IllegalArgumentException if the arrays differ in length
     */
    public static Curve of(double[] x, double[] y) {
        return new Curve(x, sameLength(x, y, "y"), null, null, NO_COVARIATES, List.of());
    }

    /**
     * Gives each point a positive weight, which divides its variance. For a {@link Family} of counts it is the trials or
     * the exposure, and may be zero where the count is: such a point is {@linkplain Fit#dropped dropped}.
     */
    public Curve withWeights(double[] weights) {
        return new Curve(x, y, sameLength(x, weights, "weights"), order, covariates, covariateNames);
    }

    /**
     * Has the segments follow one another in this value, such as time, and not in x. Change points are then
     * values of it, and the joins must be free.
     */
    public Curve withOrder(double[] order) {
        return new Curve(x, y, weights, sameLength(x, order, "order"), covariates, covariateNames);
    }

    /**
     * Adds a variable that enters the fit linearly, with one coefficient for the whole curve. A curve can have
     * 32.
     */
    public Curve withCovariate(String name, double[] values) {
        if (covariates.length == Spec.MAX_COVARIATES) {
            throw new IllegalArgumentException("a curve can have at most " + Spec.MAX_COVARIATES + " covariates");
        }
        double[][] more = Arrays.copyOf(covariates, covariates.length + 1);
        more[covariates.length] = sameLength(x, values, name);
        return new Curve(
                x,
                y,
                weights,
                order,
                more,
                Stream.concat(covariateNames.stream(), Stream.of(name)).toList());
    }

    /** Returns the number of points. */
    public int size() {
        return x.length;
    }

    /** Returns the x of a point, counted as given. */
    public double x(int point) {
        return x[point];
    }

    /** Returns the y of a point, counted as given. */
    public double y(int point) {
        return y[point];
    }

    CurveView points() {
        return show(new CurveView());
    }

    CurveView show(CurveView window) {
        return window.show(x, y, 0, x.length).with(weights, order, covariates);
    }

    /** Shares the arrays, if the window is onto the whole of them. */
    static Curve of(CurveView window, List<String> covariateNames) {
        if (window.size() < window.x().length) {
            int end = window.offset() + window.size();
            return of(
                    Arrays.copyOfRange(window.x(), window.offset(), end),
                    Arrays.copyOfRange(window.y(), window.offset(), end));
        }
        return new Curve(window.x(), window.y(), window.weights(), window.order(), window.covariates(), covariateNames);
    }

    Columns columns() {
        return new Columns(covariateNames, hasOrder(), hasWeights());
    }

    boolean hasOrder() {
        return order != null;
    }

    boolean hasWeights() {
        return weights != null;
    }

    List<String> covariateNames() {
        return covariateNames;
    }

    static double[] sameLength(double[] x, double[] column, String name) {
        if (column.length != x.length) {
            throw new IllegalArgumentException("x has " + x.length + " values, but " + name + " has " + column.length);
        }
        return column;
    }
}
