package io.segfit.cli;

import io.segfit.Engine;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Prior;
import io.segfit.Variance;
import io.segfit.cli.common.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What to fit, and what to say of the fits: the options that {@code fit} and {@code footprint} share. */
final class FitOptions {
    @Option(
            names = "--segments",
            paramLabel = "LETTERS",
            description =
                    "A letter a segment: C constant, L line, Q quadratic (default: LLL). Or auto, to choose LLL or LQL.")
    @Nullable
    String segments;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "ml (default), bayes or mmp; or quandt or mmnpr, for a line that levels off.")
    Method method = Method.ML;

    @Option(
            names = "--prior",
            split = ",",
            paramLabel = "KEY=VALUE",
            description =
                    "For mmp: the Gamma shape and rate of the outer precision (r, s) and of the middle one (v, w).")
    Map<String, Double> prior = new LinkedHashMap<>();

    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Mixin
    UncertaintyOptions uncertainty = new UncertaintyOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    PictureOptions pictures = new PictureOptions();

    @Option(
            names = "--fitted",
            paramLabel = "FILE",
            description = "Write each point with its fitted value, residual and segment.")
    @Nullable
    Path fittedFile;

    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description = "Write the best log-likelihood for each place of each change point.")
    @Nullable
    Path profileFile;

    @Mixin
    EngineOptions engine = new EngineOptions();

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "Give each curve this long, then take the best fit so far.")
    @Nullable
    Double timeLimit;

    @Option(names = "--verify", description = "Check each fit against the exhaustive reference engine, which is slow.")
    boolean verify;

    boolean choosesShape() {
        return "auto".equalsIgnoreCase(segments);
    }

    boolean hasProfile() {
        return method == Method.ML || method == Method.QUANDT;
    }

    /** Checks that the options go together. With {@code --segments auto} the model is LQL. */
    Model model(Console console) {
        String letters = choosesShape() ? "LQL" : segments;
        Model named = letters == null ? Model.of(method) : Usage.of("--segments", () -> Model.of(letters));
        Model implied = method == Method.ML ? named : Model.of(method);
        Usage.require(
                named.segments().equals(implied.segments()),
                "--method " + Text.lowerCase(method) + " implies --segments " + implied.segments());
        Model model = withPrior(modelOptions.applyTo(implied));
        Usage.require(profileFile == null || hasProfile(), "--profile needs --method ml or quandt");
        Usage.require(
                !verify || (engine.engine != Engine.REFERENCE && method != Method.QUANDT && method != Method.MMNPR),
                "--verify checks the native engine, so it cannot go with --engine reference, or with --method quandt or mmnpr");
        Usage.require(
                timeLimit == null || (timeLimit > 0 && timeLimit < 1e9),
                "--time-limit must be a positive number of seconds");
        Usage.require(
                timeLimit == null || (method == Method.ML && !verify && profileFile == null && !uncertainty.refits()),
                "--time-limit is for a plain --method ml, without --verify, --profile, --intervals, --test or --replicates");
        uncertainty.check(model, choosesShape());
        if (model.join() == Join.CONTINUOUS
                && model.variance() == Variance.COMMON
                && model.segments().contains("CC")) {
            console.say(
                    "two joined constants are one, so nothing places the change point between them; for steps, add --join free");
        }
        return model;
    }

    Fitter.Builder configure(Fitter.Builder builder) {
        if (verify) {
            builder.engine(Engine.NATIVE);
        }
        return timeLimit == null ? builder : builder.timeLimit(Duration.ofNanos((long) Math.ceil(timeLimit * 1e9)));
    }

    private Model withPrior(Model model) {
        Usage.require(
                List.of("r", "s", "v", "w").containsAll(prior.keySet()),
                "--prior takes r, s, v and w, not " + prior.keySet());
        return prior.isEmpty() ? model : Usage.of("--prior", () -> model.withPriors(gamma("r", "s"), gamma("v", "w")));
    }

    private Prior gamma(String shapeKey, String rateKey) {
        double shape = prior.getOrDefault(shapeKey, 2.0);
        Double rate = prior.get(rateKey);
        return rate == null ? Prior.centred(shape) : Prior.gamma(shape, rate);
    }
}
