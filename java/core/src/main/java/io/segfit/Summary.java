package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.Cutoffs;
import io.segfit.internal.inference.KnotRegion;
import io.segfit.internal.inference.Linearised;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.Widening;
import io.segfit.internal.inference.WorkingFit;
import io.segfit.internal.linear.LinearModel;
import io.segfit.internal.model.ModelParser;
import io.segfit.internal.model.Noise;
import io.segfit.internal.model.Require;
import io.segfit.internal.solver.Fitted;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * The figures that a write-up quotes: slopes, change points and predictions, with standard errors that allow for the
 * change points having been estimated. Immutable.
 *
 * <pre>{@code
 * Quantity slope = Summary.of(fit, curve, 0.95).slope(1);
 * }</pre>
 *
 * <p>The model is linearised in its change points as well as its coefficients, as in Muggeo, "Estimating regression
 * models with unknown break-points" (2003). That gives the standard errors. No multiple of them covers a change point
 * or what lies beside it, so the intervals of change points, slopes and predictions span all the fits that lose little
 * likelihood. A jump cannot be linearised, so with {@link Join#FREE} the breaks are taken as known. For
 * {@linkplain Warning#OVERDISPERSED overdispersed} counts the errors are widened by the root of the dispersion.
 *
 * @since 0.2
 */
public final class Summary {
    private final Fit given;
    private final Fitted fit;
    private final SortedCurve sample;
    private final boolean knotsMove;
    private final Linearised linear;
    private final double level;
    private final double quantile;

    /** Worked out when first needed. Threads that race for it get equal, immutable lists. */
    private volatile @Nullable List<KnotRegion> regions;

    private Summary(Fit given, Curve curve, double level) {
        this.given = given;
        this.level = level;
        fit = given.inside().onModelScale();
        sample = OwnCurve.sample(given.inside(), curve.points());
        knotsMove = fit.spec().continuous() && fit.spec().estimatedChangePoints() > 0;
        linear = new Linearised(WorkingFit.of(fit, sample), knotsMove);
        double upper = (1 + level) / 2;
        quantile = fit.knowsScale()
                ? NormalDistribution.of(0, 1).inverseCumulativeProbability(upper)
                : linear.freedom() > 0
                        ? TDistribution.of(linear.freedom()).inverseCumulativeProbability(upper)
                        : Double.NaN;
    }

    /**
     * Works the figures out from the curve that was fitted.
     *
     * @param level of the intervals, such as 0.95
     * @throws IllegalArgumentException for {@link Method#QUANDT} and {@link Method#MMNPR}, which are not least squares
     */
    public static Summary of(Fit fit, Curve curve, double level) {
        Method method = fit.model().method();
        Require.that(
                method != Method.QUANDT && method != Method.MMNPR,
                "the method " + ModelParser.word(method) + " has no standard errors for its change point");
        return new Summary(fit, curve, Require.level(level));
    }

    /** Returns a segment's slope on the scale that it describes; for a quadratic, the slope at its middle. */
    public Quantity slope(int segment) {
        Quantity slope = beside(
                segment, slopeFunction(segment), meanSlope(segment), region -> region.slopes(segment, middle(segment)));
        return new Quantity(
                slope.estimate(),
                slope.standardError(),
                map(slope.interval(), end -> fit.spec().holdSlope(segment, end)));
    }

    /** Returns a change point, whose standard error is NaN if it was given, or is a jump. */
    public Quantity changePoint(int index) {
        double knot = fit.changePoints()[index];
        double place = given.changePoints()[index];
        if (!knotsMove) {
            return new Quantity(place, Double.NaN, new Interval(Double.NaN, Double.NaN));
        }
        double error = linear.standardError(moveOf(index));
        Interval inside = regions().isEmpty()
                ? new Interval(fit.from(0), fit.to(fit.segments() - 1))
                : including(regions().get(index).places(), knot);
        double finite = Double.isFinite(error) ? error : Double.NaN;
        return given.model().inside().logOfX()
                ? new Quantity(place, finite * place, map(inside, Math::exp))
                : new Quantity(place, finite, inside);
    }

    /** Returns the coefficient of a covariate. */
    public Quantity covariate(int index) {
        return quantity(linear.design.covariate(index), fit.covariateCoefficients()[index]);
    }

    /**
     * Returns the change in percent for a unit of x, 100 (exp(slope) - 1): Joinpoint's APC.
     *
     * @throws IllegalStateException unless the model {@linkplain Model#hasPercentChange has one}
     */
    public Quantity percentChange(int segment) {
        return inPercent(slope(segment));
    }

    /**
     * Returns the same of the slopes' mean, weighted by their segments' spans: Joinpoint's AAPC.
     *
     * @throws IllegalStateException unless the model {@linkplain Model#hasPercentChange has one}
     */
    public Quantity averagePercentChange() {
        double span = fit.to(fit.segments() - 1) - fit.from(0);
        double[] function = linear.design.zero();
        double mean = 0;
        for (int s = 0; s < fit.segments(); s++) {
            double share = (fit.to(s) - fit.from(s)) / span;
            mean += share * meanSlope(s);
            function = LinearModel.plus(function, share, slopeFunction(s));
            if (s > 0 && fit.spec().continuous()) {
                // Moving a knot hands some of the span from one slope to the other.
                function = LinearModel.plus(function, 1 / span, linear.design.change(s - 1, fit.from(s), 0));
            }
        }
        return inPercent(quantity(function, mean));
    }

    /** Returns what {@link Fit#predict} does, with a confidence interval for the curve at that x. */
    public Quantity prediction(double x) {
        double value = given.predict(x);
        double place = given.model().inside().scaledX(x);
        int segment = given.segmentAt(x);
        double predictor = fit.term(segment, place, 0);
        Quantity linearly = beside(
                segment, linear.design.coefficient(segment, place, 0), predictor, region -> region.values(place));
        double steepness =
                given.model().inside().logOfY() ? value : fit.spec().noise().slope(predictor);
        return new Quantity(
                value,
                steepness * linearly.standardError(),
                map(linearly.interval(), given.model().inside()::mean));
    }

    /**
     * Returns the share of the weighted sum of squares about the mean that the fit accounts for, on the scale that the
     * segments describe. For counts it is the share of the deviance.
     */
    public double rSquared() {
        double[] predictors = fit.predictors(sample.series());
        double[] y = sample.y();
        double[] weights = sample.weights();
        Noise noise = fit.spec().noise();
        double mean = IntStream.range(0, y.length)
                        .mapToDouble(i -> noise.hasCounts() ? y[i] : weights[i] * y[i])
                        .sum()
                / (sample.meanWeight() * y.length);
        double left = 0;
        double whole = 0;
        for (int i = 0; i < y.length; i++) {
            left += loss(i, predictors[i]);
            whole += loss(i, noise.link(mean));
        }
        return 1 - left / whole;
    }

    /** A knot is where the change in value is zero, or that in slope if the join is smooth. */
    private double[] moveOf(int changePoint) {
        double knot = fit.to(changePoint);
        int power = fit.spec().smooth() ? 1 : 0;
        double change = fit.term(changePoint + 1, knot, power + 1) - fit.term(changePoint, knot, power + 1);
        return LinearModel.plus(
                linear.design.zero(), -1 / ((power + 1) * change), linear.design.change(changePoint, knot, power));
    }

    private double loss(int point, double predictor) {
        Noise noise = fit.spec().noise();
        double y = sample.y()[point];
        double weight = sample.weights()[point];
        return noise.hasCounts() ? noise.deviance(y, weight, predictor) : weight * (y - predictor) * (y - predictor);
    }

    private double middle(int segment) {
        Objects.checkIndex(segment, fit.segments());
        return sample.isSortedByX()
                ? (fit.from(segment) + fit.to(segment)) / 2
                : sample.x()[fit.begin(segment) + fit.size(segment) / 2];
    }

    private double meanSlope(int segment) {
        return fit.term(segment, middle(segment), 1);
    }

    private double[] slopeFunction(int segment) {
        return linear.design.coefficient(segment, middle(segment), 1);
    }

    private Quantity quantity(double[] function, double estimate) {
        double error = linear.standardError(function);
        return new Quantity(
                estimate, error, around(estimate, error > 0 ? linear.afterStep(function) : estimate, error));
    }

    /** A figure of one segment, whose interval spans what the regions of both its knots admit. */
    private Quantity beside(
            int segment, double[] function, double estimate, Function<KnotRegion, DoubleSummaryStatistics> admitted) {
        Quantity linearly = quantity(function, estimate);
        if (regions().isEmpty() || linearly.standardError() == 0) {
            return linearly;
        }
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        regions()
                .subList(Math.max(segment - 1, 0), Math.min(segment + 1, fit.segments() - 1))
                .forEach(region -> range.combine(admitted.apply(region)));
        return new Quantity(estimate, linearly.standardError(), including(range, estimate));
    }

    /** One for each knot; or none, if they do not move or no point is left over to tell the variance. */
    private List<KnotRegion> regions() {
        List<KnotRegion> found = knotsMove ? regions : List.of();
        if (found == null) {
            Cutoffs cutoffs = new Cutoffs(WorkingFit.of(fit, sample), level);
            found = IntStream.range(0, cutoffs.exist() ? fit.segments() - 1 : 0)
                    .mapToObj(cutoffs::region)
                    .toList();
            regions = found;
        }
        return found;
    }

    private static Interval including(DoubleSummaryStatistics range, double estimate) {
        return Widening.including(new Interval(range.getMin(), range.getMax()), estimate);
    }

    /** A knot that has to stand on a point pulls the estimate aside, so the interval is about both. */
    private Interval around(double estimate, double unheld, double error) {
        return new Interval(
                Math.min(estimate, unheld - quantile * error), Math.max(estimate, unheld + quantile * error));
    }

    private Quantity inPercent(Quantity slope) {
        if (!given.model().hasPercentChange()) {
            throw new IllegalStateException("only a model of log y or of Poisson counts against x changes in percent");
        }
        return new Quantity(
                100 * Math.expm1(slope.estimate()),
                100 * Math.exp(slope.estimate()) * slope.standardError(),
                map(slope.interval(), end -> 100 * Math.expm1(end)));
    }

    private static Interval map(Interval range, DoubleUnaryOperator rising) {
        return new Interval(rising.applyAsDouble(range.lower()), rising.applyAsDouble(range.upper()));
    }
}
