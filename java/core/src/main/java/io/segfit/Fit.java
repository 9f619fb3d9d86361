package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Require;
import io.segfit.internal.solver.FitForm;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import io.segfit.internal.store.Kind;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The fit of one curve, or the reason why there is none. Immutable. Two fits are equal if their models, figures and
 * warnings are, to the bit.
 *
 * <p>Unless {@link #isOk}, the methods that describe the fit throw an {@link IllegalStateException} with
 * the {@link #message}.
 *
 * <p>Intervals, tests, checks and whatever else asks for the curve that was fitted throw {@link
 * IllegalArgumentException} if they are given another. {@link #fittedValues} and {@link #residuals} take any curve.
 */
public final class Fit implements Serializable {
    private static final long serialVersionUID = 1;

    /** In Student's scales. With four degrees of freedom such a point has a seventh of the weight of a central one. */
    private static final double OUTLYING = 5;

    private final transient Model model;
    private final transient Fitted fit;

    Fit(Model model, Fitted fit) {
        this.model = model;
        this.fit = fit;
    }

    Fit(Fitted fit) {
        this(new Model(fit.model()), fit);
    }

    /** Returns the model that was fitted. */
    public Model model() {
        return model;
    }

    /** Returns whether the curve was fitted, or why not. */
    public Status status() {
        return fit.status();
    }

    /** Returns whether the curve was fitted. */
    public boolean isOk() {
        return fit.isOk();
    }

    /** Returns why the curve was not fitted, or the empty string. */
    public String message() {
        return fit.message();
    }

    /**
     * Returns the point that a failure is about, counted from 0 as given, if it is about one.
     *
     * @since 0.2
     */
    public OptionalInt culprit() {
        return switch (status()) {
            case NOT_FINITE, BAD_WEIGHT, UNEVEN_X, NOT_POSITIVE, BAD_COUNT ->
                OptionalInt.of((int) fit.record().culprit(0));
            default -> OptionalInt.empty();
        };
    }

    /** Returns the number of points in the curve, less those that were {@link #dropped}. */
    public int size() {
        return fit.size();
    }

    /**
     * Returns the number of points that were left out because they count nothing in no exposure, or in no trials.
     *
     * @since 0.2
     */
    public int dropped() {
        return fit.dropped();
    }

    /** Returns the reasons, if any, to look at the fit before relying on it. */
    public Set<Warning> warnings() {
        return Warning.allIn(fit.flags());
    }

    /** Returns whether no admissible breaks have a larger likelihood, as a proven fact. */
    public boolean isExact() {
        return fit.isExact();
    }

    /** Returns, for each change point, the number of points up to and including it. */
    public int[] breaks() {
        return fit.breaks();
    }

    /**
     * Returns the change points in rising order. A point that lies on one belongs to its left, except that with {@link
     * Knots#ANYWHERE} it may belong to its right; {@link #breaks} and {@link #segmentAt} tell.
     */
    public double[] changePoints() {
        return fit.changePoints();
    }

    /** Returns the last change point less the first, such as a footprint's length; NaN with fewer than two. */
    public double length() {
        return fit.fitted().length(0);
    }

    /** Returns the maximised log-likelihood, constants included. With {@link Log#Y} it is that of the logarithms. */
    public double logLikelihood() {
        return fit.logLikelihood();
    }

    /** Returns -2l + p log n, where p counts the free coefficients, the variances and the change points. */
    public double bic() {
        return fit.bic();
    }

    /** Returns a coefficient for each covariate, in the order that they were added to the curve. */
    public double[] covariateCoefficients() {
        return fit.covariateCoefficients();
    }

    /**
     * Returns the names of the {@link #covariateCoefficients}.
     *
     * @since 0.2
     */
    public List<String> covariateNames() {
        return fit.spec().covariateNames();
    }

    /**
     * Returns what the curve's {@linkplain Curve#withSeason season} adds to the pieces at x, on the scale that they
     * describe; 0 if it has none.
     *
     * @since 0.2
     */
    public double season(double x) {
        return fit.season(x);
    }

    /**
     * Returns the piece after a change point less the piece before it, at the change point and on the scale that they
     * describe. It is NaN for a curve with an order of its own.
     *
     * @since 0.2
     */
    public double jump(int changePoint) {
        return fit.change(Objects.checkIndex(changePoint, fit.segments() - 1), 0);
    }

    /**
     * Returns the same of their slopes.
     *
     * @since 0.2
     */
    public double slopeChange(int changePoint) {
        return fit.change(Objects.checkIndex(changePoint, fit.segments() - 1), 1);
    }

    /** Returns the root of {@link Method#MMNPR}'s moment equation, counted in points: its whole part is the break. */
    public OptionalDouble root() {
        return model.method() == Method.MMNPR ? OptionalDouble.of(fit.fitted().trailing(0, 0)) : OptionalDouble.empty();
    }

    /**
     * Returns the correlation of neighbouring errors, given or estimated, if the model has one.
     *
     * @since 0.2
     */
    public OptionalDouble autocorrelation() {
        return fit.autocorrelation();
    }

    /**
     * Returns, for counts, Pearson's statistic over its degrees of freedom. It is near 1 if they vary as their family
     * says, and empty if no degree of freedom is left.
     *
     * @since 0.2
     */
    public OptionalDouble dispersion() {
        return fit.dispersion();
    }

    /**
     * Returns the points of the fitted curve, counted as given, that {@link Family#STUDENT} discounts: those more than
     * five scales from the fit. Other families discount none.
     *
     * @since 0.2
     */
    public int[] outliers(Curve curve) {
        if (model.family() != Family.STUDENT) {
            return new int[0];
        }
        CurveView points = points(curve);
        OwnCurve.require(fit, points);
        double[] predictors = fit.predictors(points);
        return IntStream.range(0, curve.size())
                .filter(i -> Math.abs(fit.model().scaledY(curve.y(i)) - predictors[i])
                        > OUTLYING * Math.sqrt(fit.variance(segmentAt(points.key()[i])) / points.weight(i)))
                .toArray();
    }

    /** Returns the posterior, for {@link Method#BAYES}. */
    public Optional<Posterior> posterior() {
        return Optional.ofNullable(fit.fitted().laws(0)).map(Posterior::new);
    }

    /** Returns the fitted segments from left to right. */
    public List<Piece> pieces() {
        Piece[] pieces = new Piece[fit.fitted().segments()];
        Arrays.setAll(pieces, segment -> new Piece(fit, segment));
        return List.of(pieces);
    }

    /** Returns the index of the piece that covers a position; the outer ones go on for ever. */
    public int segmentAt(double position) {
        return fit.segmentAt(position);
    }

    /**
     * Returns the fitted value at x, with the season, and with any other covariates at zero; for counts, the
     * probability or the rate. For a curve with an order of its own x does not
     * tell the segment: use {@link #fittedValues} or {@link Piece#predict}.
     */
    public double predict(double x) {
        if ((fit.fitted().flags(0) & FitFlags.OWN_ORDER) != 0) {
            throw new IllegalStateException("the curve has an order of its own, so x does not tell the segment");
        }
        return fit.model().mean(fit.term(segmentAt(x), fit.model().scaledX(x), 0) + season(x));
    }

    /** Returns the fitted y at each point of a curve, in the order that its points were given. */
    public double[] fittedValues(Curve curve) {
        return fit.fittedValues(points(curve));
    }

    private CurveView points(Curve curve) {
        if ((fit.flags() & FitFlags.FOUND_SEASON) != 0 && curve.covariateNames().isEmpty()) {
            return fit.withFoundSeason(curve.points());
        }
        List<String> names = fit.spec().covariateNames();
        if (!curve.covariateNames().equals(names)) {
            throw new IllegalArgumentException(
                    "the fit has the covariates " + names + ", but the curve has " + curve.covariateNames());
        }
        Require.that(curve.columns().season().isSameAs(fit.spec().season()), "the curve's season is not the fit's");
        return curve.points();
    }

    /** Returns y less its fitted value at each point of a curve, in the order that its points were given. */
    public double[] residuals(Curve curve) {
        double[] residuals = fittedValues(curve);
        Arrays.setAll(residuals, i -> curve.y(i) - residuals[i]);
        return residuals;
    }

    /**
     * Returns whether neighbouring residuals of the fitted curve are so alike that whatever takes them as independent,
     * as all intervals and tests but the block bootstrap do, claims too much: their correlation is above 0.1, and above
     * what independent noise gives one time in twenty. It is false for a model that allows for autocorrelation.
     */
    public boolean isAutocorrelated(Curve curve) {
        Residuals residuals = OwnCurve.residuals(fit, curve.points());
        return !fit.spec().noise().autoregressive() && residuals.castDoubtOnIndependence();
    }

    /**
     * Returns the fit in a form that later versions of segfit will read too.
     *
     * @since 0.2
     */
    public byte[] toBytes() {
        return write(new ByteWriter(Kind.FIT)).finish();
    }

    /**
     * Restores a fit, which predicts the same and needs no fitter for that.
     *
     * @throws IllegalArgumentException if the bytes are damaged, hold something else, or come from a later version
     * @since 0.2
     */
    public static Fit fromBytes(byte[] bytes) {
        return ByteReader.read(bytes, Kind.FIT, Fit::read);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Fit that && Arrays.equals(toBytes(), that.toBytes());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(toBytes());
    }

    @Override
    public String toString() {
        if (!isOk()) {
            return "Fit[" + status() + ": " + message() + "]";
        }
        return "Fit[" + model.segments() + ", change points " + Arrays.toString(changePoints()) + ", log-likelihood "
                + logLikelihood() + (warnings().isEmpty() ? "" : ", " + warnings()) + "]";
    }

    ByteWriter write(ByteWriter out) {
        return FitForm.write(ModelForm.write(out, model.inside()), fit);
    }

    static Fit read(ByteReader in) {
        return new Fit(FitForm.read(in, ModelForm.read(in).inside()));
    }

    Fitted inside() {
        return fit;
    }

    /** With further {@link FitFlags}. */
    Fit withFlags(int more) {
        return more == 0 ? this : new Fit(model, fit.withFlags(more));
    }

    private Object writeReplace() {
        return new SerialForm(toBytes());
    }

    private void readObject(@SuppressWarnings("unused") ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
