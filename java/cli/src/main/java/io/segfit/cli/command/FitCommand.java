package io.segfit.cli.command;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.FitAnalysis;
import io.segfit.analysis.FitOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.write.FitView;
import java.util.List;

/** {@code segfit fit}. */
public final class FitCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax(
                "Fit a given model to one curve or a batch.",
                InputOptions.FILES,
                new OptionTable(InputOptions.WITH_STREAM, FitOptions.COLUMNS, FitOutputs.OPTIONS),
                List.of(
                        "segfit fit examples/trapezoids.csv",
                        "segfit fit rig.csv --x time --y force --by tire --segments LQL -o fits.csv"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        FitAnalysis analysis = FitOutputs.analysis(console, arguments);
        FitView view = new FitView(analysis.schema(ColumnOptions.covariates(arguments)), analysis);
        return new BatchRun<>(console, arguments, InputSource.of(files, console.in()), analysis, view)
                .run(
                        (outputs, workers) -> {
                            FitOutputs own = new FitOutputs(arguments, outputs, workers);
                            return result -> own.write(result, null);
                        },
                        arguments.has(FitOutputs.PROFILE));
    }
}
