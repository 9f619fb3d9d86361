package io.segfit.analysis;

import io.segfit.CurveBatch;
import io.segfit.Fitter;
import io.segfit.Panel;
import io.segfit.PanelFit;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Estimates the distribution of change times across many series, with its options. */
public final class PanelAnalysis {
    public static final OptionTable OPTIONS = new OptionTable();

    private static final Option<Panel.Family> FAMILY =
            OPTIONS.add(Option.choice("family", Panel.Family.class, "The distribution of the values.")
                    .orElse("poisson"));
    private static final Option<Boolean> NO_CHANGE =
            OPTIONS.add(Option.flag("allow-no-change", "Let a series go without a change."));
    private static final Option<Boolean> PER_SERIES =
            OPTIONS.add(Option.flag("per-series", "Give each series its own parameters."));
    private static final Option<Double> TOLERANCE =
            OPTIONS.add(Option.of("tolerance", Double.class, "MOVE", "Stop once no probability moves more.")
                    .orElse("1e-5"));
    private static final Option<Integer> MAX_ITERATIONS =
            OPTIONS.add(Option.of("max-iterations", Integer.class, "N", "Give up after so many.")
                    .orElse("10000"));

    static {
        OPTIONS.add(ColumnOptions.EXPOSURE.needs(FAMILY.is(Panel.Family.POISSON)));
    }

    private final Arguments arguments;
    private final Panel panel;

    public PanelAnalysis(Arguments arguments, Consumer<String> notes) {
        this.arguments = arguments;
        Panel model = Panel.of(arguments.get(FAMILY))
                .withNoChange(arguments.has(NO_CHANGE))
                .withPerSeries(arguments.has(PER_SERIES));
        panel = arguments.apply(
                arguments.apply(model, TOLERANCE, Panel::withTolerance), MAX_ITERATIONS, Panel::withMaxIterations);
        if (arguments.has(PER_SERIES) && arguments.has(NO_CHANGE)) {
            notes.accept(
                    "with parameters of its own a series never fits worse for a change, so no change is understated");
        }
    }

    public static String advice(Caution warning) {
        return switch (warning) {
            case NOT_CONVERGED -> "the probabilities were still moving; see --max-iterations and --tolerance";
            case VARIANCE_AT_FLOOR -> "the values on one side of a change agree to within their rounding";
            default -> warning.advice();
        };
    }

    /** The series must share their axis. */
    public PanelResult run(Fitter fitter, String id, Axis axis, List<InputCurve> series) {
        PanelFit fit = panel.fit(
                fitter, CurveBatch.of(series.stream().map(InputCurve::curve).toList()));
        List<PanelResult.Series> members = IntStream.range(0, series.size())
                .mapToObj(
                        s -> new PanelResult.Series(series.get(s), fit.series().get(s), arguments.has(PER_SERIES)))
                .toList();
        return new PanelResult(
                id, axis, fit, members, arguments.get(FAMILY), arguments.has(PER_SERIES), arguments.has(NO_CHANGE));
    }
}
