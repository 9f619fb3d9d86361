package io.segfit.cli.command;

import io.segfit.analysis.Analysis;
import io.segfit.analysis.DetectOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import java.util.List;

/** {@code segfit detect}. */
public final class DetectCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax(
                "Find how many change points each curve has, and where.",
                InputOptions.FILES,
                new OptionTable(
                                DetectOptions.TABLE,
                                InputOptions.WITH_STREAM,
                                OutputOptions.WITH_PICTURES,
                                BatchOutputs.OPTIONS)
                        .with(FitOutputs.FITTED, Workers.THREADS),
                List.of(
                        "segfit detect examples/trapezoids.csv --method auto",
                        "segfit detect examples/trapezoids.csv --max-changes any --intervals profile",
                        "segfit detect examples/counts.csv --segments C --direction up --min-change 5%",
                        "segfit detect examples/trapezoids.csv --method ppm -o posterior.json"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        return BatchRun.ofTables(console, arguments, files, Analysis.detect(arguments));
    }
}
