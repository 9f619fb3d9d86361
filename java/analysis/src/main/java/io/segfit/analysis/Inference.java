package io.segfit.analysis;

import static io.segfit.analysis.InferenceOptions.BLOCK_LENGTH;
import static io.segfit.analysis.InferenceOptions.INTERVALS;
import static io.segfit.analysis.InferenceOptions.LEVEL;
import static io.segfit.analysis.InferenceOptions.PREDICT;
import static io.segfit.analysis.InferenceOptions.PROFILE;
import static io.segfit.analysis.InferenceOptions.REPLICATES;
import static io.segfit.analysis.InferenceOptions.SEED;
import static io.segfit.analysis.InferenceOptions.STANDARD_ERRORS;
import static io.segfit.analysis.InferenceOptions.TEST;

import io.segfit.ChangeTest;
import io.segfit.Curvature;
import io.segfit.Curve;
import io.segfit.Family;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Interval;
import io.segfit.Intervals;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Posterior;
import io.segfit.StandardErrors;
import io.segfit.Summary;
import io.segfit.Uncertainty;
import io.segfit.analysis.InferenceOptions.IntervalKind;
import io.segfit.analysis.Inferred.Ranges;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.terms.Percents;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Says how sure a fit is, however it was found, as far as the {@link InferenceOptions} ask. */
public final class Inference {
    /** As many as the engines can search in counts. The errors of percent changes take time in its cube. */
    static final int MOST_SEGMENTS = 32;

    private final Arguments arguments;
    private final @Nullable Model model;
    private final Method method;
    private final @Nullable IntervalKind kind;
    private final @Nullable Intervals intervals;
    private final @Nullable ChangeTest changeTest;
    private final boolean givesErrorsGivenBreaks;
    private final boolean givesPercentChanges;
    private final boolean givesWriteUp;
    private final boolean givesProfiles;
    private final boolean isTogether;
    private final boolean assumesIndependence;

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

    /** The model is null if the number of segments is found for each curve. */
    Inference(Arguments all, @Nullable Model model, boolean givesPercentChanges) {
        this.givesPercentChanges = givesPercentChanges;
        this.model = model;
        isTogether = all.has(FitOptions.TOGETHER);
        arguments = InferenceOptions.TABLE.select(all);
        method = model == null ? Method.ML : model.method();
        kind = arguments.find(INTERVALS);
        arguments.require(
                (kind == null && !arguments.has(TEST))
                        || model == null
                        || model.segments().length() > 1,
                kind == null ? TEST : INTERVALS,
                "needs a model with a change point");
        // Made even if no intervals are wanted, since it checks the level and the replicates.
        Intervals chosen = intervals(arguments, kind);
        intervals = kind == null ? null : chosen;
        changeTest = arguments.has(TEST)
                ? ChangeTest.create().withReplicates(arguments.get(REPLICATES)).withSeed(arguments.get(SEED))
                : null;
        givesErrorsGivenBreaks = (kind != null || arguments.has(STANDARD_ERRORS)) && method != Method.MMNPR;
        givesWriteUp = givesJointErrors() || predictions() > 0 || givesPercentChanges();
        givesProfiles = arguments.has(PROFILE);
        assumesIndependence = (givesIntervals() && kind != IntervalKind.BLOCK)
                || arguments.has(STANDARD_ERRORS)
                || arguments.has(PREDICT)
                || givesPercentChanges()
                || changeTest != null;
    }

    public boolean givesIntervals() {
        return kind != null || givesPosterior();
    }

    /** The one segment that the test of any change compares a model with, if that test was asked for. */
    public Optional<String> nullHypothesis() {
        if (changeTest == null || model == null) {
            return Optional.empty();
        }
        return Optional.of(
                switch (ChangeTest.nullShape(model)) {
                    case "C" -> "constant";
                    case "L" -> "line";
                    default -> "parabola";
                });
    }

    /** Whether each curve is fitted many times over, so that the fitter's count of fits is no measure of progress. */
    public boolean refits() {
        return kind != null || changeTest != null || arguments.has(REPLICATES) || givesProfiles;
    }

