package io.segfit.internal.solver;

import io.segfit.Log;
import io.segfit.Status;
import io.segfit.internal.curve.Bisection;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Selection;
import io.segfit.internal.curve.Spikes;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/** The inside of a {@link io.segfit.Fit}: one curve's record, which no longer changes, and the model that it answers. */
public record Fitted(ModelOptions model, Spec spec, PackedFits record, Spikes spikes) {
    /** How often counts that suit their family may be called overdispersed, and by how much at least. */
    private static final double FALSE_ALARMS = 0.005;

    private static final double LEAST_OVERDISPERSION = 1.2;

    public Fitted(ModelOptions model, Spec spec, PackedFits record) {
        this(model, spec, record, Spikes.NONE);
    }

    /** The same, as the fit of a curve in which these spikes were replaced. */
    public Fitted without(Spikes replaced) {
        return new Fitted(model, spec, record, replaced);
    }

    public Status status() {
        return Failures.status(record.status(0));
    }

    public boolean isOk() {
        return record.status(0) == StatusCode.OK;
    }

    public String message() {
        return Failures.message(model, spec, record, 0);
    }

    public int size() {
        return record.points(0);
    }

    public int dropped() {
        return record.dropped(0);
    }

    public boolean isExact() {
        return FitFlags.isExact(fitted().flags(0));
    }

    public int[] breaks() {
        int[] breaks = new int[spec.segments() - 1];
        Arrays.setAll(breaks, this::end);
        return breaks;
    }

    public double[] changePoints() {
        double[] changePoints = new double[spec.segments() - 1];
        Arrays.setAll(changePoints, this::to);
        return changePoints;
    }

    public double logLikelihood() {
        return fitted().head(0, PackedFits.LOG_LIKELIHOOD);
    }

    public double bic() {
        return spec.bic(logLikelihood(), size());
    }

    public double[] covariateCoefficients() {
        return IntStream.range(0, spec.covariates())
                .mapToDouble(c -> fitted().trailing(0, c))
                .toArray();
    }

    public OptionalDouble autocorrelation() {
        return spec.noise().autoregressive()
                ? OptionalDouble.of(fitted().trailing(0, spec.covariates()))
                : OptionalDouble.empty();
    }

    public OptionalDouble dispersion() {
        int freedom = size() - spec.curveParameters();
        return model.hasCounts() && freedom > 0
                ? OptionalDouble.of(fitted().trailing(0, spec.covariates()) / freedom)
                : OptionalDouble.empty();
    }

    public int segments() {
        return spec.segments();
    }

    /** The first point of a segment. */
    public int begin(int segment) {
        return segment == 0 ? 0 : end(segment - 1);
    }

    /** The point after its last. */
    public int end(int segment) {
        return (int) fitted().piece(0, segment, PackedFits.END);
    }

    public int size(int segment) {
        return end(segment) - begin(segment);
    }

    /** The change point before a segment, or the curve's first key. */
    public double from(int segment) {
        return segment == 0 ? fitted().head(0, PackedFits.FROM) : to(segment - 1);
    }

    /** Its own change point, or the curve's last key. */
    public double to(int segment) {
        return fitted().piece(0, segment, PackedFits.TO);
    }

    /** Of a point of unit weight, and 1 for counts. */
    public double variance(int segment) {
        return model.hasCounts() ? 1 : fitted().piece(0, segment, PackedFits.VARIANCE);
    }

    /** On the model's scale. */
    public double origin(int segment) {
        return fitted().piece(0, segment, PackedFits.ORIGIN);
    }

    /** A segment's coefficient of a power of x - place, where both are on the model's scale. */
    public double term(int segment, double place, int power) {
        double distance = place - origin(segment);
        double value = 0;
        for (int own = spec.degrees()[segment]; own >= power; own--) {
            value = value * distance + (power == 1 ? own : 1) * record.coefficient(0, segment, own);
        }
        return value;
    }

    public int segmentAt(double position) {
        return Bisection.first(0, segments() - 1, segment -> !isBeyond(position, segment));
    }

    /** At each point of a window onto whole arrays. */
    public double[] fittedValues(CurveView points) {
        double[] values = predictors(points);
        Arrays.setAll(
                values, i -> model.hasCounts() ? expectedCount(values[i], points.weight(i)) : model.mean(values[i]));
        return values;
    }

    /** The same on the scale that the segments describe. */
    public double[] predictors(CurveView points) {
        double[] values = new double[points.size()];
        Arrays.setAll(values, i -> predictor(segmentAt(points.key()[i]), points, i));
        return values;
    }

