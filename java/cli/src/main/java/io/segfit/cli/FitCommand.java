package io.segfit.cli;

import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Engine;
import io.segfit.FitBatch;
import io.segfit.Fitter;
import io.segfit.Model;
import io.segfit.cli.input.NamedCurve;
import io.segfit.cli.input.Origin;
import io.segfit.cli.input.ReadOptions;
import io.segfit.cli.input.Role;
import io.segfit.cli.output.Column;
import io.segfit.cli.output.Fields;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    String segments = "LLL";

    @Mixin
    ModelOptions modelOptions = new ModelOptions();

    @Mixin
    InputOptions input = new InputOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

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
        Model model = modelOptions.applyTo(Usage.of("--segments", () -> Model.of(segments)));
        Usage.require(
                !verify || engine.engine != Engine.REFERENCE,
                "--verify checks the native engine, so it cannot go with --engine reference");
        Usage.require(
                !verify || timeLimit == null,
                "--verify tries every break however long that takes, so it cannot go with --time-limit");
        Usage.require(
                timeLimit == null || (timeLimit > 0 && timeLimit < 1e9),
                "--time-limit must be a positive number of seconds");
        ReadOptions reading = input.readOptions(Map.of());
        List<Origin> origins = Origin.of(input.files, console.in());
        FitView view = new FitView(model.segments(), verify ? List.of(Column.field("verified")) : List.of());
        try (Session session = new Session(console, engine, this::configure);
                Fitter judge = Fitter.builder()
                        .engine(Engine.REFERENCE)
                        .pool(session.pool())
                        .build()) {
            return session.run(
                    origins, reading, output, view, outputs -> curves -> fit(session.fitter(), judge, model, curves));
        }
    }

    private Fitter.Builder configure(Fitter.Builder builder) {
        if (verify) {
            builder.engine(Engine.NATIVE);
        }
        return timeLimit == null ? builder : builder.timeLimit(Duration.ofNanos((long) Math.ceil(timeLimit * 1e9)));
    }

    private List<Fields> fit(Fitter fitter, Fitter judge, Model model, List<NamedCurve> curves) {
        CurveBatch batch = CurveBatch.of(curves.stream()
                .map(curve -> Curve.of(curve.column(Role.X), curve.column(Role.Y)))
                .toList());
        FitBatch fits = fitter.fitAll(model, batch);
        FitBatch references = verify ? judge.fitAll(model, batch) : fits;
        List<Fields> records = new ArrayList<>();
        for (int c = 0; c < curves.size(); c++) {
            NamedCurve curve = curves.get(c);
            Fields record = FitRecords.of(curve, fits.get(c));
            if (verify) {
                record = Verification.difference(fits.get(c), references.get(c))
                        .map(difference -> FitRecords.failure(curve.id(), "mismatch", difference))
                        .orElse(record.isFailure() ? record : record.put("verified", true));
            }
            records.add(record);
        }
        return records;
    }
}
