package io.segfit;

import static io.segfit.ModelParser.word;

import io.segfit.internal.model.Estimator;
import io.segfit.internal.model.Spec;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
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
 * and Application to Footprint Data": continuous joins and {@link Variance#ENDS}.
 */
public final class Model {
    private static final String SHAPES = "CLQ";

    private final Options options;

    /** Changed only on its way into a new model. */
    private static final class Options {
        String segments = "";
        Join join = Join.CONTINUOUS;
        Variance variance = Variance.COMMON;
        int minPoints;
        double minShare;
        double minWidth;
        double resolution = Spec.DETECT;
        Knots knots = Knots.DATA;
        Method method = Method.ML;
        int[] breaks = {};
        List<Prior> priors = List.of(Prior.DEFAULT, Prior.DEFAULT);

        Options copy() {
            Options copy = new Options();
            copy.segments = segments;
            copy.join = join;
            copy.variance = variance;
            copy.minPoints = minPoints;
            copy.minShare = minShare;
            copy.minWidth = minWidth;
            copy.resolution = resolution;
            copy.knots = knots;
            copy.method = method;
            copy.breaks = breaks;
            copy.priors = priors;
            return copy;
        }
    }

    private Model(Options options) {
        this.options = options;
        int count = options.segments.length();
        Require.that(
                options.variance != Variance.ENDS || count == 3,
                "the ends can share a variance only with three segments, and " + options.segments + " has " + count);
        Require.that(
                options.knots == Knots.DATA || allowsKnotsAnywhere(),
                "change points between data points need continuous joins and two or three segments, each C or L");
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
        Options options = new Options();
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
     * min-points}, {@code min-width}, {@code resolution} and {@code prior}; and {@code breaks}, as in {@code 21,101}.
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
        Map<String, String> text = new LinkedHashMap<>();
        text.put("segments", options.segments);
        Options implied = (options.method == Method.ML ? of(options.segments) : of(options.method)).options;
        if (options.method != Method.ML) {
            text.put("method", word(options.method));
        }
        if (options.join != implied.join) {
            text.put("join", word(options.join));
        }
        if (options.variance != implied.variance) {
            text.put("variance", word(options.variance));
        }
        if (options.knots != implied.knots) {
            text.put("knots", word(options.knots));
        }
        if (options.minPoints != implied.minPoints) {
            text.put("min-points", String.valueOf(options.minPoints));
        }
        if (options.minShare > 0) {
            text.merge("min-points", ModelParser.percentage(options.minShare), (count, share) -> count + "," + share);
        }
        if (options.minWidth > 0) {
            text.put("min-width", String.valueOf(options.minWidth));
        }
        if (options.resolution >= 0) {
            text.put("resolution", String.valueOf(options.resolution));
        }
        if (options.method == Method.MMP) {
            text.put(
                    "prior",
                    options.priors.get(0).text("r", "s") + ","
                            + options.priors.get(1).text("v", "w"));
        }
        if (options.breaks.length > 0) {
            text.put(
                    "breaks",
                    IntStream.of(options.breaks).mapToObj(String::valueOf).collect(Collectors.joining(",")));
        }
        return Collections.unmodifiableMap(text);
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
                options.method == Method.MMNPR ? 1 : covariates,
                estimator());
    }

    boolean allowsKnotsAnywhere() {
        return options.method == Method.ML && options.join == Join.CONTINUOUS && options.segments.matches("[CL]{2,3}");
    }

    /** The same options on other shapes, as many as before. */
    Model withSegments(String segments) {
        Model changed = with(o -> o.segments = segments);
        return options.minPoints > 0 ? changed.withMinPoints(options.minPoints) : changed;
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

    private Model withBound(Consumer<Options> change) {
        requireAllowed(options.method != Method.MMNPR, "bounds on its break, which an equation gives");
        return with(change);
    }

    private void requireAllowed(boolean allowed, String what) {
        if (!allowed) {
            throw new IllegalArgumentException("the method " + word(options.method) + " cannot have " + what);
        }
    }

    private Model with(Consumer<Options> change) {
        Options changed = options.copy();
        change.accept(changed);
        return new Model(changed);
    }
}
