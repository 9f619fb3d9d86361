package io.segfit;

import static io.segfit.ModelParser.word;

import io.segfit.internal.model.Extensions;
import io.segfit.internal.model.Likelihood;
import io.segfit.internal.model.Spec;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings of a {@link Model}, and which go together. They change only on their way into a new one. */
final class ModelOptions {
    static final double USUAL_FREEDOM = 4;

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
    Family family = Family.NORMAL;
    double freedom = USUAL_FREEDOM;
    Log log = Log.NONE;
    boolean autoregressive;
    /** NaN to estimate it. */
    double autocorrelation;

    /** The model describes what a detector found, and is not to be searched. */
    boolean detected;

    double[] through = {};
    List<Slope> slopes = List.of();
    double[] at = {};
    List<Interval> within = List.of();

    ModelOptions copy() {
        ModelOptions copy = new ModelOptions();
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
        copy.family = family;
        copy.freedom = freedom;
        copy.log = log;
        copy.autoregressive = autoregressive;
        copy.autocorrelation = autocorrelation;
        copy.detected = detected;
        copy.through = through;
        copy.slopes = slopes;
        copy.at = at;
        copy.within = within;
        return copy;
    }

    boolean hasCounts() {
        return likelihood().isOfCounts();
    }

    Likelihood likelihood() {
        return switch (family) {
            case NORMAL -> Likelihood.NORMAL;
            case STUDENT -> Likelihood.STUDENT;
            case BINOMIAL -> Likelihood.BINOMIAL;
            case POISSON -> Likelihood.POISSON;
        };
    }

    boolean allowsKnotsAnywhere() {
        return method == Method.ML
                && at.length == 0
                && (join == Join.SMOOTH
                        ? segments.length() == 2
                        : join == Join.CONTINUOUS && segments.matches("[CL]{2,3}"));
    }

    /** The two ends of each change point's range, in the units of x; or none. */
    double[] rangeEnds() {
        return at.length > 0
                ? DoubleStream.of(at)
                        .flatMap(place -> DoubleStream.of(place, place))
                        .toArray()
                : within.stream()
                        .flatMapToDouble(range -> DoubleStream.of(range.lower(), range.upper()))
                        .toArray();
    }

    /** The same model of the logarithms themselves. */
    void takeLogarithms() {
        through = through.length == 0 ? through : new double[] {log.x(through[0]), log.y(through[1])};
        at = DoubleStream.of(at).map(log::x).toArray();
        within = within.stream()
                .map(range -> new Interval(
                        log.ofX() ? Math.log(Math.max(range.lower(), 0)) : range.lower(), log.x(range.upper())))
                .toList();
        log = Log.NONE;
    }

    Extensions extensions() {
        if (!isGeneral() && within.isEmpty()) {
            return Extensions.NONE;
        }
        ModelOptions own = copy();
        own.takeLogarithms();
        return new Extensions(
                likelihood(),
                freedom,
                autocorrelation,
                autoregressive,
                join == Join.SMOOTH,
                slopes.stream()
                        .map(Slope::range)
                        .flatMapToDouble(DoubleStream::of)
                        .toArray(),
                through.length == 0
                        ? through
                        : new double[] {own.through[0], likelihood().link(own.through[1])},
                own.rangeEnds(),
                at.length > 0);
    }

    /** Refuses settings that do not go together. */
    void check() {
        int count = segments.length();
        if (variance == Variance.ENDS && count != 3) {
            throw new IllegalArgumentException(
                    "the ends can share a variance only with three segments, and " + segments + " has " + count);
        }
        Require.that(
                at.length == 0 || (within.isEmpty() && breaks.length == 0 && knots == Knots.DATA),
                "change points that are given are not searched for, so they cannot have ranges, breaks or knots anywhere");
        Require.that(
                knots == Knots.DATA || allowsKnotsAnywhere(),
                join == Join.SMOOTH
                        ? "a smooth join can lie between data points only if it is the only one"
                        : "change points between data points need continuous joins and two or three segments, each C or L");
        if (isGeneral() || log != Log.NONE || !within.isEmpty()) {
            checkErrors();
            checkConstraints();
            checkLogarithms();
        }
    }