    @Nullable
    IntervalKind intervalKind() {
        return kind;
    }

    boolean givesPosterior() {
        return method == Method.BAYES;
    }

    boolean givesErrorsGivenBreaks() {
        return givesErrorsGivenBreaks;
    }

    /** Those that allow for the change points. Quandt's plateau is not fitted, so its model cannot be linearised. */
    public boolean givesJointErrors() {
        return arguments.has(STANDARD_ERRORS) && method != Method.QUANDT;
    }

    public boolean givesPercentChanges() {
        return givesPercentChanges;
    }

    /** What its intervals and errors take as given although the curves chose it, as the output spells that. */
    public Optional<String> takenAsGiven() {
        return kind == null && !givesWriteUp
                ? Optional.empty()
                : Optional.ofNullable(isTogether ? "change_points" : model == null ? "number_of_changes" : null);
    }

    /** The number of places that the curve is predicted at. */
    int predictions() {
        return arguments.list(PREDICT).size();
    }

    /** Of the intervals. */
    public double level() {
        return arguments.get(LEVEL);
    }

    int replicates() {
        return arguments.get(REPLICATES);
    }

    Inferred infer(
            Fitter fitter,
            Finder.Finding finding,
            Curve curve,
            double[] predictAt,
            Percents percents,
            TimeBudget budget) {
        Fit fit = finding.fit();
        Curvature choice = finding.evidence() instanceof Curvature curvature ? curvature : null;
        Set<Caution> warnings = EnumSet.noneOf(Caution.class);
        Steps steps = new Steps(fitter, budget, warnings);
        if ((assumesIndependence || choice != null) && fit.isAutocorrelated(curve)) {
            warnings.add(Caution.AUTOCORRELATED_RESIDUALS);
        }
        Ranges credible = fit.posterior().map(this::credible).orElse(null);
        Ranges ranges = credible;
        boolean isLarge = model == null && fit.breaks().length >= MOST_SEGMENTS;
        boolean skipsIntervals = isLarge && intervals != null && fit.model().family() != Family.NORMAL;
        boolean skipsWriteUp =
                isLarge && givesWriteUp && !givesJointErrors() && predictions() == 0 && percents.isOfWholeCurve();
        if (skipsIntervals || skipsWriteUp) {
            warnings.add(Caution.TOO_MANY_SEGMENTS);
        }
        Uncertainty found =
                intervals == null || skipsIntervals ? null : steps.take(timed -> intervals.around(timed, fit, curve));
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
        return new Inferred(
                choice != null && arguments.has(REPLICATES)
                        ? steps.take(timed -> choice.wholeCurveTest(timed, replicates(), arguments.get(SEED)))
                        : null,
                ranges,
                credible,
                givesErrorsGivenBreaks ? StandardErrors.of(fit, curve) : null,
                changeTest == null ? null : steps.take(timed -> changeTest.test(timed, fit, curve)),
                givesWriteUp && !skipsWriteUp ? writeUp(fit, curve, predictAt, percents) : null,
                percents,
                givesProfiles ? steps.take(timed -> timed.profile(fit.model(), curve)) : null,
                fit.outliers(curve),
                warnings);
    }

    private WriteUp writeUp(Fit fit, Curve curve, double[] predictAt, Percents percents) {
        Summary summary = Summary.of(fit, curve, arguments.get(LEVEL));
        return new WriteUp(
                summary,
                arguments.get(LEVEL),
                givesJointErrors(),
                Arrays.stream(predictAt)
                        .mapToObj(x -> new WriteUp.Prediction(x, summary.prediction(x)))
                        .toList(),
                percents,
                percents.rangeIn(fit));
    }

    private Ranges credible(Posterior posterior) {
        double level = arguments.get(LEVEL);
        List<Interval> changePoints = posterior.changePoints().stream()
                .map(place -> place.interval(level))
                .toList();
        return new Ranges(
                "credible", level, changePoints, Optional.of(posterior.length().interval(level)), 0, 0);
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
