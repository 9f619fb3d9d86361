package io.segfit.analysis;

import static io.segfit.analysis.FitOptions.BLOCK_LENGTH;
import static io.segfit.analysis.FitOptions.INTERVALS;
import static io.segfit.analysis.FitOptions.LEVEL;
import static io.segfit.analysis.FitOptions.NO_CHECKS;
import static io.segfit.analysis.FitOptions.REPLICATES;
import static io.segfit.analysis.FitOptions.SEED;
import static io.segfit.analysis.FitOptions.STANDARD_ERRORS;
import static io.segfit.analysis.FitOptions.TEST;
import static io.segfit.analysis.FitOptions.VERIFY;

import io.segfit.ChangeTest;
import io.segfit.Checks;
import io.segfit.Curvature;
import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Interval;
import io.segfit.Intervals;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Log;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Posterior;
import io.segfit.StandardErrors;
import io.segfit.Summary;
import io.segfit.Uncertainty;
import io.segfit.analysis.FitEvidence.Ranges;
import io.segfit.analysis.FitOptions.IntervalKind;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Refusals;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits a given model, checks it, and says how sure it is. */
public final class FitAnalysis implements Analysis<FitEvidence> {
    private static final List<Option<String[]>> WITH_PLACES =
            List.of(FitOptions.THROUGH, FitOptions.AT, FitOptions.WITHIN, FitOptions.PREDICT);

    private final Arguments arguments;
    private final boolean choosesShape;
    private final Request usual;
    private final boolean namesMoments;
    private final Model model;
    private final String method;
    private final @Nullable IntervalKind kind;
    private final @Nullable Intervals intervals;
    private final @Nullable ChangeTest changeTest;
    private final boolean standardErrors;
    private final boolean assumesIndependence;
    private final boolean profiles;

    /** What the options come to, for one kind of x. */
    private record Request(Model model, double[] predictAt) {}

    /** The searches that follow one curve's fit. A step that runs out of time gives null, and a warning. */
    private record Steps(Fitter fitter, TimeBudget budget, Set<Caution> warnings) {
        <T> @Nullable T take(Function<Fitter, T> step) {
            Optional<T> done = budget.spend(fitter, step);
            if (done.isEmpty()) {
                warnings.add(Caution.TIME_LIMIT);
            }
            return done.orElse(null);
        }
    }

    /** From arguments of {@link FitOptions} and {@link EngineOptions}. */
    public FitAnalysis(Arguments arguments) {
        this(arguments, false);
    }

    /** The same, which may add the likelihood profiles to the evidence. */
    public FitAnalysis(Arguments arguments, boolean profiles) {
        this.arguments = arguments;
        this.profiles = profiles;
        choosesShape = "auto".equalsIgnoreCase(arguments.find(FitOptions.SEGMENTS));
        String places = WITH_PLACES.stream()
                .map(option -> String.join(",", arguments.list(option)))
                .collect(Collectors.joining(","));
        namesMoments = PlaceText.hasMoments(places);
        usual = request(PlaceText.likelyAxis(places));
        model = usual.model();
        arguments.require(
                !choosesShape
                        || (model.log() == Log.NONE
                                && model.family() == Family.NORMAL
                                && model.join() != Join.SMOOTH
                                && Stream.of(
                                                FitOptions.AUTOCORRELATION,
                                                FitOptions.THROUGH,
                                                FitOptions.SLOPES,
                                                FitOptions.AT)
                                        .noneMatch(arguments::has)),
                FitOptions.SEGMENTS,
                "auto cannot go with a family, logarithms, an autocorrelation, smooth joins, through, slopes or at: fit LLL and LQL, and compare their BIC");
        method = Text.lowerCase(model.method());
        kind = arguments.find(INTERVALS);
        ColumnOptions.check(arguments);
        EngineOptions.check(arguments);
        arguments.require(
                (kind == null && !arguments.has(TEST)) || model.segments().length() > 1,
                kind == null ? TEST : INTERVALS,
                "needs a model with a change point");
        // Made even if no intervals are wanted, since it checks the level and the replicates.
        Intervals chosen = intervals(arguments, kind);
        intervals = kind == null ? null : chosen;
        changeTest = arguments.has(TEST)
                ? ChangeTest.create().withReplicates(arguments.get(REPLICATES)).withSeed(arguments.get(SEED))
                : null;
        standardErrors = (kind != null || arguments.has(STANDARD_ERRORS)) && model.method() != Method.MMNPR;
        assumesIndependence = (givesIntervals() && kind != IntervalKind.BLOCK)
                || arguments.has(STANDARD_ERRORS)
                || arguments.has(FitOptions.PREDICT)
                || model.hasPercentChange()
                || changeTest != null
                || choosesShape;
    }

    /** When the shape is to be chosen, it is the larger one, LQL. */
    public Model model() {
        return model;
    }

    /** Whether a position in a result may lie between those of the curve, such as between two dates. */
    public boolean placesBetweenPoints() {
        return model.knots() == Knots.ANYWHERE
                || givesIntervals()
                || givesErrors()
                || arguments.has(FitOptions.AT)
                || arguments.has(FitOptions.PREDICT);
    }

