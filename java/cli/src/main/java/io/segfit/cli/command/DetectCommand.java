package io.segfit.cli.command;

import io.segfit.analysis.ColumnOptions;
import io.segfit.analysis.DetectAnalysis;
import io.segfit.analysis.DetectOptions;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import io.segfit.cli.plot.Subject;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.write.DetectView;
import java.util.List;

/** {@code segfit detect}. */
public final class DetectCommand implements Command {
    @Override
    public Syntax syntax() {
        return new Syntax(
                "Find how many change points each curve has, and where.",
                InputOptions.FILES,
                new OptionTable(DetectOptions.TABLE, InputOptions.WITH_STREAM, OutputOptions.WITH_PICTURES)
                        .with(Workers.THREADS),
                List.of(
                        "segfit detect examples/trapezoids.csv --method auto",
                        "segfit detect examples/trapezoids.csv --max-changes any",
                        "segfit detect examples/counts.csv --segments C --min-points 15%",
                        "segfit detect examples/trapezoids.csv --method ppm -o posterior.json"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        return run(console, arguments, files, DetectAnalysis.of(arguments));
    }

    private static <E> int run(Console console, Arguments arguments, List<String> files, DetectAnalysis<E> analysis) {
        DetectView<E> view = new DetectView<>(analysis.schema(ColumnOptions.covariates(arguments)));
        return new BatchRun<>(console, arguments, InputSource.of(files, console.in()), analysis, view)
                .run(
                        (outputs, workers) ->
                                result -> new Subject<>(result, null, null, () -> analysis.criteriaToDraw(result)),
                        false);
    }
}
