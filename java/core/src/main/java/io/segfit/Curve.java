package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.Require;
import io.segfit.internal.model.Season;
import io.segfit.internal.model.Season.Wave;
import io.segfit.internal.model.Spec;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import io.segfit.internal.store.Kind;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The points of one curve, in any order and with ties in x allowed.
 *
 * <p>A curve keeps the arrays it is given and never writes to them. Leave them alone while it is being
 * fitted. Values that cannot be fitted are not refused here: they give the curve's fit a {@link Status}.
 *
 * <p>Two curves are equal if they have the same columns, with the same values in the same order. So leave the arrays alone
 * too while a curve is the key of a map.
 */
public final class Curve implements Serializable {
    private static final long serialVersionUID = 1;

    /** The most points that a curve can be fitted with. */
    public static final int MAX_POINTS = Spec.MAX_POINTS;

    private static final double[][] NO_COVARIATES = {};

    private final transient double[] x;
    private final transient double[] y;
    private final transient double @Nullable [] weights;
    private final transient double @Nullable [] order;
    private final transient double[][] covariates;
    private final transient List<String> covariateNames;
    private final transient Season season;

    private Curve(
            double[] x,
            double[] y,
            double @Nullable [] weights,
            double @Nullable [] order,
            double[][] covariates,
            List<String> covariateNames,
            Season season) {
        this.season = season;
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
        return new Curve(x, sameLength(x, y, "y"), null, null, NO_COVARIATES, List.of(), Season.NONE);
    }

    /**
     * Gives each point a positive weight, which divides its variance. For a {@link Family} of counts it is the trials or
     * the exposure, and may be zero where the count is: such a point is {@linkplain Fit#dropped dropped}.
     */
    public Curve withWeights(double[] weights) {
        return new Curve(x, y, sameLength(x, weights, "weights"), order, covariates, covariateNames, season);
    }

