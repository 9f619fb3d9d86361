package io.segfit.analysis;

import io.segfit.BicDetector.Criterion;
import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Fitter;
import io.segfit.Interval;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.analysis.change.ChangeOptions;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.terms.Percents;
import io.segfit.analysis.terms.Terms;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What is done to each curve, as the options say: it gets a fit from a {@link Finder}, and then the checks and the
 * {@link Inference}, all within its time. Immutable, and its options are known to go together.
 */
public final class Analysis {
    private static final List<Option<?>> WITH_PLACES =
            List.of(FitOptions.THROUGH, FitOptions.AT, FitOptions.WITHIN, InferenceOptions.PREDICT, Percents.OVER);

    private final Arguments arguments;
    private final Function<Axis, Finder<?>> finders;
    private final boolean namesMoments;
    private final Request<?> usual;
    private final Inference inference;
    private final Terms terms;

    /** What the options come to, for one kind of x. */
    private record Request<T>(Finder<T> finder, double[] predictAt, Interval averageOver) {}

    private Analysis(Arguments arguments, Function<Axis, Finder<?>> finders) {
        this.arguments = arguments;
        this.finders = finders;
        String places = WITH_PLACES.stream()
                .map(option -> String.join(",", arguments.list(option)))
                .collect(Collectors.joining(","));
        namesMoments = PlaceText.hasMoments(places);
        usual = request(PlaceText.likelyAxis(places));
        ColumnOptions.check(arguments);
        EngineOptions.check(arguments);
        inference =
                new Inference(arguments, usual.finder().model(), usual.finder().hasPercentChanges());
        terms = new Terms(arguments);
        Percents.check(arguments, inference.givesPercentChanges(), arguments.has(ColumnOptions.ORDER));
    }

    /** Fits a given model, from arguments of {@link FitOptions} and {@link EngineOptions}. */
    public static Analysis fit(Arguments arguments) {
        return new Analysis(arguments, axis -> new GivenModel(arguments, axis));
    }

    /** Finds how many change points each curve has, from arguments of {@link DetectOptions}. */
    public static Analysis detect(Arguments arguments) {
        return new Analysis(DetectOptions.forInference(arguments), axis -> DetectedModel.of(arguments));
    }

    /** Empty if the number of segments is found for each curve. When the shape is to be chosen, it is the larger, LQL. */
    public Optional<Model> model() {
        return Optional.ofNullable(usual.finder().model());
    }

    /** Whether only the changes of some direction or size are reported. */
    public boolean choosesChanges() {
        return ChangeOptions.areGiven(arguments);
    }

    /** Whether the curves share their change points, so that all of them must come in one call of {@link #run}. */
    public boolean isTogether() {
        return arguments.has(FitOptions.TOGETHER);
    }

    public Inference inference() {
        return inference;
    }

    /** Whether a position in a result may lie between those of the curve, such as between two dates. */
    public boolean placesBetweenPoints() {
        return model().filter(model -> model.knots() == Knots.ANYWHERE).isPresent()
                || arguments.has(FitOptions.AT)
                || inference.givesIntervals()
                || inference.givesJointErrors()
                || inference.predictions() > 0
                || Percents.OPTIONS.options().stream().anyMatch(arguments::has);
    }

    /** The engine that it should run on. The caller adds the threads. */
    public Fitter.Builder fitter() {
        return usual.finder().fitter();
    }

    /** A new schema of its results, which an adapter may add to. */
    public Schema<CurveResult> schema(List<String> covariates) {
        FitFields fields = new FitFields(arguments, usual.finder().model(), covariates);
        usual.finder().addFields(fields);
        new InferenceFields(fields, inference).addAll();
        return fields.schema.addMessage();
    }

    public String advice(Caution warning) {
        return usual.finder().advice(warning);
    }

    /** The criteria of a detection by BIC, as a picture should show them; empty for any other result. */
    public List<Criterion> criteriaToDraw(CurveResult result) {
        return usual.finder().criteriaToDraw(result);
    }

    /** Hands on a result for each curve, in their order. */
    public void run(Fitter fitter, List<InputCurve> inputs, Consumer<CurveResult> results) {
        if (isTogether()) {
            runTogether(fitter, inputs, results);
            return;
        }
        for (int from = 0, to = 0; from < inputs.size(); from = to) {
            Axis axis = inputs.get(from).axis();
            while (to < inputs.size() && inputs.get(to).axis() == axis) {
                to++;
            }
            runAlong(axis, fitter, inputs.subList(from, to), results);
        }
    }

