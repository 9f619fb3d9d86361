package io.segfit.internal.model;

import io.segfit.Family;
import io.segfit.Interval;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Prior;
import io.segfit.Slope;
import io.segfit.Variance;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Reads a model from options given as text. Whatever is refused is blamed on its option. */
public final class ModelParser {
    private static final List<String> NAMES = List.of(
            "segments",
            "method",
            "join",
            "variance",
            "knots",
            "min-points",
            "min-width",
            "resolution",
            "prior",
            "breaks",
            "family",
            "df",
            "log",
            "autocorrelation",
            "through",
            "slopes",
            "at",
            "within");

    private final Map<String, String> options;
    private final Function<Model, ModelOptions> inside;
    private Model model = Model.of(Method.ML);

    private ModelParser(Map<String, String> options, Function<Model, ModelOptions> inside) {
        this.inside = inside;
        this.options = options;
    }

    /** Each option is checked against those before it, on the inside of the model so far. */
    public static Model parse(Map<String, String> options, Function<Model, ModelOptions> inside) {
        for (String name : options.keySet()) {
            Require.that(
                    NAMES.contains(name), name + ": not an option of a model; those are " + String.join(", ", NAMES));
        }
        ModelParser parser = new ModelParser(options, inside);
        return parser.apply("method", (model, text) -> Model.of(constant(Method.class, text)))
                .apply("segments", ModelParser::withSegments)
                .apply("family", (model, text) -> model.withFamily(constant(Family.class, text)))
                .apply("df", (model, text) -> model.withDegreesOfFreedom(number(text)))
                .apply("log", (model, text) -> model.withLog(constant(Log.class, text)))
                .apply("autocorrelation", ModelParser::withAutocorrelation)
                .apply("join", (model, text) -> model.withJoin(constant(Join.class, text)))
                .apply("variance", parser::withVariance)
                .apply("knots", (model, text) -> model.withKnots(constant(Knots.class, text)))
                .apply("min-points", ModelParser::withMinPoints)
                .apply("min-width", (model, text) -> model.withMinWidth(number(text)))
                .apply("resolution", (model, text) -> model.withResolution(number(text)))
                .apply("prior", ModelParser::withPriors)
                .apply(
                        "breaks",
                        (model, text) -> model.withBreaks(items(text).stream()
                                .mapToInt(ModelParser::count)
                                .toArray()))
                .apply("through", ModelParser::withThrough)
                .apply(
                        "slopes",
                        (model, text) -> model.withSlopes(
                                items(text).stream().map(ModelParser::slope).toArray(Slope[]::new)))
                .apply(
                        "within",
                        (model, text) -> model.withRanges(
                                items(text).stream().map(ModelParser::range).toArray(Interval[]::new)))
                .apply("at", (model, text) -> model.withChangePoints(numbers(text)))
                .model;
    }

    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** In decimal arithmetic, so that it reads back as the same share. */
    static String percentage(double share) {
        return BigDecimal.valueOf(share).movePointRight(2).toPlainString() + "%";
    }

    private ModelParser apply(String name, BiFunction<Model, String, Model> setter) {
        String text = options.get(name);
        try {
            model = text == null ? model : setter.apply(model, text.strip());
            inside.apply(model).check();
            return this;
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": " + e.getMessage(), e);
        }
    }

    /** A model keeps the variance that its errors need, whatever it is told. Text that asks for another is a mistake. */
    private Model withVariance(Model before, String text) {
        Variance variance = constant(Variance.class, text);
        inside.apply(before).with(o -> o.variance = variance).check();
        return before.withVariance(variance);
    }

    private static Model withSegments(Model implied, String letters) {
        Model named = Model.of(letters);
        if (implied.method() == Method.ML) {
            return named;
        }
        Require.that(
                named.segments().equals(implied.segments()),
                "the method " + word(implied.method()) + " implies " + implied.segments() + ", not "
                        + named.segments());
        return implied;
    }

    private static Model withMinPoints(Model model, String text) {
        List<String> items = items(text);
        Require.that(
                text.matches("\\d+|(\\d+, *)?\\d*\\.?\\d+%"),
                "give a count, a percentage or both, such as 5, 10% or 5,10%, not '" + text + "'");
        Model counted = items.get(0).endsWith("%") ? model : model.withMinPoints(count(items.get(0)));
        String last = items.get(items.size() - 1);
        return last.endsWith("%")
                ? counted.withMinShare(
                        new BigDecimal(last.replace("%", "")).movePointLeft(2).doubleValue())
                : counted;
    }

    private static Model withAutocorrelation(Model model, String text) {
        return text.equalsIgnoreCase("auto")
                ? model.withEstimatedAutocorrelation()
                : model.withAutocorrelation(number(text));
    }

    private static Model withThrough(Model model, String text) {
        Require.that(items(text).size() == 2, "give an x and a y, such as 0,0, not '" + text + "'");
        return model.withThrough(numbers(text)[0], numbers(text)[1]);
    }

    private static Slope slope(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "any" -> Slope.ANY;
            case "up" -> Slope.UP;
            case "down" -> Slope.DOWN;
            default -> {
                Require.that(text.matches("[-+.\\d].*"), "give a number, any, up or down, not '" + text + "'");
                yield Slope.of(number(text));
            }
        };
    }

    private static Interval range(String text) {
        String[] ends = text.split(" *\\.\\. *", -1);
        Require.that(
                ends.length == 2 && !text.contains("..."),
                "give a range such as 1.5..3, ..4.5 or 2.., not '" + text + "'");
        return new Interval(
                ends[0].isEmpty() ? Double.NEGATIVE_INFINITY : number(ends[0]),
                ends[1].isEmpty() ? Double.POSITIVE_INFINITY : number(ends[1]));
    }

    private static double[] numbers(String text) {
        return items(text).stream().mapToDouble(ModelParser::number).toArray();
    }

    private static Model withPriors(Model model, String text) {
        Map<String, Double> given = new HashMap<>();
        for (String item : items(text)) {
            Require.that(
                    item.matches("[rsvw] *=.*"), "give any of r, s, v and w, such as r=10,s=40, not '" + item + "'");
            given.put(
                    item.substring(0, 1),
                    number(item.substring(item.indexOf('=') + 1).strip()));
        }
        return model.withPriors(prior(given, "r", "s"), prior(given, "v", "w"));
    }

    private static Prior prior(Map<String, Double> given, String shapeKey, String rateKey) {
        double shape = given.getOrDefault(shapeKey, GammaPrior.DEFAULT.shape());
        Double rate = given.get(rateKey);
        return rate == null ? Prior.centred(shape) : Prior.gamma(shape, rate);
    }

    private static <E extends Enum<E>> E constant(Class<E> type, String text) {
        List<String> words =
                Arrays.stream(type.getEnumConstants()).map(ModelParser::word).toList();
        int index = words.indexOf(text.toLowerCase(Locale.ROOT));
        Require.that(index >= 0, "give one of " + String.join(", ", words) + ", not '" + text + "'");
        return type.getEnumConstants()[index];
    }

    private static List<String> items(String text) {
        return Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    }

    private static int count(String text) {
        Require.that(text.matches("\\d{1,9}"), "'" + text + "' is not a count of points");
        return Integer.parseInt(text);
    }

    private static double number(String text) {
        try {
            return new BigDecimal(text).doubleValue();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("'" + text + "' is not a number", e);
        }
    }
}