    /** What the test of any change takes the curve to be, if that test was asked for. */
    public Optional<String> nullHypothesis() {
        return Optional.ofNullable(changeTest).map(test -> FitSchema.nullHypothesis(model));
    }

    public boolean givesIntervals() {
        return kind != null || model.method() == Method.BAYES;
    }

    @Override
    public Fitter.Builder fitter() {
        Fitter.Builder builder = EngineOptions.fitter(arguments);
        Duration limit = EngineOptions.timeLimit(arguments);
        if (limit != null && choosesShape) {
            // The choice takes two searches.
            builder.timeLimit(limit.plusNanos(1).dividedBy(2));
        }
        return arguments.has(VERIFY) ? builder.engine(Engine.NATIVE) : builder;
    }

    @Override
    public Schema<CurveResult<FitEvidence>> schema(List<String> covariates) {
        return new FitSchema(arguments, model, covariates).build(choosesShape, standardErrors, givesErrors());
    }

    @Override
    public String advice(Caution warning) {
        boolean counts = model.family() == Family.BINOMIAL || model.family() == Family.POISSON;
        if (warning == Caution.OVERDISPERSED) {
            return "the counts vary more than their family allows, so intervals were widened to match; "
                    + "the likelihood and BIC still claim too much";
        }
        if (warning == Caution.AUTOCORRELATED_RESIDUALS && counts) {
            return "neighbouring residuals are alike, so intervals and tests claim too much; the curve may need more segments";
        }
        if (warning == Caution.AUTOCORRELATED_RESIDUALS && changeTest != null) {
            return "neighbouring residuals are alike, so intervals and tests claim too much; try --autocorrelation auto";
        }
        return warning.advice();
    }

    @Override
    public boolean refits() {
        return kind != null || changeTest != null || arguments.has(REPLICATES);
    }

