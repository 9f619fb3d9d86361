package io.segfit.cli.command;

import io.segfit.Join;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Variance;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.EngineOptions;
import io.segfit.analysis.FitOptions;
import io.segfit.analysis.InferenceOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import java.util.List;
import java.util.function.Consumer;

/** {@code segfit fit}. */
public final class FitCommand implements Command {
    /** The options that it shares with {@code footprint}. */
    static final OptionTable OPTIONS = new OptionTable(
                    FitOptions.TABLE,
                    EngineOptions.TABLE,
                    new OptionTable().with(Workers.THREADS),
                    OutputOptions.WITH_PICTURES,
                    BatchOutputs.OPTIONS)
            .with(FitOutputs.FITTED, InferenceOptions.PROFILE.needs(FitOptions.METHOD.is(Method.ML, Method.QUANDT)));

    @Override
    public Syntax syntax() {
        return new Syntax(
                "Fit a given model to one curve or a batch.",
                InputOptions.FILES,
                new OptionTable(InputOptions.WITH_STREAM, FitOptions.COLUMNS, OPTIONS),
                List.of(
                        "segfit fit examples/trapezoids.csv",
                        "segfit fit rig.csv --x time --y force --by tire --segments LQL -o fits.csv"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        return BatchRun.ofTables(console, arguments, files, analysis(console::say, arguments));
    }

    public static Analysis analysis(Consumer<String> notes, Arguments arguments) {
        Analysis analysis = Analysis.fit(arguments);
        Model model = analysis.model().orElseThrow();
        if (model.join() == Join.CONTINUOUS
                && model.variance() == Variance.COMMON
                && model.segments().contains("CC")) {
            notes.accept(
                    "two joined constants are one, so nothing places the change point between them; for steps, add --join free");
        }
        return analysis;
    }
}