    private boolean isGeneral() {
        return family != Family.NORMAL
                || autoregressive
                || join == Join.SMOOTH
                || !slopes.isEmpty()
                || through.length > 0
                || at.length > 0;
    }

    private boolean needsCommonVariance() {
        return hasCounts() || autoregressive;
    }

    private void checkErrors() {
        Require.that(
                method == Method.ML,
                "the method " + word(method) + " cannot have a family, an autocorrelation, logarithms or constraints");
        Require.that(
                !isGeneral() || segments.length() <= Extensions.MAX_SEGMENTS || detected,
                "with a family, an autocorrelation or constraints, a model has at most " + Extensions.MAX_SEGMENTS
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
                    segments.charAt(s) == 'L' || slopes.get(s).equals(Slope.ANY),
                    "segment " + (s + 1) + " of " + segments + " is not a line, so its slope must be any");
        }
        if (through.length > 0 && hasCounts()) {
            Require.that(
                    Double.isFinite(likelihood().link(through[1])),
                    "the curve cannot pass through " + through[1] + ": "
                            + (family == Family.POISSON ? "a rate is positive" : "a probability lies between 0 and 1"));
        }
    }

    private void checkLogarithms() {
        Require.that(
                !log.ofY() || !hasCounts(),
                "the family " + word(family) + " has a scale of its own, so only x can have a logarithm");
        Require.that(!log.ofY() || resolution < 0, "the logarithms of y are not rounded, and have no resolution");
        Require.that(!log.ofX() || minWidth == 0, "a minimum width cannot go with the logarithm of x");
        Require.that(
                through.length == 0 || Double.isFinite(log.x(through[0]) + log.y(through[1])),
                "the point to pass through has a value that is not positive, and so has no logarithm");
        Require.that(
                !log.ofX()
                        || (DoubleStream.of(at).allMatch(place -> place > 0)
                                && within.stream().allMatch(range -> range.upper() > 0)),
                "a change point must be positive to have a logarithm");
    }

    /** As {@link ModelParser} reads them, without what is the same in the model that the segments or the method imply. */
    Map<String, String> text(ModelOptions implied) {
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
        if (method == Method.MMP) {
            text.put("prior", priors.get(0).text("r", "s") + "," + priors.get(1).text("v", "w"));
        }
        if (breaks.length > 0) {
            text.put("breaks", IntStream.of(breaks).mapToObj(String::valueOf).collect(Collectors.joining(",")));
        }
        addExtensions(text);
        return Collections.unmodifiableMap(text);
    }

    static String text(Interval range) {
        return (range.lower() == Double.NEGATIVE_INFINITY ? "" : range.lower()) + ".."
                + (range.upper() == Double.POSITIVE_INFINITY ? "" : range.upper());
    }

    private void addExtensions(Map<String, String> text) {
        text.put("family", family == Family.NORMAL ? "" : word(family));
        text.put("df", freedom == USUAL_FREEDOM ? "" : String.valueOf(freedom));
        text.put("log", log == Log.NONE ? "" : word(log));
        text.put(
                "autocorrelation",
                !autoregressive ? "" : Double.isNaN(autocorrelation) ? "auto" : String.valueOf(autocorrelation));
        text.put("through", list(DoubleStream.of(through).boxed()));
        text.put("slopes", list(slopes.stream()));
        text.put("at", list(DoubleStream.of(at).boxed()));
        text.put("within", list(within.stream().map(ModelOptions::text)));
        text.values().removeIf(String::isEmpty);
    }

    private static String list(Stream<?> items) {
        return items.map(String::valueOf).collect(Collectors.joining(","));
    }
}