    @Override
    public void run(Fitter fitter, List<InputCurve> inputs, Consumer<CurveResult<FitEvidence>> results) {
        if (!namesMoments) {
            run(fitter, usual, inputs, results);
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

    /** A date is a count of days or of seconds, according to the kind of x. */
    private void runAlong(
            Axis axis, Fitter fitter, List<InputCurve> inputs, Consumer<CurveResult<FitEvidence>> results) {
        Request request;
        try {
            request = request(axis);
        } catch (UsageException e) {
            Problem problem = new Problem("bad_place", String.valueOf(e.getMessage()));
            Batches.deliver(inputs, (input, c) -> CurveResult.failed(input, problem), results);
            return;
        }
        run(fitter, request, inputs, results);
    }

    private void run(
            Fitter fitter, Request request, List<InputCurve> inputs, Consumer<CurveResult<FitEvidence>> results) {
        TimeBudget.share(arguments, inputs, (some, budget, sink) -> run(fitter, request, some, budget, sink), results);
    }

    private void run(
            Fitter fitter,
            Request request,
            List<InputCurve> inputs,
            TimeBudget budget,
            Consumer<CurveResult<FitEvidence>> results) {
        List<Curve> curves = Batches.readable(inputs, model.log());
        CurveBatch batch = CurveBatch.of(curves);
        List<Curvature> choices = budget.charge(() -> choices(fitter, request, batch));
        List<Fit> found = budget.charge(() -> fits(fitter, request, batch, choices));
        List<Fit> fits = arguments.has(NO_CHECKS)
                ? found
                : budget.spend(fitter, timed -> Checks.run(timed, found, batch)).orElseThrow();
        List<Fit> references = arguments.has(VERIFY) ? references(fitter.info().threads(), request, batch) : null;
        Batches.deliver(
                inputs,
                (input, c) -> {
                    Fit fit = fits.get(c);
                    Problem problem = references == null ? null : Verification.mismatch(fit, references.get(c));
                    if (problem != null || !fit.isOk()) {
                        return CurveResult.failed(input, problem != null ? problem : refusal(input, fit));
                    }
                    return result(
                            fitter, request, input, curves.get(c), fit, choosesShape ? choices.get(c) : null, budget);
                },
                results);
    }

    private CurveResult<FitEvidence> result(
            Fitter fitter,
            Request request,
            InputCurve input,
            Curve curve,
            Fit fit,
            @Nullable Curvature choice,
            TimeBudget budget) {
        Set<Caution> warnings = EnumSet.noneOf(Caution.class);
        Steps steps = new Steps(fitter, budget, warnings);
        if (assumesIndependence && fit.isAutocorrelated(curve)) {
            warnings.add(Caution.AUTOCORRELATED_RESIDUALS);
        }
        Ranges credible = fit.posterior().map(this::credible).orElse(null);
        Ranges ranges = credible;
        Uncertainty found = intervals == null ? null : steps.take(timed -> intervals.around(timed, fit, curve));
        if (found != null && kind != null) {
            ranges = new Ranges(
                    Text.lowerCase(kind),
                    arguments.get(LEVEL),
                    found.changePoints(),
                    found.length(),
                    found.replicates(),
                    found.blockLength());
            warnings.addAll(Caution.of(found.warnings()));
        }
        FitEvidence evidence = new FitEvidence(
                choice,
                choice != null && arguments.has(REPLICATES)
                        ? steps.take(
                                timed -> choice.wholeCurveTest(timed, arguments.get(REPLICATES), arguments.get(SEED)))
                        : null,
                ranges,
                credible,
                standardErrors ? StandardErrors.of(fit, curve) : null,
                changeTest == null ? null : steps.take(timed -> changeTest.test(timed, fit, curve)),
                writeUp(fit, curve, request.predictAt()),
                profiles ? steps.take(timed -> timed.profile(fit.model(), curve)) : null,
                fit.outliers(curve));
        return CurveResult.of(input, fit, method, fit.isExact(), warnings, evidence, budget);
    }

    /** Quandt's plateau is not fitted, so its model cannot be linearised. */
    private boolean givesErrors() {
        return arguments.has(STANDARD_ERRORS) && model.method() != Method.QUANDT;
    }

    private @Nullable WriteUp writeUp(Fit fit, Curve curve, double[] predictAt) {
        if (!givesErrors() && predictAt.length == 0 && !model.hasPercentChange()) {
            return null;
        }
        Summary summary = Summary.of(fit, curve, arguments.get(LEVEL));
        return new WriteUp(
                summary,
                arguments.get(LEVEL),
                givesErrors(),
                Arrays.stream(predictAt)
                        .mapToObj(x -> new WriteUp.Prediction(x, summary.prediction(x)))
                        .toList());
    }

    private Ranges credible(Posterior posterior) {
        double level = arguments.get(LEVEL);
        List<Interval> changePoints = posterior.changePoints().stream()
                .map(place -> place.interval(level))
                .toList();
        return new Ranges(
                "credible", level, changePoints, Optional.of(posterior.length().interval(level)), 0, 0);
    }

    private List<Curvature> choices(Fitter fitter, Request request, CurveBatch batch) {
        return choosesShape ? Curvature.of(fitter, request.model(), batch) : List.of();
    }

    private List<Fit> fits(Fitter fitter, Request request, CurveBatch batch, List<Curvature> choices) {
        if (choosesShape) {
            return choices.stream().map(Curvature::fit).toList();
        }
        List<Fit> fits = new ArrayList<>(batch.size());
        fitter.fitAll(request.model(), batch).forEach(fits::add);
        return fits;
    }

    private List<Fit> references(int threads, Request request, CurveBatch batch) {
        try (Fitter judge =
                Fitter.builder().engine(Engine.REFERENCE).threads(threads).build()) {
            return fits(judge, request, batch, choices(judge, request, batch));
        }
    }

    private static Problem refusal(InputCurve input, Fit fit) {
        String dropped = input.dropped() > 0 ? " (" + input.columns().describeDropped(input.dropped()) + ")" : "";
        return Refusals.explain(input, fit.status(), fit.message() + dropped, fit.culprit());
    }

    private Request request(Axis axis) {
        Map<String, String> typed = arguments.typed(new OptionTable(FitOptions.MODEL).with(FitOptions.BREAKS));
        if (choosesShape) {
            typed.put(FitOptions.SEGMENTS.name(), "LQL");
        }
        for (Option<String[]> option : WITH_PLACES) {
            typed.computeIfPresent(
                    option.name(), (name, text) -> arguments.blame(option, () -> PlaceText.inNumbers(text, axis)));
        }
        Model parsed = UsageException.blame(arguments.dashes(), () -> Model.parse(typed));
        boolean logOfX = parsed.log() == Log.X || parsed.log() == Log.XY;
        return new Request(
                parsed,
                arguments.list(FitOptions.PREDICT).stream()
                        .mapToDouble(text -> arguments.blame(
                                FitOptions.PREDICT, () -> place(PlaceText.inNumbers(text, axis), logOfX)))
                        .toArray());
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

    private static Intervals intervals(Arguments arguments, @Nullable IntervalKind kind) {
        Intervals chosen = kind == IntervalKind.PROFILE
                ? Intervals.profile()
                : kind == IntervalKind.BLOCK ? Intervals.blockBootstrap() : Intervals.bootstrap();
        chosen = arguments.apply(chosen, BLOCK_LENGTH, (any, length) -> Intervals.blockBootstrap(length));
        chosen = arguments.apply(chosen, LEVEL, Intervals::withLevel);
        chosen = arguments.apply(chosen, REPLICATES, Intervals::withReplicates);
        int replicates = arguments.get(REPLICATES);
        if (kind == IntervalKind.BOOTSTRAP || kind == IntervalKind.BLOCK) {
            arguments.require(
                    (replicates + 1) * (1 - arguments.get(LEVEL)) >= 2 - 1e-9,
                    REPLICATES,
                    replicates + " is too few for " + arguments.dashes() + "level " + arguments.get(LEVEL));
        }
        return chosen.withSeed(arguments.get(SEED));
    }
}
