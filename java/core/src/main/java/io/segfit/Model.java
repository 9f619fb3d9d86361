package io.segfit;

import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.ModelParser;
import io.segfit.internal.model.Require;
import io.segfit.internal.store.ByteReader;
import io.segfit.internal.store.ByteWriter;
import io.segfit.internal.store.Kind;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A segmented regression: the shapes of the segments, how they join, and which share a variance.
 * Immutable; each {@code with} method returns a changed copy, and their order does not matter. A value that is wrong by
 * itself, or for the segments, throws {@link IllegalArgumentException} at once. Options that do not go together throw it
 * when the model is used.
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
public final class Model implements Serializable {
    private static final long serialVersionUID = 1;

    private final transient ModelOptions options;

    Model(ModelOptions options) {
        this.options = options;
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
                        && letters.chars().allMatch(letter -> ModelOptions.SHAPES.indexOf(letter) >= 0),
                "segments must be one or more of the letters C, L and Q, such as LLL or LQL, not '" + segments + "'");
        return new Model(ModelOptions.of(letters));
    }

    /**
     * The model that a method implies, whose segments, joins and variances then cannot be changed. {@link Method#ML}
     * gives the default, LLL, and the Bayesian methods give that with free joins. Rogers' methods give LC with
     * separate variances and at least three points in each segment.
     */
    public static Model of(Method method) {
        return new Model(ModelOptions.of(method));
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
        return ModelParser.parse(options, Model::inside);
    }

    /** Sets whether the segments meet. */
    public Model withJoin(Join join) {
        Objects.requireNonNull(join, "join");
        return with(o -> o.join = join);
    }

    /** Sets which segments share a variance. Counts and autocorrelated errors keep {@link Variance#COMMON}. */
    public Model withVariance(Variance variance) {
        Objects.requireNonNull(variance, "variance");
        return with(o -> o.variance = variance);
    }

    /**
     * Sets the fewest points in every segment. By default the first and last have their degree + 2, and
     * inner ones their degree + 3, with one more for each covariate.
     */
    public Model withMinPoints(int points) {
        int least =
                options.segments.chars().map(ModelOptions.SHAPES::indexOf).max().orElseThrow()
                        + (options.method == Method.BAYES ? 2 : 1);
        Require.that(
                points >= least && points <= Curve.MAX_POINTS,
                "the minimum number of points for " + options.segments + " must be from " + least + " to "
                        + Curve.MAX_POINTS + ", not " + points);
        return with(o -> o.minPoints = points);
    }

    /** Also has every segment hold at least this share of a curve's points, rounded up: 0.1 for a tenth. */
    public Model withMinShare(double share) {
        int count = options.segments.length();
        Require.that(
                share >= 0 && share * count <= 1,
                "each of " + count + " segments cannot hold a share of " + share + " of the points");
        return with(o -> o.minShare = share);
    }

    /** Sets the least distance from one change point to the next, or to an end of the curve. */
    public Model withMinWidth(double width) {
        Require.that(
                width >= 0 && Double.isFinite(width), "the minimum width must be a number from 0 up, not " + width);
        return with(o -> o.minWidth = width);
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
        return with(o -> o.breaks = kept);
    }

    /** Sets {@link Method#MMP}'s priors on the precision of the outer segments and on that of the middle. */
    public Model withPriors(Prior outer, Prior middle) {
        return with(o -> o.priors = List.of(outer.inside(), middle.inside()));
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
            // The degrees of freedom go with the family that they were for.
            o.freedom = o.family == Family.STUDENT && family != Family.STUDENT ? Double.NaN : o.freedom;
            o.family = family;
        });
    }

    /**
     * Sets the degrees of freedom of {@link Family#STUDENT}: 4 by default, and the fewer, the less a spike counts.
     *
     * @since 0.2
     */
    public Model withDegreesOfFreedom(double freedom) {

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
        return with(o -> o.slopes = kept.stream().allMatch(Slope.ANY::equals)
                ? List.of()
                : kept.stream().map(Slope::inside).toList());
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
        List<Interval> kept = Stream.of(ranges)
                .map(range -> new Interval(range.lower() + 0.0, range.upper() + 0.0))
                .toList();
        int needed = options.segments.length() - 1;
        Require.that(kept.size() == needed, options.segments + " needs " + needed + " ranges, not " + kept.size());
        double reached = Double.NEGATIVE_INFINITY;
        for (Interval range : kept) {
            Require.that(
                    range.lower() <= range.upper()
                            && range.upper() > reached
                            && range.lower() < Double.POSITIVE_INFINITY,
                    "the range " + ModelOptions.rangeText(range) + " is empty, or lies before an earlier one");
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
        return !options.logOfX() && (options.logOfY() || options.family == Family.POISSON);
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
        return options.text();
    }

    /**
     * Returns the model in a form that later versions of segfit will read too.
     *
     * @since 0.2
     */
    public byte[] toBytes() {
        return ModelForm.write(new ByteWriter(Kind.MODEL), options).finish();
    }

    /**
     * Restores a model.
     *
     * @throws IllegalArgumentException if the bytes are damaged, hold something else, or come from a later version
     * @since 0.2
     */
    public static Model fromBytes(byte[] bytes) {
        return ByteReader.read(bytes, Kind.MODEL, ModelForm::read);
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

    ModelOptions inside() {
        return options;
    }

    /** With the floor of a curve that was rounded to this step, if the family has a floor. */
    Model withFloorOf(double step) {
        return options.hasCounts() ? this : withResolution(step);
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
        });
    }

    private Model with(Consumer<ModelOptions> change) {
        return new Model(options.with(change.andThen(o -> {
            o.variance = o.needsCommonVariance() ? Variance.COMMON : o.variance;
        })));
    }

    private Object writeReplace() {
        return new SerialForm(toBytes());
    }

    private void readObject(@SuppressWarnings("unused") ObjectInputStream in) throws InvalidObjectException {
        throw SerialForm.bypassed();
    }
}
