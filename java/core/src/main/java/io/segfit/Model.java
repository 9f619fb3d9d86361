package io.segfit;

import static io.segfit.ModelParser.word;

import io.segfit.internal.model.Estimator;
import io.segfit.internal.model.Extensions;
import io.segfit.internal.model.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A segmented regression: the shapes of the segments, how they join, and which share a variance.
 * Immutable; each {@code with} method returns a changed copy, or throws {@link IllegalArgumentException}.
 *
 * <p>A fit maximises, over all admissible breaks and with g running over the variance groups,
 *
 * <pre>l = -1/2 sum [n_g log(2 pi v_g) + RSS_g / v_g],  v_g = max(RSS_g / n_g, floor)</pre>
 *
 * <p>The defaults for three segments are those of Ganocy and Sun, "Heteroscedastic Change Point Analysis
 * and Application to Footprint Data": continuous joins and {@link Variance#ENDS}. A {@linkplain #withFamily family}
 * or an {@linkplain #withAutocorrelation autocorrelation} puts its own likelihood in the place of that one. Such a
 * model, and one with smooth joins, slopes, given change points or a point to pass through, has at most 32 segments.
 */
public final class Model {
    private static final String SHAPES = "CLQ";

    private final ModelOptions options;

    private Model(ModelOptions options) {
        this.options = options;
        options.check();
    }

    /**
     * A model with continuous joins. Three segments get {@link Variance#ENDS}, any other number {@link
     * Variance#COMMON}.
     *
     * @param segments a letter for each segment: C for a constant, L for a line, Q for a quadratic
     */
    public static Model of(String segments) {
        String letters = segments.toUpperCase(Locale.ROOT);
        Require.that(
                !letters.isEmpty()
                        && letters.length() <= Curve.MAX_POINTS
                        && letters.chars().allMatch(letter -> SHAPES.indexOf(letter) >= 0),
                "segments must be one or more of the letters C, L and Q, such as LLL or LQL, not '" + segments + "'");
        ModelOptions options = new ModelOptions();
        options.segments = letters;
        options.variance = letters.length() == 3 ? Variance.ENDS : Variance.COMMON;
        return new Model(options);
    }

    /**
     * The model that a method implies, whose segments, joins and variances then cannot be changed. {@link Method#ML}
     * gives the default, LLL, and the Bayesian methods give that with free joins. Rogers' methods give LC with
     * separate variances and at least three points in each segment.
     */
    public static Model of(Method method) {
        return switch (method) {
            case ML -> of("LLL");
            case BAYES, MMP -> of("LLL").withJoin(Join.FREE).with(o -> o.method = method);
            case QUANDT, MMNPR ->
                of("LC").withVariance(Variance.SEPARATE).withMinPoints(3).with(o -> o.method = method);
        };
    }

    /**
     * Reads a model from text, such as a job's configuration. The options are those of {@code segfit fit}, without
     * their dashes: {@code segments}, {@code method}, {@code join}, {@code variance}, {@code knots}, {@code
     * min-points}, {@code min-width}, {@code resolution}, {@code prior}, {@code family}, {@code df}, {@code log}, {@code
     * autocorrelation}, {@code through}, {@code slopes}, {@code at} and {@code within}; and {@code breaks}, as in {@code 21,101}.
     * Any may be left out.
     *
     * @throws IllegalArgumentException with a message that starts with the option at fault
     */
    public static Model parse(Map<String, String> options) {
        return ModelParser.parse(options);
    }

    /** Sets whether the segments meet. */
    public Model withJoin(Join join) {
        Objects.requireNonNull(join, "join");
        requireAllowed(options.method == Method.ML || join == options.join, word(join) + " joins");
        return with(o -> o.join = join);
    }

    /** Sets which segments share a variance. */
    public Model withVariance(Variance variance) {
        Objects.requireNonNull(variance, "variance");
        requireAllowed(
                options.method == Method.ML || variance == options.variance, "the variance pattern " + word(variance));
        return with(o -> o.variance = variance);
    }

    /**
     * Sets the fewest points in every segment. By default the first and last have their degree + 2, and
     * inner ones their degree + 3, with one more for each covariate.
     */
    public Model withMinPoints(int points) {
        int least = options.segments.chars().map(SHAPES::indexOf).max().orElseThrow()
                + (options.method == Method.BAYES ? 2 : 1);
        Require.that(
                points >= least && points <= Curve.MAX_POINTS,
                "the minimum number of points for " + options.segments + " must be from " + least + " to "
                        + Curve.MAX_POINTS + ", not " + points);
        return withBound(o -> o.minPoints = points);
    }

    /** Also has every segment hold at least this share of a curve's points, rounded up: 0.1 for a tenth. */
    public Model withMinShare(double share) {
        int count = options.segments.length();
        Require.that(
                share >= 0 && share * count <= 1,
                "each of " + count + " segments cannot hold a share of " + share + " of the points");
        return withBound(o -> o.minShare = share);
    }

    /** Sets the least distance from one change point to the next, or to an end of the curve. */
    public Model withMinWidth(double width) {
        Require.that(
                width >= 0 && Double.isFinite(width), "the minimum width must be a number from 0 up, not " + width);
        return withBound(o -> o.minWidth = width);
    }

    /**
     * Gives the step that y was rounded to, or 0 if it was not. No variance falls below step^2 / 12. By
     * default the step is the largest of 1, 0.1, ..., 1e-6 that every y is a multiple of.
     */
    public Model withResolution(double step) {
        Require.that(step >= 0 && step <= 1e100, "the resolution must be a number from 0 to 1e100, not " + step);
        return with(o -> o.resolution = step + 0.0);
    }

    /** Sets where the change points may lie. */
    public Model withKnots(Knots knots) {
        Objects.requireNonNull(knots, "knots");
        requireAllowed(options.method == Method.ML || knots == Knots.DATA, "change points between data points");
        return with(o -> o.knots = knots);
    }

    /** Fits at the given {@linkplain Fit#breaks breaks} instead of searching. BIC then does not count them. */
    public Model withBreaks(int... breaks) {
        int[] kept = breaks.clone();
        int needed = options.segments.length() - 1;
        Require.that(
                kept.length == needed
                        && IntStream.range(0, needed)
                                .allMatch(b -> kept[b] > (b == 0 ? 0 : kept[b - 1]) && kept[b] < Curve.MAX_POINTS),
                options.segments + " needs " + needed + " rising positive breaks, not " + Arrays.toString(kept));
        return withBound(o -> o.breaks = kept);
    }

    /** Sets {@link Method#MMP}'s priors on the precision of the outer segments and on that of the middle. */
    public Model withPriors(Prior outer, Prior middle) {
        requireAllowed(options.method == Method.MMP, "priors on its precisions");
        return with(o -> o.priors = List.of(outer, middle));
    }

    /**
     * Sets how y scatters about the fitted curve. Counts have no variances to estimate, so theirs becomes {@link
     * Variance#COMMON}.
     *
     * @since 0.2
     */
    public Model withFamily(Family family) {
        Objects.requireNonNull(family, "family");
        return with(o -> {
            o.family = family;
            o.freedom = family == Family.STUDENT ? o.freedom : ModelOptions.USUAL_FREEDOM;
            o.variance = o.hasCounts() ? Variance.COMMON : o.variance;
        });
    }

    /**
     * Sets the degrees of freedom of {@link Family#STUDENT}: 4 by default, and the fewer, the less a spike counts.
     *
     * @since 0.2
     */
    public Model withDegreesOfFreedom(double freedom) {
        Require.that(options.family == Family.STUDENT, "only the family student has degrees of freedom");
        Require.that(freedom >= 1 && freedom <= 1e6, "the degrees of freedom must be from 1 to 1e6, not " + freedom);
        return with(o -> o.freedom = freedom);
    }

    /**
     * Has the segments describe logarithms. Places and the point to pass through are still given in the curve's own
     * units, and slopes on the scale of the logarithms.
     *
     * @since 0.2
     */
    public Model withLog(Log log) {
        Objects.requireNonNull(log, "log");
        return with(o -> o.log = log);
    }

    /**
     * Has each error correlate with the one before it, along the sorted points: a stationary first-order autoregression.
     * The variance becomes {@link Variance#COMMON}.
     *
     * @param rho between -1 and 1
     * @since 0.2
     */
    public Model withAutocorrelation(double rho) {
        Require.that(Math.abs(rho) < 1, "the autocorrelation must lie between -1 and 1, not " + rho);
        return autoregressive(rho + 0.0);
    }

    /**
     * The same, with the correlation estimated along with the rest. The fit is then not {@linkplain Fit#isExact proved}
     * best.
     *
     * @since 0.2
     */
    public Model withEstimatedAutocorrelation() {
        return autoregressive(Double.NaN);
    }

    /**
     * Has the fitted curve pass through a point, with any covariates at zero. For counts, y is a probability or a rate.
     *
     * @since 0.2
     */
    public Model withThrough(double x, double y) {
        double[] point = {Require.finite("x", x) + 0.0, Require.finite("y", y) + 0.0};
        return with(o -> o.through = point);
    }

    /**
     * Says what is known of each segment's slope. Only that of a line can be other than {@link Slope#ANY}.
     *
     * @since 0.2
     */
    public Model withSlopes(Slope... slopes) {
        List<Slope> kept = List.of(slopes);
        Require.that(
                kept.size() == options.segments.length(),
                options.segments + " needs " + options.segments.length() + " slopes, not " + kept.size());
        return with(o -> o.slopes = kept.stream().allMatch(Slope.ANY::equals) ? List.of() : kept);
    }

    /**
     * Fits at the given change points, on data points or not, instead of searching. BIC then does not count them.
     *
     * @since 0.2
     */
    public Model withChangePoints(double... places) {
        Require.that(
                places.length == options.segments.length() - 1
                        && IntStream.range(0, places.length)
                                .allMatch(c -> Double.isFinite(places[c]) && (c == 0 || places[c] > places[c - 1])),
                options.segments + " needs " + (options.segments.length() - 1) + " rising change points, not "
                        + Arrays.toString(places));
        double[] kept = Arrays.stream(places).map(place -> place + 0.0).toArray();
        return with(o -> o.at = kept);
    }

    /**
     * Keeps each change point within a range, whose ends may be infinite.
     *
     * @since 0.2
     */
    public Model withRanges(Interval... ranges) {
        List<Interval> kept = List.of(ranges);
        int needed = options.segments.length() - 1;
        Require.that(kept.size() == needed, options.segments + " needs " + needed + " ranges, not " + kept.size());
        double reached = Double.NEGATIVE_INFINITY;
        for (Interval range : kept) {
            Require.that(
                    range.lower() <= range.upper()
                            && range.upper() > reached
                            && range.lower() < Double.POSITIVE_INFINITY,
                    "the range " + ModelOptions.text(range) + " is empty, or lies before an earlier one");
            reached = Math.max(reached, range.lower());
        }
        return with(o -> o.within = kept);
    }

    /**
     * Returns how y scatters about the fitted curve.
     *
     * @since 0.2
     */
    public Family family() {
        return options.family;
    }

    /**
     * Returns which logarithms the segments describe.
     *
     * @since 0.2
     */
    public Log log() {
        return options.log;
    }

    /**
     * Returns whether a slope is a change in percent for a unit of x, as it is for log y and for Poisson counts.
     *
     * @since 0.2
     */
    public boolean hasPercentChange() {
        return !options.log.ofX() && (options.log.ofY() || options.family == Family.POISSON);
    }

    /** Returns how the change points are estimated. */
    public Method method() {
        return options.method;
    }

    /** Returns where the change points may lie. */
    public Knots knots() {
        return options.knots;
    }

    /** Returns a capital letter for each segment. */
    public String segments() {
        return options.segments;
    }

    /** Returns whether the segments meet. */
    public Join join() {
        return options.join;
    }

    /** Returns which segments share a variance. */
    public Variance variance() {
        return options.variance;
    }

    /** Returns the options that {@link #parse} turns back into this model: its segments, and what they do not imply. */
    public Map<String, String> options() {
        return options.text((options.method == Method.ML ? of(options.segments) : of(options.method)).options);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Model model && options().equals(model.options());
    }

    @Override
    public int hashCode() {
        return options().hashCode();
    }

    @Override
    public String toString() {
        return "Model" + options();
    }

    Spec spec(CurveBatch.Columns columns) {
        requireAllowed(options.method == Method.ML || !columns.order(), "an order other than x");
        requireAllowed(options.method == Method.ML || columns.covariates().isEmpty(), "covariates");
        requireAllowed(options.method != Method.MMNPR || !columns.weights(), "weights");
        Require.that(
                !columns.order() || options.join == Join.FREE,
                "a curve with an order of its own needs free joins, since its segments overlap in x");
        Require.that(
                !columns.order() || (!options.log.ofX() && options.through.length == 0),
                "a curve with an order of its own cannot have the logarithm of x, or a point to pass through");
        Extensions extensions = options.extensions();
        int covariates = columns.covariates().size();
        int count = options.segments.length();
        int[] degrees = new int[count];
        int[] minPoints = new int[count];
        for (int s = 0; s < count; s++) {
            degrees[s] = SHAPES.indexOf(options.segments.charAt(s));
            int usual = degrees[s] + (s == 0 || s == count - 1 ? 2 : 3) + covariates;
            minPoints[s] = options.minPoints > 0 ? options.minPoints : usual;
        }
        Spec.Grouping grouping =
                switch (options.variance) {
                    case ENDS -> Spec.Grouping.ENDS;
                    case COMMON -> Spec.Grouping.COMMON;
                    case SEPARATE -> Spec.Grouping.SEPARATE;
                };
        Spec.Joins joins = options.join == Join.FREE
                ? Spec.Joins.FREE
                : options.knots == Knots.DATA ? Spec.Joins.AT_POINTS : Spec.Joins.ANYWHERE;
        return new Spec(
                degrees,
                joins,
                grouping,
                new Spec.Bounds(minPoints, options.minShare, options.minWidth, options.breaks),
                options.resolution,
                columns.covariates(),
                options.method == Method.MMNPR ? 1 : covariates + extensions.trailing(),
                estimator(),
                extensions);
    }

    boolean allowsKnotsAnywhere() {
        return options.allowsKnotsAnywhere();
    }

    boolean hasCounts() {
        return options.hasCounts();
    }

    double[] rangeEnds() {
        return options.rangeEnds();
    }

    /** From the scale that the segments describe to that of y, or of a probability or a rate. */
    double mean(double predictor) {
        return options.log.ofY() ? Math.exp(predictor) : options.likelihood().mean(predictor);
    }

    /** The same model, for a curve whose logarithms have already been taken. */
    Model onOwnScale() {
        return with(ModelOptions::takeLogarithms);
    }

    /** The reverse, less the settings that only make sense of the logarithms themselves. */
    Model describing(Log log) {
        return with(o -> {
            o.log = log;
            o.resolution = log.ofY() ? Spec.DETECT : o.resolution;
            o.minWidth = log.ofX() ? 0 : o.minWidth;
        });
    }

    /** The same model of one segment, as so many of them that a detector has found. */
    Model repeated(int segments) {
        return with(o -> {
            o.segments = o.segments.repeat(segments);
            o.detected = true;
        });
    }

    /** With the floor of a curve that was rounded to this step, if the family has a floor. */
    Model withFloorOf(double step) {
        return hasCounts() ? this : withResolution(step);
    }

    /** A model without change, but with the same errors, logarithms and point to pass through. */
    Model asOneSegment(String shape) {
        return of(shape).with(o -> {
            o.join = Join.FREE;
            o.family = options.family;
            o.freedom = options.freedom;
            o.log = options.log;
            o.autoregressive = options.autoregressive;
            o.autocorrelation = options.autocorrelation;
            o.through = options.through;
        });
    }

    /** The same options on other shapes, as many as before. */
    Model withSegments(String segments) {
        Model changed = with(o -> o.segments = segments);
        return options.minPoints > 0 ? changed.withMinPoints(options.minPoints) : changed;
    }

    private Model autoregressive(double rho) {
        return with(o -> {
            o.autoregressive = true;
            o.autocorrelation = rho;
            o.variance = Variance.COMMON;
        });
    }

    private Estimator estimator() {
        if (options.method != Method.BAYES && options.method != Method.MMP) {
            return Estimator.MAXIMUM_LIKELIHOOD;
        }
        return new Estimator(
                options.method == Method.BAYES ? Estimator.Kind.BAYES : Estimator.Kind.MMP,
                options.priors.stream().mapToDouble(Prior::shape).toArray(),
                options.priors.stream().mapToDouble(Prior::rate).toArray());
    }

    private Model withBound(Consumer<ModelOptions> change) {
        requireAllowed(options.method != Method.MMNPR, "bounds on its break, which an equation gives");
        return with(change);
    }

    private void requireAllowed(boolean allowed, String what) {
        if (!allowed) {
            throw new IllegalArgumentException("the method " + word(options.method) + " cannot have " + what);
        }
    }

    private Model with(Consumer<ModelOptions> change) {
        ModelOptions changed = options.copy();
        change.accept(changed);
        return new Model(changed);
    }
}