    /** Only one kind of x can be shared, and that is the commonest. */
    private void runTogether(Fitter fitter, List<InputCurve> inputs, Consumer<CurveResult> results) {
        Map<Axis, Integer> counts = new EnumMap<>(Axis.class);
        inputs.forEach(input -> counts.merge(input.axis(), input.problem() == null ? 1 : 0, Integer::sum));
        Axis axis = counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(Axis.NUMBER);
        Problem unlike = new Problem(
                "bad_place", "its x is of another kind than the other curves', so it cannot share their change points");
        List<InputCurve> alike = inputs.stream()
                .map(input -> input.problem() != null || input.axis() == axis
                        ? input
                        : InputCurve.failed(input.id(), unlike, input.provenance()))
                .toList();
        runAlong(axis, fitter, alike, results);
    }

    /** A date is a count of days or of seconds, according to the kind of x. */
    private void runAlong(Axis axis, Fitter fitter, List<InputCurve> inputs, Consumer<CurveResult> results) {
        Request<?> request;
        Percents percents;
        try {
            request = namesMoments ? request(axis) : usual;
            // With an order, the dates are the order's, and slopes are still along x.
            percents = Percents.along(
                    arguments.has(ColumnOptions.ORDER) ? Axis.NUMBER : axis, arguments, request.averageOver());
        } catch (UsageException e) {
            Problem problem = new Problem("bad_place", String.valueOf(e.getMessage()));
            deliver(inputs, (input, c) -> CurveResult.failed(input, problem), results);
            return;
        }
        for (List<InputCurve> alike : terms.inRuns(inputs)) {
            TimeBudget.share(
                    arguments,
                    alike,
                    (some, budget, sink) -> run(fitter, request, percents, some, budget, sink),
                    results);
        }
    }

    private <T> void run(
            Fitter fitter,
            Request<T> request,
            Percents percents,
            List<InputCurve> inputs,
            TimeBudget budget,
            Consumer<CurveResult> results) {
        Finder<T> finder = request.finder();
        List<Curve> curves = readable(inputs, finder.log());
        CurveBatch batch = CurveBatch.of(curves);
        List<T> found = budget.charge(() -> finder.find(fitter, batch));
        List<T> checked = arguments.has(InferenceOptions.NO_CHECKS)
                ? found
                : budget.spend(fitter, timed -> finder.check(timed, found, batch))
                        .orElseThrow();
        deliver(
                inputs,
                (input, c) -> {
                    Problem problem = finder.refusal(input, checked.get(c));
                    if (problem != null) {
                        return CurveResult.failed(input, problem);
                    }
                    Finder.Finding finding = finder.finding(checked.get(c), curves.get(c));
                    Inferred inferred =
                            inference.infer(fitter, finding, curves.get(c), request.predictAt(), percents, budget);
                    return CurveResult.of(input, finder.method(), finding, inferred, budget);
                },
                results);
    }

    private static List<Curve> readable(List<InputCurve> inputs, Log log) {
        List<Curve> curves = new ArrayList<>(inputs.size());
        for (InputCurve input : inputs) {
            if (input.problem() == null) {
                curves.add(input.curve(log));
            }
        }
        return curves;
    }

    /** Hands on a result for every input. A readable one's is made from its place among the {@link #readable}. */
    private static void deliver(
            List<InputCurve> inputs,
            BiFunction<InputCurve, Integer, CurveResult> result,
            Consumer<CurveResult> results) {
        int place = 0;
        for (InputCurve input : inputs) {
            Problem problem = input.problem();
            results.accept(problem != null ? CurveResult.failed(input, problem) : result.apply(input, place++));
        }
    }

    private Request<?> request(Axis axis) {
        Finder<?> finder = finders.apply(axis);
        boolean logOfX = finder.log() == Log.X || finder.log() == Log.XY;
        return new Request<>(
                finder,
                arguments.list(InferenceOptions.PREDICT).stream()
                        .mapToDouble(text -> arguments.blame(
                                InferenceOptions.PREDICT, () -> place(PlaceText.inNumbers(text, axis), logOfX)))
                        .toArray(),
                Percents.range(arguments, text -> place(PlaceText.inNumbers(text, axis), false)));
    }

    private static double place(String text, boolean positive) {
        try {
            double x = new BigDecimal(text).doubleValue();
            if (Double.isFinite(x) && (x > 0 || !positive)) {
                return x;
            }
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(Text.quote(text) + " is not a number", e);
        }
        throw new IllegalArgumentException(Text.quote(text) + (positive ? " has no logarithm" : " is too large"));
    }
}
