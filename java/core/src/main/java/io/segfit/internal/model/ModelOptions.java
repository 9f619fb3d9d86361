package io.segfit.internal.model;

import static io.segfit.internal.model.ModelParser.word;

import io.segfit.Family;
import io.segfit.Interval;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Variance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The inside of a {@link Model}: its options as they were given, and which go together. The fields are written only
 * within {@link #with}.
 */
public final class ModelOptions implements Cloneable {
    /** The letter of each degree. */
    public static final String SHAPES = "CLQ";

    private static final List<GammaPrior> USUAL_PRIORS = List.of(GammaPrior.DEFAULT, GammaPrior.DEFAULT);

    public String segments = "";
    public Join join = Join.CONTINUOUS;
    public Variance variance = Variance.COMMON;
    public int minPoints;
    public double minShare;
    public double minWidth;
    public double resolution = Spec.DETECT;
    public Knots knots = Knots.DATA;
    public Method method = Method.ML;
    public int[] breaks = {};
    public List<GammaPrior> priors = List.of();
    public Family family = Family.NORMAL;

    /** NaN unless it was given. */
    public double freedom = Double.NaN;

    public Log log = Log.NONE;
    public boolean autoregressive;
    /** NaN to estimate it. */
    public double autocorrelation;

    public double[] through = {};
    public List<Interval> slopes = List.of();
    public double[] at = {};
    public List<Interval> within = List.of();

    /** Spares a model that is fitted again and again its check. Threads that race for it only repeat that. */
    private boolean isChecked;

    private ModelOptions() {}

    /** What the segments imply, given as capital letters. */
    public static ModelOptions of(String segments) {
        ModelOptions options = new ModelOptions();
        options.segments = segments;
        options.variance = segments.length() == 3 ? Variance.ENDS : Variance.COMMON;
        return options;
    }

    /** What a method implies. */
    public static ModelOptions of(Method method) {
        boolean levelsOff = method == Method.QUANDT || method == Method.MMNPR;
        return of(levelsOff ? "LC" : "LLL").with(o -> {
            o.method = method;
            o.join = method == Method.BAYES || method == Method.MMP ? Join.FREE : Join.CONTINUOUS;
            o.variance = levelsOff ? Variance.SEPARATE : Variance.ENDS;
            o.minPoints = levelsOff ? 3 : 0;
            o.priors = method == Method.MMP ? USUAL_PRIORS : List.of();
        });
    }

    /** A changed copy. */
    public ModelOptions with(Consumer<ModelOptions> change) {
        try {
            ModelOptions copy = (ModelOptions) clone();
            copy.isChecked = false;
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** The model as the engines read it, for curves with these columns. Refuses whatever does not go together. */
    public Spec spec(Columns columns) {
        check();
        requireAllowed(method == Method.ML || !columns.order(), "an order other than x");
        requireAllowed(method == Method.ML || columns.covariates().isEmpty(), "covariates");
        requireAllowed(method != Method.MMNPR || !columns.weights(), "weights");
        Require.that(
                !columns.order() || join == Join.FREE,
                "a curve with an order of its own needs free joins, since its segments overlap in x");
        Require.that(
                !columns.order() || (!logOfX() && through.length == 0),
                "a curve with an order of its own cannot have the logarithm of x, or a point to pass through");
        Require.that(
                knots == Knots.DATA
                        || segments.length() <= 3
                        || columns.covariates().isEmpty(),
                "with covariates, at most two change points can lie between data points");
        Require.that(
                through.length == 0 || !columns.season().exists(),
                "a season would move the curve off the point that it is to pass through");

        int covariates = columns.covariates().size();
        int count = segments.length();
        int[] degrees = new int[count];
        int[] fewest = new int[count];
        for (int s = 0; s < count; s++) {
            degrees[s] = SHAPES.indexOf(segments.charAt(s));
            int usual = degrees[s] + (s == 0 || s == count - 1 ? 2 : 3) + covariates;
            fewest[s] = minPoints > 0 ? minPoints : usual;
        }
        ModelOptions scaled = onOwnScale();
        return new Spec(
                degrees,
                join,
                knots,
                variance,
                new Spec.Bounds(fewest, minShare, minWidth, breaks),
                at.length == 0 && within.isEmpty()
                        ? KnotRanges.NONE
                        : new KnotRanges(scaled.rangeEnds(), at.length > 0),
                scaled.constraints(),
                noise(),
                resolution,
                columns.covariates(),
                columns.season(),
                method,
                priors.isEmpty() ? USUAL_PRIORS : priors);
    }

    public boolean hasCounts() {
        return family == Family.BINOMIAL || family == Family.POISSON;
    }

    public boolean logOfX() {
        return log == Log.X || log == Log.XY;
    }

    public boolean logOfY() {
        return log == Log.Y || log == Log.XY;
    }

    /** An x on the scale that the segments describe. */
    public double scaledX(double x) {
        return logOfX() ? Math.log(x) : x;
    }

    /** A y, likewise. */
    public double scaledY(double y) {
        return logOfY() ? Math.log(y) : y;
    }

    /** From the scale that the segments describe to that of y, or of a probability or a rate. */
    public double mean(double predictor) {
        return logOfY() ? Math.exp(predictor) : noise().mean(predictor);
    }

    public boolean allowsKnotsAnywhere() {
        return method == Method.ML
                && at.length == 0
                && (join == Join.SMOOTH
                        ? segments.length() == 2
                        : join == Join.CONTINUOUS && segments.matches("[CL]{2,}") && hasSearchBetweenPoints());
    }

    /** More than two change points are found by dynamic programming, which knows only plain least squares. */
    private boolean hasSearchBetweenPoints() {
        return segments.length() <= 3 || (isPlain() && variance == Variance.COMMON);
    }

    /** The two ends of each change point's range, in the units of x; or none. */
    public double[] rangeEnds() {
        return at.length > 0
                ? DoubleStream.of(at)
                        .flatMap(place -> DoubleStream.of(place, place))
                        .toArray()
                : within.stream()
                        .flatMapToDouble(range -> DoubleStream.of(range.lower(), range.upper()))
                        .toArray();
    }

    /** The same model, for a curve whose logarithms have already been taken. */
    public ModelOptions onOwnScale() {
        if (log == Log.NONE) {
            return this;
        }
        return with(o -> {
            o.log = Log.NONE;
            o.through = through.length == 0 ? through : new double[] {scaledX(through[0]), scaledY(through[1])};
            o.at = DoubleStream.of(at).map(this::scaledX).toArray();
            o.within = within.stream()
                    .map(range -> new Interval(
                            logOfX() ? Math.log(Math.max(range.lower(), 0)) : range.lower(), scaledX(range.upper())))
                    .toList();
        });
    }

    /** The reverse, less the settings that only make sense of the logarithms themselves. */
    public ModelOptions describing(Log taken) {
        return with(o -> {
            o.log = taken;
            o.resolution = o.logOfY() ? Spec.DETECT : resolution;
            o.minWidth = o.logOfX() ? 0 : minWidth;
        });
    }

    private Noise noise() {
        return family == Family.NORMAL && !autoregressive
                ? Noise.GAUSSIAN
                : new Noise(
                        family, Double.isNaN(freedom) ? Noise.USUAL_FREEDOM : freedom, autoregressive, autocorrelation);
    }

    private List<Constraint> constraints() {
        if (slopes.isEmpty() && through.length == 0) {
            return List.of();
        }
        List<Constraint> rows = new ArrayList<>();
        for (int s = 0; s < slopes.size(); s++) {
            if (isBounded(slopes.get(s))) {
                rows.add(Constraint.onSlope(s, slopes.get(s)));
            }
        }
        if (through.length > 0) {
            rows.add(Constraint.onValue(through[0], noise().link(through[1])));
        }
        return List.copyOf(rows);
    }

    private static boolean isBounded(Interval range) {
        return Double.isFinite(range.lower()) || Double.isFinite(range.upper());
    }

    private ModelOptions implied() {
        return method == Method.ML ? of(segments) : of(method);
    }

    /** Refuses settings that do not go together. */
    public void check() {
        if (isChecked) {
            return;
        }
        checkMethod();
        Require.that(
                family == Family.STUDENT || Double.isNaN(freedom), "only the family student has degrees of freedom");
        int count = segments.length();
        if (variance == Variance.ENDS && count != 3) {
            throw new IllegalArgumentException(
                    "the ends can share a variance only with three segments, and " + segments + " has " + count);
        }
        Require.that(
                at.length == 0 || (within.isEmpty() && breaks.length == 0 && knots == Knots.DATA),
                "change points that are given are not searched for, so they cannot have ranges, breaks or knots anywhere");
        Require.that(
                knots == Knots.DATA || join != Join.CONTINUOUS || hasSearchBetweenPoints(),
                "more than two change points can lie between data points only with a common variance, and no family, autocorrelation, slopes or point to pass through");
        Require.that(
                knots == Knots.DATA || allowsKnotsAnywhere(),
                join == Join.SMOOTH
                        ? "a smooth join can lie between data points only if it is the only one"
                        : "change points between data points need continuous joins and at least two segments, each C or L");
        if (!isPlain() || log != Log.NONE || !within.isEmpty()) {
            checkErrors();
            checkConstraints();
            checkLogarithms();
        }
        isChecked = true;
    }

    private boolean isPlain() {
        return family == Family.NORMAL
                && !autoregressive
                && join != Join.SMOOTH
                && slopes.isEmpty()
                && through.length == 0
                && at.length == 0;
    }

    private void checkMethod() {
        requireAllowed(method == Method.MMP || priors.isEmpty(), "priors on its precisions");
        if (method == Method.ML) {
            return;
        }
        ModelOptions implied = implied();
        requireAllowed(join == implied.join, word(join) + " joins");
        requireAllowed(variance == implied.variance || needsCommonVariance(), "the variance pattern " + word(variance));
        requireAllowed(knots == Knots.DATA, "change points between data points");
        requireAllowed(
                method != Method.MMNPR
                        || (minPoints == implied.minPoints && minShare == 0 && minWidth == 0 && breaks.length == 0),
                "bounds on its break, which an equation gives");
    }

    private void requireAllowed(boolean allowed, String what) {
        if (!allowed) {
            throw new IllegalArgumentException("the method " + word(method) + " cannot have " + what);
        }
    }

    public boolean needsCommonVariance() {
        return hasCounts() || autoregressive;
    }

    private void checkErrors() {
        Require.that(
                method == Method.ML,
                "the method " + word(method) + " cannot have a family, an autocorrelation, logarithms or constraints");
        // A detector finds any number of steps in counts, and their model must read back.
        Require.that(
                isPlain() || segments.length() <= Spec.MAX_SEGMENTS || (hasCounts() && segments.matches("C+")),
                "with a family, an autocorrelation or constraints, a model has at most " + Spec.MAX_SEGMENTS
                        + " segments");
        Require.that(
                !autoregressive || family == Family.NORMAL,
                "the family " + word(family) + " cannot have an autocorrelation");
        Require.that(
                !needsCommonVariance() || variance == Variance.COMMON,
                hasCounts()
                        ? "the variance of a count follows from its mean"
                        : "autocorrelated errors need a common variance");
        Require.that(!hasCounts() || resolution < 0, "counts are not rounded, and have no resolution");
    }

    private void checkConstraints() {
        Require.that(
                join != Join.SMOOTH || !segments.matches(".*[CL]{2}.*"),
                "two lines or constants that join smoothly are one, so each join needs a Q beside it, as in QC or LQL");
        for (int s = 0; s < slopes.size(); s++) {
            Require.that(
                    segments.charAt(s) == 'L' || !isBounded(slopes.get(s)),
                    "segment " + (s + 1) + " of " + segments + " is not a line, so its slope must be any");
        }
        if (through.length > 0 && hasCounts()) {
            Require.that(
                    Double.isFinite(noise().link(through[1])),
                    "the curve cannot pass through " + through[1] + ": "
                            + (family == Family.POISSON ? "a rate is positive" : "a probability lies between 0 and 1"));
        }
    }

    private void checkLogarithms() {
        Require.that(
                !logOfY() || !hasCounts(),
                "the family " + word(family) + " has a scale of its own, so only x can have a logarithm");
        Require.that(!logOfY() || resolution < 0, "the logarithms of y are not rounded, and have no resolution");
        Require.that(!logOfX() || minWidth == 0, "a minimum width cannot go with the logarithm of x");
        Require.that(
                through.length == 0 || Double.isFinite(scaledX(through[0]) + scaledY(through[1])),
                "the point to pass through has a value that is not positive, and so has no logarithm");
        Require.that(
                !logOfX()
                        || (DoubleStream.of(at).allMatch(place -> place > 0)
                                && within.stream().allMatch(range -> range.upper() > 0)),
                "a change point must be positive to have a logarithm");
    }

    /** As {@link ModelParser} reads them, without what is the same in the model that the segments or the method imply. */
    public Map<String, String> text() {
        ModelOptions implied = implied();
        Map<String, String> text = new LinkedHashMap<>();
        text.put("segments", segments);
        if (method != Method.ML) {
            text.put("method", word(method));
        }
        if (join != implied.join) {
            text.put("join", word(join));
        }
        if (variance != (needsCommonVariance() ? Variance.COMMON : implied.variance)) {
            text.put("variance", word(variance));
        }
        if (knots != implied.knots) {
            text.put("knots", word(knots));
        }
        if (minPoints != implied.minPoints) {
            text.put("min-points", String.valueOf(minPoints));
        }
        if (minShare > 0) {
            text.merge("min-points", ModelParser.percentage(minShare), (count, share) -> count + "," + share);
        }
        if (minWidth > 0) {
            text.put("min-width", String.valueOf(minWidth));
        }
        if (resolution >= 0) {
            text.put("resolution", String.valueOf(resolution));
        }
        if (!priors.isEmpty()) {
            text.put("prior", priors.get(0).text("r", "s") + "," + priors.get(1).text("v", "w"));
        }
        if (breaks.length > 0) {
            text.put("breaks", IntStream.of(breaks).mapToObj(String::valueOf).collect(Collectors.joining(",")));
        }
        addNoiseAndConstraints(text);
        return Collections.unmodifiableMap(text);
    }

    public static String slopeText(Interval range) {
        return range.lower() == range.upper()
                ? String.valueOf(range.lower())
                : range.lower() == 0 ? "up" : range.upper() == 0 ? "down" : "any";
    }

    public static String rangeText(Interval range) {
        return (range.lower() == Double.NEGATIVE_INFINITY ? "" : range.lower()) + ".."
                + (range.upper() == Double.POSITIVE_INFINITY ? "" : range.upper());
    }

    private void addNoiseAndConstraints(Map<String, String> text) {
        text.put("family", family == Family.NORMAL ? "" : word(family));
        text.put(
                "df",
                Double.isNaN(freedom) || (freedom == Noise.USUAL_FREEDOM && family == Family.STUDENT)
                        ? ""
                        : String.valueOf(freedom));
        text.put("log", log == Log.NONE ? "" : word(log));
        text.put(
                "autocorrelation",
                !autoregressive ? "" : Double.isNaN(autocorrelation) ? "auto" : String.valueOf(autocorrelation));
        text.put("through", list(DoubleStream.of(through).boxed()));
        text.put("slopes", list(slopes.stream().map(ModelOptions::slopeText)));
        text.put("at", list(DoubleStream.of(at).boxed()));
        text.put("within", list(within.stream().map(ModelOptions::rangeText)));
        text.values().removeIf(String::isEmpty);
    }

    private static String list(Stream<?> items) {
        return items.map(String::valueOf).collect(Collectors.joining(","));
    }
}