    /**
     * Has the segments follow one another in this value, such as time, and not in x. Change points are then
     * values of it, and the joins must be free.
     */
    public Curve withOrder(double[] order) {
        return new Curve(x, y, weights, sameLength(x, order, "order"), covariates, covariateNames, season);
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
                Stream.concat(covariateNames.stream(), Stream.of(name)).toList(),
                season);
    }

    /**
     * Adds a variable of labels, such as the day of the week. Each label but the first in sorted order becomes a covariate
     * named {@code name=label}, whose coefficient is what the label adds to the first one. A single label adds none.
     *
     * @since 0.2
     */
    public Curve withFactor(String name, String[] labels) {
        Require.that(labels.length == x.length, "x has " + x.length + " values, but " + name + " has " + labels.length);
        List<String> levels = Stream.of(labels).distinct().sorted().skip(1).toList();
        requireRoom(levels.size(), name + " has " + (levels.size() + 1) + " levels");
        Curve curve = this;
        for (String level : levels) {
            curve = curve.withCovariate(
                    name + "=" + level,
                    Stream.of(labels)
                            .mapToDouble(label -> label.equals(level) ? 1 : 0)
                            .toArray());
        }
        return curve;
    }

    /**
     * Adds a pattern that repeats along x: the covariates sin and cos of 2 pi h x / period, for h from 1 to the harmonics.
     * They are named {@code season_sin_1}, {@code season_cos_1} and so on. One that adds nothing at this curve's x is left
     * out, and if all are, the fit is {@link Status#COLLINEAR}. Predictions include the season.
     *
     * @since 0.2
     */
    public Curve withSeason(double period, int harmonics) {
        Require.positive("the period", period);
        Require.that(
                harmonics >= 1 && harmonics <= Spec.MAX_COVARIATES / 2,
                "the harmonics must be from 1 to " + Spec.MAX_COVARIATES / 2 + ", not " + harmonics);
        Require.that(!season.exists(), "the curve already has a season");
        List<Wave> seen = Season.wavesSeenAt(x, period, harmonics);
        // A season that cannot be seen must not pass for none, so it keeps one wave, which the fit refuses as constant.
        List<Wave> waves = seen.isEmpty() ? List.of(new Wave(period, 1, true)) : seen;
        requireRoom(waves.size(), "the season has " + waves.size() + " waves");
        Curve curve = new Curve(x, y, weights, order, covariates, covariateNames, new Season(waves, covariates.length));
        for (Wave wave : waves) {
            curve = curve.withCovariate(wave.name(), seen.isEmpty() ? new double[x.length] : wave.at(x));
        }
        return curve;
    }

    private void requireRoom(int more, String cause) {
        Require.that(
                covariates.length + more <= Spec.MAX_COVARIATES,
                cause + ", which makes " + (covariates.length + more) + " covariates, and a curve can have at most "
                        + Spec.MAX_COVARIATES);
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

    /**
     * Returns the names of the covariates, with those of factors and the season, in the order of their coefficients.
     *
     * @since 0.2
     */
    public List<String> covariateNames() {
        return covariateNames;
    }

    /**
     * Returns the value of a covariate at a point, counted as given.
     *
     * @since 0.2
     */
    public double covariate(int index, int point) {
        return covariates[index][point];
    }

    /**
     * Returns the curve in a form that later versions of segfit will read too.
     *
     * @since 0.2
     */
    public byte[] toBytes() {
        ByteWriter out = new ByteWriter(Kind.CURVE).numbers(x).numbers(y);
        writeIfGiven(out, weights);
        writeIfGiven(out, order);
        out.list(covariateNames, out::text);
        Stream.of(covariates).forEach(out::numbers);
        return season.write(out).finish();
    }

    /**
     * Restores a curve.
     *
     * @throws IllegalArgumentException if the bytes are damaged, hold something else, or come from a later version
     * @since 0.2
     */
    public static Curve fromBytes(byte[] bytes) {
        return ByteReader.read(bytes, Kind.CURVE, in -> {
            double[] x = in.numbers();
            double[] y = sameLength(x, in.numbers(), "y");
            double[] weights = in.flag() ? sameLength(x, in.numbers(), "weights") : null;
            double[] order = in.flag() ? sameLength(x, in.numbers(), "order") : null;
            List<String> names = in.list(in::text);
            double[][] covariates = new double[names.size()][];
            Arrays.setAll(covariates, c -> sameLength(x, in.numbers(), names.get(c)));
            return new Curve(x, y, weights, order, covariates, names, Season.read(in, names.size()));
        });
    }

    @Override
    public boolean equals(@Nullable Object other) {
        // Not by the byte form, which would copy the points.
        return other instanceof Curve that && hasCovariatesOf(that) && Arrays.deepEquals(arrays(), that.arrays());
    }

    @Override
    public int hashCode() {
        return 31 * covariateNames.hashCode() + Arrays.deepHashCode(arrays());
    }

    private @Nullable Object[] arrays() {
        return new @Nullable Object[] {x, y, weights, order, covariates};
    }

    private static void writeIfGiven(ByteWriter out, double @Nullable [] column) {
        out.flag(column != null);
        if (column != null) {
            out.numbers(column);
        }
    }

    CurveView points() {
        return show(new CurveView());
    }

    CurveView show(CurveView window) {
        return window.show(x, y, 0, x.length).with(weights, order, covariates);
    }

    /** Shares the arrays, if the window is onto the whole of them. */
    static Curve of(CurveView window, Columns columns) {
        if (window.size() < window.x().length) {
            int end = window.offset() + window.size();
            return of(
                    Arrays.copyOfRange(window.x(), window.offset(), end),
                    Arrays.copyOfRange(window.y(), window.offset(), end));
        }
        return new Curve(
                window.x(),
                window.y(),
                window.weights(),
                window.order(),
                window.covariates(),
                columns.covariates(),
                columns.season());
    }

    Columns columns() {
        return new Columns(covariateNames, hasOrder(), hasWeights(), season);
    }

    boolean hasOrder() {
        return order != null;
    }

    boolean hasWeights() {
        return weights != null;
    }

    boolean hasCovariatesOf(Curve other) {
        return covariateNames.equals(other.covariateNames) && season.isSameAs(other.season);
    }

    static double[] sameLength(double[] x, double[] column, String name) {
        if (column.length != x.length) {
            throw new IllegalArgumentException("x has " + x.length + " values, but " + name + " has " + column.length);
        }
        return column;
    }

    private Object writeReplace() {
        return new SerialForm(toBytes());
    }

    private void readObject(@SuppressWarnings("unused") ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
