package io.segfit.cli;

import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Engine;
import io.segfit.Fit;
import io.segfit.FitBatch;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Variance;
import io.segfit.cli.common.Text;
import io.segfit.cli.input.NamedCurve;
import io.segfit.cli.input.Origin;
import io.segfit.cli.input.ReadOptions;
import io.segfit.cli.output.Column;
import io.segfit.cli.output.Fields;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code segfit fit}. */
@Command(
        description = "Fit a given model to one curve or a batch.",
        footer = {
            "",
            "Examples:",
            "  segfit fit examples/trapezoids.csv",
            "  segfit fit rig.csv --x time --y force --by tire --segments LQL -o fits.csv"
        })
final class FitCommand implements Callable<Integer> {
    private final Console console;

    @Option(
            names = "--segments",
            paramLabel = "LETTERS",
            description = "A letter a segment: C constant, L line, Q quadratic (default: LLL).")
    @Nullable
    String segments;

    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "ml (default); or quandt or mmnpr, for a line that levels off.")
    Method method = Method.ML;

    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Mixin
    InputOptions input = new InputOptions();

    @Mixin
    ColumnOptions columns = new ColumnOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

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

    FitCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Model model = model();
        Usage.require(
                profileFile == null || method != Method.MMNPR,
                "--method mmnpr maximises no likelihood, so it has no --profile");
        Usage.require(
                profileFile == null || timeLimit == null,
                "--profile searches in full at every point, so it cannot go with --time-limit");
        Usage.require(
                method == Method.ML || (!verify && timeLimit == null), "--verify and --time-limit are for --method ml");
        Usage.require(
                !verify || engine.engine != Engine.REFERENCE,
                "--verify checks the native engine, so it cannot go with --engine reference");
        Usage.require(
                !verify || timeLimit == null,
                "--verify tries every break however long that takes, so it cannot go with --time-limit");
        Usage.require(
                timeLimit == null || (timeLimit > 0 && timeLimit < 1e9),
                "--time-limit must be a positive number of seconds");
        ReadOptions reading = input.readOptions(columns.roles());
        List<Origin> origins = Origin.of(input.files, console.in());
        FitView view = new FitView(model.segments(), furtherColumns());
        try (Session session = new Session(console, engine, this::configure);
                Fitter judge = Fitter.builder()
                        .engine(Engine.REFERENCE)
                        .pool(session.pool())
                        .build()) {
            // Fitting a curve with no points shows whether the model can have these columns.
            Usage.of("", () -> judge.fit(model, columns.curve(NamedCurve.failed("", "", ""))));
            return session.run(origins, reading, output, view, outputs -> {
                PointFiles files = new PointFiles(outputs, fittedFile, profileFile);
                return curves -> fit(session.fitter(), judge, model, curves, files);
            });
        }
    }

    private Model model() {
        Model named = segments == null ? Model.of(method) : Usage.of("--segments", () -> Model.of(segments));
        Model implied = method == Method.ML ? named : Model.of(method);
        Usage.require(
                named.segments().equals(implied.segments()),
                "--method " + Text.lowerCase(method) + " implies --segments " + implied.segments());
        Model model = modelOptions.applyTo(implied);
        if (model.join() == Join.CONTINUOUS
                && model.variance() == Variance.COMMON
                && model.segments().contains("CC")) {
            console.say(
                    "two joined constants are one, so nothing places the change point between them; for steps, add --join free");
        }
        return model;
    }

    private List<Column> furtherColumns() {
        List<Column> further = new ArrayList<>();
        for (int c = 0; c < columns.covariates.size(); c++) {
            further.add(Column.of("coefficient_" + columns.covariates.get(c), "covariate_coefficients", c));
        }
        if (method == Method.MMNPR) {
            further.add(Column.field("root"));
        }
        if (verify) {
            further.add(Column.field("verified"));
        }
        return further;
    }

    private Fitter.Builder configure(Fitter.Builder builder) {
        if (verify) {
            builder.engine(Engine.NATIVE);
        }
        return timeLimit == null ? builder : builder.timeLimit(Duration.ofNanos((long) Math.ceil(timeLimit * 1e9)));
    }

    private List<Fields> fit(Fitter fitter, Fitter judge, Model model, List<NamedCurve> curves, PointFiles files) {
        List<Curve> points = curves.stream().map(columns::curve).toList();
        CurveBatch batch = CurveBatch.of(points);
        FitBatch fits = fitter.fitAll(model, batch);
        FitBatch references = verify ? judge.fitAll(model, batch) : fits;
        List<Fields> records = new ArrayList<>();
        for (int c = 0; c < curves.size(); c++) {
            NamedCurve curve = curves.get(c);
            Fit fit = fits.get(c);
            Curve itsPoints = points.get(c);
            Fields record = FitRecords.of(curve, fit);
            if (fit.isOk()) {
                files.write(curve, itsPoints, fit, () -> fitter.profile(model, itsPoints));
            }
            if (verify) {
                record = Verification.difference(fit, references.get(c))
                        .map(difference -> FitRecords.failure(curve.id(), "mismatch", difference))
                        .orElse(record.isFailure() ? record : record.put("verified", true));
            }
            records.add(record);
        }
        return records;
    }
}
