package io.segfit.cli;

import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Model;
import io.segfit.Variance;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a segmented model, apart from its segments. */
final class ModelOptions {
    @Option(names = "--join", paramLabel = "KIND", description = "continuous (default) or free.")
    @Nullable
    Join join;

    @Option(
            names = "--variance",
            paramLabel = "KIND",
            description = "ends (default for three segments), common or separate.")
    @Nullable
    Variance variance;

    @Option(names = "--knots", paramLabel = "WHERE", description = "data (default), or anywhere between the points.")
    @Nullable
    Knots knots;

    @Option(
            names = "--min-points",
            paramLabel = "N",
            description = "The fewest points in a segment: a count, or a percentage such as 10%%.")
    @Nullable
    String minPoints;

    @Option(names = "--min-width", paramLabel = "W", description = "The least width of a segment, in units of x.")
    @Nullable
    Double minWidth;

    @Option(
            names = "--resolution",
            paramLabel = "STEP",
            description = "The step that y was rounded to (default: detected).")
    @Nullable
    Double resolution;

    Model applyTo(Model plain) {
        Model model = apply(plain, "--join", join, Model::withJoin);
        model = apply(model, "--variance", variance, Model::withVariance);
        model = apply(model, "--knots", knots, Model::withKnots);
        model = apply(model, "--min-points", minPoints, ModelOptions::withMinPoints);
        model = apply(model, "--min-width", minWidth, Model::withMinWidth);
        return apply(model, "--resolution", resolution, Model::withResolution);
    }

    static <T> Model apply(Model model, String option, @Nullable T value, BiFunction<Model, T, Model> setter) {
        return value == null ? model : Usage.of(option, () -> setter.apply(model, value));
    }

    private static Model withMinPoints(Model model, String text) {
        Usage.require(
                text.matches("\\d{1,9}|\\d*\\.?\\d+%"),
                "--min-points takes a count or a percentage, not '" + text + "'");
        return text.endsWith("%")
                ? model.withMinShare(Double.parseDouble(text.replace("%", "")) / 100)
                : model.withMinPoints(Integer.parseInt(text));
    }
}
