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
    private static final Quantity UNKNOWN = new Quantity(Double.NaN, Double.NaN, new Interval(Double.NaN, Double.NaN));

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
        return slopeAt(segment, middle(segment));
    }

    /** Returns a {@link Fit#jump}, with an error that takes the breaks as known. Pieces that meet have none. */
    public Quantity jump(int changePoint) {
        return change(changePoint, 0, given.jump(changePoint));
    }

    /** Returns a {@link Fit#slopeChange}, with an error that takes the breaks as known if the joins are free. */
    public Quantity slopeChange(int changePoint) {
        return change(changePoint, 1, given.slopeChange(changePoint));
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

    /** Returns the standard error of {@link Fit#length}; NaN if there is no length, or its ends were given or are jumps. */
    public double lengthStandardError() {
        int last = fit.segments() - 2;
        if (!knotsMove || last < 1) {
            return Double.NaN;
        }
        boolean logOfX = given.model().inside().logOfX();
        double[] places = given.changePoints();
        double[] end = LinearModel.plus(linear.design.zero(), logOfX ? places[last] : 1, moveOf(last));
        double error = linear.standardError(LinearModel.plus(end, logOfX ? -places[0] : -1, moveOf(0)));
        return Double.isFinite(error) ? error : Double.NaN;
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
        return percentChange(segment, 1);
    }

    /** Returns the same for so many units of x, such as 365.25 for a year where x counts days. */
    public Quantity percentChange(int segment, double per) {
        return inPercent(slope(segment), per);
    }

    /**
     * Returns the same of the slopes' mean, weighted by their segments' spans: Joinpoint's AAPC.
     *
     * @throws IllegalStateException unless the model {@linkplain Model#hasPercentChange has one}
     */
    public Quantity averagePercentChange() {
        return averagePercentChange(new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY), 1);
    }

    /**
     * Returns the same over the part of a range that the curve covers, and for so many units of x. It is NaN if the curve
     * covers none of the range. Jumps do not count.
     */
    public Quantity averagePercentChange(Interval range, double per) {
        double from = Math.max(range.lower(), fit.from(0));
        double to = Math.min(range.upper(), fit.to(fit.segments() - 1));
        if (!(from < to)) {
            return inPercent(UNKNOWN, per);
        }
        double[] function = linear.design.zero();
        double mean = 0;
        for (int s = 0; s < fit.segments(); s++) {
            double low = Math.max(fit.from(s), from);
            double high = Math.min(fit.to(s), to);
            double middle = sample.isSortedByX() ? (low + high) / 2 : middle(s);
            if (low == from && high == to) {
                return inPercent(slopeAt(s, middle), per);
            }
            double share = Math.max(high - low, 0) / (to - from);
            mean += share * fit.term(s, middle, 1);
            function = LinearModel.plus(function, share, linear.design.coefficient(s, middle, 1));
            if (from < low && low < to && fit.spec().continuous()) {
                // Moving a knot hands some of the span from one slope to the other.
                function = LinearModel.plus(function, 1 / (to - from), linear.design.change(s - 1, low, 0));
            }
        }
        return inPercent(quantity(function, mean), per);
    }

    /** Returns what {@link Fit#predict} does, with a confidence interval for the curve at that x. */
    public Quantity prediction(double x) {
        double value = given.predict(x);
        double place = given.model().inside().scaledX(x);
        int segment = given.segmentAt(x);
        double predictor = fit.term(segment, place, 0) + fit.season(x);
        double[] waves = fit.spec().season().covariatesAt(x, fit.spec().covariates());
        double[] function = linear.design.coefficient(segment, place, 0);
        for (int c = 0; c < waves.length; c++) {
            function = LinearModel.plus(function, waves[c], linear.design.covariate(c));
        }
        Quantity linearly = beside(segment, function, predictor, region -> region.values(place, waves));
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
        return rSquared(fit, sample);
    }

    /** Of a fit on the model's scale. */
    static double rSquared(Fitted fit, SortedCurve sample) {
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
            left += loss(noise, y[i], weights[i], predictors[i]);
            whole += loss(noise, y[i], weights[i], noise.link(mean));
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

    private static double loss(Noise noise, double y, double weight, double predictor) {
        return noise.hasCounts() ? noise.deviance(y, weight, predictor) : weight * (y - predictor) * (y - predictor);
    }

    private double middle(int segment) {
        Objects.checkIndex(segment, fit.segments());
        return sample.isSortedByX()
                ? (fit.from(segment) + fit.to(segment)) / 2
                : sample.x()[fit.begin(segment) + fit.size(segment) / 2];
    }

    private Quantity slopeAt(int segment, double x) {
        Quantity slope = beside(
                segment,
                linear.design.coefficient(segment, x, 1),
                fit.term(segment, x, 1),
                region -> region.slopes(segment, x));
        return new Quantity(
                slope.estimate(),
                slope.standardError(),
                map(slope.interval(), end -> fit.spec().holdSlope(segment, end)));
    }

    private Quantity change(int changePoint, int power, double estimate) {
        if (power < fit.spec().sharedTerms()) {
            return new Quantity(0, 0, new Interval(0, 0));
        }
        return Double.isNaN(estimate)
                ? UNKNOWN
                : quantity(linear.design.change(changePoint, fit.to(changePoint), power), estimate);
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

    private Quantity inPercent(Quantity slope, double per) {
        Require.positive("the span of a change in percent", per);
        if (!given.model().hasPercentChange()) {
            throw new IllegalStateException("only a model of log y or of Poisson counts against x changes in percent");
        }
        return new Quantity(
                100 * Math.expm1(per * slope.estimate()),
                100 * Math.exp(per * slope.estimate()) * per * slope.standardError(),
                map(slope.interval(), end -> 100 * Math.expm1(per * end)));
    }

    private static Interval map(Interval range, DoubleUnaryOperator rising) {
        return new Interval(rising.applyAsDouble(range.lower()), rising.applyAsDouble(range.upper()));
    }
}