    /** A segment's linear predictor at one index of a window's arrays. */
    public double predictor(int segment, CurveView points, int at) {
        double value = term(segment, model.scaledX(points.x()[at]), 0);
        for (int c = 0; c < spec.covariates(); c++) {
            value += record.trailing(0, c) * points.covariates()[c][at];
        }
        return value;
    }

    /** What the season adds to the linear predictor at an x in the curve's own units. */
    public double season(double x) {
        double[] waves = spec.season().covariatesAt(x, spec.covariates());
        double sum = 0;
        for (int c = 0; c < waves.length; c++) {
            sum += fitted().trailing(0, c) * waves[c];
        }
        return sum;
    }

    /** The term of the segment after a change point less that of the one before, there; NaN if x does not tell where. */
    public double change(int changePoint, int power) {
        double place = model.scaledX(to(changePoint));
        return (flags() & FitFlags.OWN_ORDER) != 0
                ? Double.NaN
                : term(changePoint + 1, place, power) - term(changePoint, place, power);
    }

    /** A dropped point may lie where the rate has no finite value. */
    private double expectedCount(double predictor, double exposure) {
        return exposure == 0 ? 0 : model.mean(predictor) * exposure;
    }

    /** Moves a window off the points that were {@link #dropped}, and gives it the waves of a season that was found. */
    public CurveView observed(CurveView window) {
        return model.hasCounts() ? Selection.OBSERVED.narrow(window) : withFoundSeason(window);
    }

    /** The points, in their order, with the waves of a season that a detector found in them. */
    public CurveView withFoundSeason(CurveView window) {
        return (flags() & FitFlags.FOUND_SEASON) == 0 || window.covariates().length > 0
                ? window
                : window.withSeason(spec.season());
    }

    /** The same fit as one of the logarithms, by a model that takes none. */
    public Fitted onModelScale() {
        if (model.log == Log.NONE) {
            return this;
        }
        PackedFits copy = fitted().copyOf(0);
        copy.setHead(0, PackedFits.FROM, model.scaledX(from(0)));
        for (int s = 0; s < spec.segments(); s++) {
            copy.setPiece(0, s, PackedFits.TO, model.scaledX(to(s)));
        }
        return new Fitted(model.onOwnScale(), spec, copy, spikes);
    }

    /** The reverse, for a fit of the logarithms of these points. */
    public Fitted ofLogarithms(Log log, CurveView points) {
        PackedFits copy = fitted().copyOf(0);
        ModelOptions describing = model.describing(log);
        if (describing.logOfX()) {
            LogSolver.restorePlaces(copy, 0, points);
        }
        return new Fitted(describing, spec, copy, spikes);
    }

    /**
     * By how much the fit understates the variance of its estimates. Counts may be overdispersed, and an estimated
     * autocorrelation is too low by about (1 + rho) / n for each parameter of the curve, which has absorbed some of it.
     */
    public double understatement() {
        if (!spec.noise().estimatesAutocorrelation()) {
            return inflation();
        }
        double rho = autocorrelation().orElseThrow();
        double share = (spec.curveParameters() + 1) * (1 + rho) / (size() * (1 - rho));
        return Math.pow(1 - Math.min(share, 0.5), -2);
    }

    /** The dispersion of counts that are clearly overdispersed, and else 1. */
    public double inflation() {
        double dispersion = dispersion().orElse(1);
        int freedom = size() - spec.curveParameters();
        return dispersion > LEAST_OVERDISPERSION
                        && ChiSquaredDistribution.of(freedom).survivalProbability(dispersion * freedom) < FALSE_ALARMS
                ? dispersion
                : 1;
    }

    /** Whether the family gives the variance, so that no allowance is due for estimating it. */
    public boolean knowsScale() {
        return model.hasCounts() && inflation() == 1;
    }

    public int flags() {
        return record.flags(0);
    }

    /** With further {@link FitFlags}. */
    public Fitted withFlags(int more) {
        if (more == 0) {
            return this;
        }
        PackedFits copy = record.copyOf(0);
        copy.setHead(0, PackedFits.FLAGS, flags() | more);
        return new Fitted(model, spec, copy, spikes);
    }

    private boolean isBeyond(double position, int segment) {
        double changePoint = to(segment);
        return position > changePoint
                || (position == changePoint && record.piece(0, segment, PackedFits.ON_NEXT_POINT) == 1);
    }

    /** The record, unless the curve could not be fitted. */
    public PackedFits fitted() {
        if (!isOk()) {
            throw new IllegalStateException("the curve was not fitted: " + message());
        }
        return record;
    }
}
