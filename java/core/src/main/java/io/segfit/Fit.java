package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Selection;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.LogSolver;
import io.segfit.internal.solver.PackedFits;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * The fit of one curve, or the reason why there is none. Immutable.
 *
 * <p>Unless {@link #isOk}, the methods that describe the fit throw an {@link IllegalStateException} with
 * the {@link #message}.
 */
public final class Fit {
    /** In Student's scales. With four degrees of freedom such a point has a seventh of the weight of a central one. */
    private static final double OUTLYING = 5;

    /** How often counts that suit their family may be called overdispersed, and by how much at least. */
    private static final double FALSE_ALARMS = 0.005;

    private static final double LEAST_OVERDISPERSION = 1.2;

    private final Model model;
    private final Spec spec;
    private final PackedFits record;

    Fit(Model model, Spec spec, PackedFits record) {
        this.model = model;
        this.spec = spec;
        this.record = record;
    }

    /** Returns the model that was fitted. */
    public Model model() {
        return model;
    }

    /** Returns whether the curve was fitted, or why not. */
    public Status status() {
        return Failures.status(record.status(0));
    }

    /** Returns whether the curve was fitted. */
    public boolean isOk() {
        return record.status(0) == StatusCode.OK;
    }

    /** Returns why the curve was not fitted, or the empty string. */
    public String message() {
        return Failures.message(model, spec, record, 0);
    }

    /**
     * Returns the point that a failure is about, counted from 0 as given, if it is about one.
     *
     * @since 0.2
     */
    public OptionalInt culprit() {
        return switch (status()) {
            case NOT_FINITE, BAD_WEIGHT, UNEVEN_X, NOT_POSITIVE, BAD_COUNT -> OptionalInt.of((int) record.culprit(0));
            default -> OptionalInt.empty();
        };
    }

    /** Returns the number of points in the curve, less those that were {@link #dropped}. */
    public int size() {
        return record.points(0);
    }

    /**
     * Returns the number of points that were left out because they count nothing in no exposure, or in no trials.
     *
     * @since 0.2
     */
    public int dropped() {
        return record.dropped(0);
    }

    /** Returns the reasons, if any, to look at the fit before relying on it. */
    public Set<Warning> warnings() {
        return Warning.allIn(record.flags(0));
    }

    /** Returns whether no admissible breaks have a larger likelihood, as a proven fact. */
    public boolean isExact() {
        return FitFlags.isExact(fitted().flags(0));
    }

    /** Returns, for each change point, the number of points up to and including it. */
    public int[] breaks() {
        int[] breaks = new int[spec.segments() - 1];
        Arrays.setAll(breaks, s -> (int) fitted().piece(0, s, PackedFits.END));
        return breaks;
    }

    /**
     * Returns the change points in rising order. A point that lies on one belongs to its left, except that with {@link
     * Knots#ANYWHERE} it may belong to its right; {@link #breaks} and {@link #segmentAt} tell.
     */
    public double[] changePoints() {
        double[] changePoints = new double[spec.segments() - 1];
        Arrays.setAll(changePoints, s -> fitted().piece(0, s, PackedFits.TO));
        return changePoints;
    }

    /** Returns the last change point less the first, such as a footprint's length; NaN with fewer than two. */
    public double length() {
        return fitted().length(0);
    }

    /** Returns the maximised log-likelihood, constants included. With {@link Log#Y} it is that of the logarithms. */
    public double logLikelihood() {
        return fitted().head(0, PackedFits.LOG_LIKELIHOOD);
    }

    /** Returns -2l + p log n, where p counts the free coefficients, the variances and the change points. */
    public double bic() {
        return spec.bic(logLikelihood(), size());
    }

    /** Returns a coefficient for each covariate, in the order that they were added to the curve. */
    public double[] covariateCoefficients() {
        return IntStream.range(0, spec.covariates())
                .mapToDouble(c -> fitted().trailing(0, c))
                .toArray();
    }

    /** Returns the root of {@link Method#MMNPR}'s moment equation, counted in points: its whole part is the break. */
    public OptionalDouble root() {
        return model.method() == Method.MMNPR ? OptionalDouble.of(fitted().trailing(0, 0)) : OptionalDouble.empty();
    }

    /**
     * Returns the correlation of neighbouring errors, given or estimated, if the model has one.
     *
     * @since 0.2
     */
    public OptionalDouble autocorrelation() {
        return spec.extensions().autoregressive()
                ? OptionalDouble.of(fitted().trailing(0, spec.covariates()))
                : OptionalDouble.empty();
    }

    /**
     * Returns, for counts, Pearson's statistic over its degrees of freedom. It is near 1 if they vary as their family
     * says, and empty if no degree of freedom is left.
     *
     * @since 0.2
     */
    public OptionalDouble dispersion() {
        int freedom = size() - spec.curveParameters();
        return model.hasCounts() && freedom > 0
                ? OptionalDouble.of(fitted().trailing(0, spec.covariates()) / freedom)
                : OptionalDouble.empty();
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
        double[] predictors = predictors(curve);
        List<Piece> pieces = pieces();
        return IntStream.range(0, curve.size())
                .filter(i -> Math.abs(model.log().y(curve.y(i)) - predictors[i])
                        > OUTLYING
                                * Math.sqrt(pieces.get(segmentAt(curve.key(i))).variance() / curve.weight(i)))
                .toArray();
    }

    /** Returns the posterior, for {@link Method#BAYES}. */
    public Optional<Posterior> posterior() {
        return Optional.ofNullable(fitted().laws(0)).map(Posterior::new);
    }

    /** Returns the fitted segments from left to right. */
    public List<Piece> pieces() {
        Piece[] pieces = new Piece[spec.segments()];
        Arrays.setAll(pieces, this::piece);
        return List.of(pieces);
    }

    /** Returns the index of the piece that covers a position; the outer ones go on for ever. */
    public int segmentAt(double position) {
        int low = 0;
        for (int high = spec.segments() - 1; low < high; ) {
            int middle = (low + high) >>> 1;
            if (isBeyond(position, middle)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /**
     * Returns the fitted value at x, with any covariates at zero; for counts, the probability or the rate. For a curve with an order of its own x does not
     * tell the segment: use {@link #fittedValues} or {@link Piece#predict}.
     */
    public double predict(double x) {
        if ((fitted().flags(0) & FitFlags.OWN_ORDER) != 0) {
            throw new IllegalStateException("the curve has an order of its own, so x does not tell the segment");
        }
        return piece(segmentAt(x)).predict(x);
    }

    /** Returns the fitted y at each point of a curve, in the order that its points were given. */
    public double[] fittedValues(Curve curve) {
        double[] values = predictors(curve);
        Arrays.setAll(
                values, i -> model.hasCounts() ? expectedCount(values[i], curve.weight(i)) : model.mean(values[i]));
        return values;
    }

    /** A dropped point may lie where the rate has no finite value. */
    private double expectedCount(double predictor, double exposure) {
        return exposure == 0 ? 0 : model.mean(predictor) * exposure;
    }

    /** The same on the scale that the segments describe. */
    double[] predictors(Curve curve) {
        if (!curve.covariateNames().equals(spec.covariateNames())) {
            throw new IllegalArgumentException("the fit has the covariates " + spec.covariateNames()
                    + ", but the curve has " + curve.covariateNames());
        }
        List<Piece> pieces = pieces();
        double[] values = new double[curve.size()];
        Arrays.setAll(
                values,
                i -> pieces.get(segmentAt(curve.key(i))).term(model.log().x(curve.x(i)), 0));
        for (int c = 0; c < spec.covariates(); c++) {
            for (int i = 0; i < values.length; i++) {
                values[i] += record.trailing(0, c) * curve.covariate(c, i);
            }
        }
        return values;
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
        return !spec.extensions().autoregressive()
                && residualsOn(observed(curve.show(new CurveView()))).castDoubtOnIndependence();
    }

    @Override
    public String toString() {
        if (!isOk()) {
            return "Fit[" + status() + ": " + message() + "]";
        }
        return "Fit[" + model.segments() + ", change points " + Arrays.toString(changePoints()) + ", log-likelihood "
                + logLikelihood() + (warnings().isEmpty() ? "" : ", " + warnings()) + "]";
    }

    Spec spec() {
        return spec;
    }

    /** Moves a window off the points that were {@link #dropped}. */
    CurveView observed(CurveView window) {
        return model.hasCounts() ? Selection.OBSERVED.narrow(window) : window;
    }

    /** Of the curve that was fitted. */
    SortedCurve sample(Curve curve) {
        return new SortedCurve(own(curve.show(new CurveView())), spec.resolution());
    }

    Residuals residualsOn(CurveView curve) {
        if (model.log() == Log.NONE) {
            return new Residuals(spec, record, own(curve));
        }
        Curve logarithms = Curve.of(curve, spec.covariateNames()).logarithms(model.log());
        return onModelScale().residualsOn(logarithms.show(new CurveView()));
    }

    /** The same fit as one of the {@linkplain Curve#logarithms logarithms}, by a model that takes none. */
    Fit onModelScale() {
        if (model.log() == Log.NONE) {
            return this;
        }
        PackedFits copy = fitted().copyOf(0);
        copy.setHead(0, PackedFits.FROM, model.log().x(record.head(0, PackedFits.FROM)));
        for (int s = 0; s < spec.segments(); s++) {
            copy.setPiece(0, s, PackedFits.TO, model.log().x(record.piece(0, s, PackedFits.TO)));
        }
        return new Fit(model.onOwnScale(), spec, copy);
    }

    /** The reverse, for a fit of the logarithms of these points. */
    Fit ofLogarithms(Log log, CurveView points) {
        PackedFits copy = fitted().copyOf(0);
        if (log.ofX()) {
            LogSolver.restorePlaces(copy, 0, points);
        }
        return new Fit(model.describing(log), spec, copy);
    }

    /**
     * By how much the fit understates the variance of its estimates. Counts may be overdispersed, and an estimated
     * autocorrelation is too low by about (1 + rho) / n for each parameter of the curve, which has absorbed some of it.
     */
    double understatement() {
        if (!spec.extensions().estimatesAutocorrelation()) {
            return inflation();
        }
        double rho = autocorrelation().orElseThrow();
        double share = (spec.curveParameters() + 1) * (1 + rho) / (size() * (1 - rho));
        return Math.pow(1 - Math.min(share, 0.5), -2);
    }

    /** The dispersion of counts that are clearly overdispersed, and else 1. */
    double inflation() {
        double dispersion = dispersion().orElse(1);
        int freedom = size() - spec.curveParameters();
        return dispersion > LEAST_OVERDISPERSION
                        && ChiSquaredDistribution.of(freedom).survivalProbability(dispersion * freedom) < FALSE_ALARMS
                ? dispersion
                : 1;
    }

    int flags() {
        return record.flags(0);
    }

    /** With further {@link FitFlags}. */
    Fit withFlags(int more) {
        if (more == 0) {
            return this;
        }
        PackedFits copy = record.copyOf(0);
        copy.setHead(0, PackedFits.FLAGS, flags() | more);
        return new Fit(model, spec, copy);
    }

    private CurveView own(CurveView curve) {
        if (curve.size() != fitted().points(0) || curve.covariates().length != spec.covariates()) {
            throw new IllegalArgumentException("the fit is of " + size() + " points and " + spec.covariates()
                    + " covariates, but the curve has " + curve.size() + " and " + curve.covariates().length);
        }
        return curve;
    }

    private boolean isBeyond(double position, int segment) {
        double changePoint = fitted().piece(0, segment, PackedFits.TO);
        return position > changePoint || (position == changePoint && FitFlags.isOnNextPoint(flags(), segment));
    }

    private Piece piece(int segment) {
        return new Piece(model, fitted(), segment, spec.degrees()[segment]);
    }

    private PackedFits fitted() {
        if (!isOk()) {
            throw new IllegalStateException("the curve was not fitted: " + message());
        }
        return record;
    }
}
