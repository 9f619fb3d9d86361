package io.segfit.analysis;

import static io.segfit.analysis.DetectOptions.JOIN;
import static io.segfit.analysis.DetectOptions.MAX_CHANGES;
import static io.segfit.analysis.DetectOptions.METHOD;
import static io.segfit.analysis.DetectOptions.PRIOR;
import static io.segfit.analysis.DetectOptions.SEGMENTS;

import io.segfit.AutoDetector;
import io.segfit.AutoDetector.Aspect;
import io.segfit.BicDetector;
import io.segfit.BicDetector.Criterion;
import io.segfit.Change;
import io.segfit.ChangeFilter;
import io.segfit.Checks;
import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Detection;
import io.segfit.Detector;
import io.segfit.DifferenceDetector;
import io.segfit.Engine;
import io.segfit.Family;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.PartitionDetector;
import io.segfit.Variance;
import io.segfit.Warning;
import io.segfit.analysis.DetectOptions.Procedure;
import io.segfit.analysis.DetectOptions.Sampler;
import io.segfit.analysis.change.ChangeOptions;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Refusals;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.terms.Terms;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds how many change points each curve has, and the fit that has them.
 *
 * @param <E> the detector's evidence
 */
final class DetectedModel<E> implements Finder<Detection<E>> {
    private static final List<String> BLOCK_PRIOR =
            List.of("intercept", "slope", "intercept_scale", "slope_scale", "a", "d");
    private static final List<String> CHANGE_PRIOR = List.of("p_alpha", "p_beta");

    private static final int MOST_IN_COUNTS = Inference.MOST_SEGMENTS - 1;
    private static final Duration TIME_TO_DRAW = Duration.ofSeconds(3);

    private final Arguments arguments;
    private final Log log;
    private final String method;
    private final Detector<E> detector;
    private final @Nullable ChangeFilter filter;
    private final Consumer<Schema<CurveResult>> evidenceFields;

    private DetectedModel(Arguments arguments, Detector<E> detector, Consumer<Schema<CurveResult>> evidenceFields) {
        this.arguments = arguments;
        log = Objects.requireNonNullElse(arguments.find(DetectOptions.LOG), Log.NONE);
        method = Text.lowerCase(arguments.get(METHOD));
        this.detector = detector.withLog(log);
        filter = ChangeOptions.areGiven(arguments) ? ChangeOptions.filter(arguments) : null;
        this.evidenceFields = evidenceFields;
    }

    static DetectedModel<?> of(Arguments arguments) {
        return switch (arguments.get(METHOD)) {
            case AUTO -> new DetectedModel<>(arguments, auto(arguments), DetectionFields::addChoice);
            case BIC -> new DetectedModel<>(arguments, bic(arguments), DetectionFields::addCriteria);
            case DCD -> new DetectedModel<>(arguments, dcd(arguments), DetectionFields::addTests);
            case PPM -> new DetectedModel<>(arguments, ppm(arguments), DetectionFields::addPosterior);
        };
    }

    @Override
    public @Nullable Model model() {
        return null;
    }

    @Override
    public Log log() {
        return log;
    }

    /** Steps have no slope to give in percent. */
    @Override
    public boolean hasPercentChanges() {
        return !arguments.get(SEGMENTS).equalsIgnoreCase("C")
                && (log == Log.Y || (log == Log.NONE && arguments.get(DetectOptions.FAMILY) == Family.POISSON));
    }

    @Override
    public String method() {
        return method;
    }

    /**
     * The criteria of a detection by BIC, with true values in place of as many bounds as a short time, and the
     * curve's time limit, allow. Near numbers come first, and then ever farther ones.
     */
    @Override
    public List<Criterion> criteriaToDraw(CurveResult result) {
        List<Criterion> rows = new ArrayList<>(result.criteria());
        if (!(detector instanceof BicDetector bic)
                || arguments.has(FitOptions.TOGETHER)
                || rows.stream().noneMatch(Criterion::bound)) {
            return rows;
        }
        int chosen = result.pieces().size() - 1;
        double dispersion = Math.max(1, result.fit().dispersion().orElse(1));
        Set<Integer> numbers = new LinkedHashSet<>();
        for (int away = 1; away < rows.size(); away += 1 + away / 4) {
            numbers.addAll(List.of(chosen - away, chosen + away, away));
        }
        numbers.removeIf(changes ->
                changes < 0 || changes >= rows.size() || !rows.get(changes).bound());
        Duration time = result.budget().upTo(TIME_TO_DRAW);
        long end = System.nanoTime() + time.toNanos();
        try (Fitter fitter = fitter().build()) {
            for (Iterator<Integer> next = numbers.iterator(); next.hasNext() && System.nanoTime() < end; ) {
                Criterion row = rows.get(next.next());
                // One slow search must leave time for others.
                Duration share = Duration.ofNanos(Math.min(time.toNanos() / 3, end - System.nanoTime()));
                fitter.within(
                                share,
                                timed -> timed.fit(
                                        bic.model(row.changes()), result.input().curve()))
                        .filter(fit -> fit.isOk() && fit.isExact())
                        .ifPresent(fit -> {
                            double value = row.value() + 2 * (row.logLikelihood() - fit.logLikelihood()) / dispersion;
                            rows.set(row.changes(), new Criterion(row.changes(), fit.logLikelihood(), value, true));
                        });
            }
        }
        return rows;
    }

    @Override
    public Fitter.Builder fitter() {
        return EngineOptions.fitter(arguments);
    }

    @Override
    public void addFields(FitFields fields) {
        DetectionFields.addMain(fields, arguments, isBic() ? 2 : 1, hasPercentChanges());
        evidenceFields.accept(fields.schema);
        if (filter != null) {
            DetectionFields.addSizes(fields.schema);
        }
    }

    @Override
    public String advice(Caution warning) {
        boolean isAuto = arguments.get(METHOD) == Procedure.AUTO;
        return switch (warning) {
            case AUTOCORRELATED_RESIDUALS ->
                isAuto
                        ? "the curve wanders like a random walk, so its change points only outline it, and need not be events"
                        : "neighbouring residuals are alike, which breeds false change points; try "
                                + (hasCounts()
                                        ? "a higher --penalty"
                                        : "--method auto" + (isBic() ? " or a higher --penalty" : ""));
            case OUTLIERS ->
                "some points lie far from the fit, which breeds false change points; "
                        + (hasCounts() ? "find them with --fitted" : "try --method auto");
            case OVERDISPERSED ->
                "the counts vary more than their family allows, so the criterion and any intervals allow for their dispersion";
            case JUMPS_FIT_BETTER ->
                hasCounts()
                        ? warning.advice()
                        : "the curve seems to jump rather than bend; try --method auto, --segments C or --join free";
            case MOST_CHANGES ->
                "the most change points that were tried won, so there may be more; try "
                        + (hasCounts() || arguments.has(FitOptions.TOGETHER)
                                ? "a higher --max-changes"
                                : "--method auto or --max-changes any");
            default -> warning.advice();
        };
    }

    @Override
    public List<Detection<E>> find(Fitter fitter, CurveBatch batch) {
        return detector.detectAll(fitter, batch);
    }

    @Override
    public List<Detection<E>> check(Fitter fitter, List<Detection<E>> found, CurveBatch batch) {
        return Checks.run(fitter, detector, found, batch);
    }

    @Override
    public @Nullable Problem refusal(InputCurve input, Detection<E> found) {
        return found.isOk() ? null : Refusals.explain(input, found.status(), found.message(), found.culprit());
    }

    @Override
    public Finding finding(Detection<E> found, Curve curve) {
        List<Criterion> criteria = CurveResult.criteriaIn(found.evidence());
        boolean exact =
                switch (arguments.get(METHOD)) {
                    case AUTO, BIC, DCD -> found.fit().isExact();
                    case PPM ->
                        arguments.get(DetectOptions.SAMPLER) == Sampler.EXACT
                                && !found.fit().warnings().contains(Warning.TIME_LIMIT);
                };
        int changes = found.fit().breaks().length;
        boolean mostWon = isBic()
                && !allowsAny(arguments)
                && changes > 0
                && changes == criteria.get(criteria.size() - 1).changes();
        return new Finding(
                found.fit(),
                exact,
                mostWon ? Set.of(Caution.MOST_CHANGES) : Set.of(),
                found.evidence(),
                filter == null ? null : passing(filter, Change.allIn(found.fit(), curve), found.evidence()));
    }

    private SortedMap<Integer, Change> passing(ChangeFilter filter, List<Change> changes, E evidence) {
        SortedMap<Integer, Change> passing = new TreeMap<>();
        IntStream.range(0, changes.size()).forEach(c -> passing.put(c, changes.get(c)));
        passing.values().removeIf(filter.negate());
        Aspect wanted = arguments.find(ChangeOptions.CHANGES_IN);
        if (wanted != null && evidence instanceof AutoDetector.Evidence choice) {
            passing.keySet().removeIf(c -> !choice.changed().get(c).contains(wanted));
        }
        return passing;
    }

    private boolean hasCounts() {
        return arguments.get(DetectOptions.FAMILY) != Family.NORMAL;
    }

    private boolean isBic() {
        return arguments.get(METHOD) == Procedure.BIC;
    }

    private static BicDetector bic(Arguments arguments) {
        BicDetector detector = arguments.blame(SEGMENTS, () -> BicDetector.of(arguments.get(SEGMENTS)));
        detector = arguments.has(ColumnOptions.ORDER) ? detector.withJoin(Join.FREE) : detector;
        detector = arguments.apply(detector, JOIN, BicDetector::withJoin);
        detector = withMaxChanges(detector, arguments);
        if (arguments.has(FitOptions.TOGETHER)) {
            arguments.require(
                    !allowsAny(arguments) && Integer.parseInt(arguments.get(MAX_CHANGES)) < Inference.MOST_SEGMENTS,
                    MAX_CHANGES,
                    "can be at most " + (Inference.MOST_SEGMENTS - 1) + " when the curves share their change points");
            detector = detector.together();
        }
        detector = arguments.apply(detector, DetectOptions.PENALTY, BicDetector::withPenalty);
        detector = arguments.apply(detector, DetectOptions.FAMILY, BicDetector::withFamily);
        detector = arguments.apply(detector, DetectOptions.VARIANCE, BicDetector::withVariance);
        detector = arguments.apply(detector, DetectOptions.MIN_WIDTH, BicDetector::withMinWidth);
        detector = arguments.apply(detector, DetectOptions.RESOLUTION, BicDetector::withResolution);
        return withMinPoints(detector, arguments, BicDetector::withMinPoints, BicDetector::withMinShare);
    }

    private static boolean allowsAny(Arguments arguments) {
        return arguments.get(MAX_CHANGES).strip().equalsIgnoreCase("any");
    }

    private static BicDetector withMaxChanges(BicDetector detector, Arguments arguments) {
        String most = arguments.get(MAX_CHANGES);
        boolean isLimited = arguments.get(DetectOptions.FAMILY) != Family.NORMAL
                && (!detector.model(0).segments().equals("C")
                        || arguments.has(ColumnOptions.COVARIATES)
                        || arguments.has(Terms.SEASON));
        String limit = "can be at most " + MOST_IN_COUNTS
                + " for counts, unless they are steps without covariates or a season";
        if (!allowsAny(arguments)) {
            arguments.require(
                    most.matches("[-+]?\\d{1,9}"),
                    MAX_CHANGES,
                    "must be a whole number or any, not " + Text.quote(most));
            arguments.require(!isLimited || Integer.parseInt(most) <= MOST_IN_COUNTS, MAX_CHANGES, limit);
            return arguments.blame(MAX_CHANGES, () -> detector.withMaxChanges(Integer.parseInt(most)));
        }
        arguments.require(!isLimited, MAX_CHANGES, limit);
        Model pair = detector.model(1);
        arguments.require(
                !pair.segments().contains("Q")
                        && (pair.join() == Join.FREE || arguments.get(DetectOptions.VARIANCE) == Variance.COMMON),
                MAX_CHANGES,
                "any needs constants or lines, and for joined lines a common variance");
        return detector.withAnyNumberOfChanges();
    }

    private static AutoDetector auto(Arguments arguments) {
        arguments.require(
                arguments.get(EngineOptions.ENGINE) != Engine.REFERENCE, METHOD, "auto needs the native engine");
        AutoDetector detector =
                arguments.apply(AutoDetector.create(), DetectOptions.PENALTY, AutoDetector::withPenalty);
        return withMinPoints(detector, arguments, AutoDetector::withMinPoints, AutoDetector::withMinShare);
    }

    private static <D> D withMinPoints(
            D unbounded, Arguments arguments, BiFunction<D, Integer, D> withCount, BiFunction<D, Double, D> withShare) {
        // A model reads the text, so that it means what it means for a fit.
        Map<String, String> typed = arguments.typed(new OptionTable().with(SEGMENTS, DetectOptions.MIN_POINTS));
        typed.putIfAbsent(SEGMENTS.name(), arguments.get(SEGMENTS));
        Model whole = UsageException.blame(arguments.dashes(), () -> Model.parse(typed));
        String bounds = whole.options().get(DetectOptions.MIN_POINTS.name());
        return arguments.blame(DetectOptions.MIN_POINTS, () -> {
            D detector = unbounded;
            for (String bound : bounds == null ? new String[0] : bounds.split(",", -1)) {
                detector = bound.endsWith("%")
                        ? withShare.apply(
                                detector,
                                new BigDecimal(bound.replace("%", ""))
                                        .movePointLeft(2)
                                        .doubleValue())
                        : withCount.apply(detector, Integer.parseInt(bound));
            }
            return detector;
        });
    }

    private static DifferenceDetector dcd(Arguments arguments) {
        DifferenceDetector detector = DifferenceDetector.create().withTraces(arguments.has(DetectOptions.TRACES));
        detector = arguments.apply(detector, DetectOptions.LEVEL, DifferenceDetector::withLevel);
        return arguments.apply(detector, JOIN, DifferenceDetector::withJoin);
    }

    private static PartitionDetector ppm(Arguments arguments) {
        List<String> names =
                Stream.concat(BLOCK_PRIOR.stream(), CHANGE_PRIOR.stream()).toList();
        Map<String, Double> prior = new HashMap<>();
        for (String item : arguments.list(PRIOR)) {
            String[] parts = item.split("=", 2);
            arguments.require(
                    parts.length == 2 && names.contains(parts[0]),
                    PRIOR,
                    "cannot have " + Text.quote(item) + "; it takes NAME=VALUE for " + String.join(", ", names));
            prior.put(parts[0], arguments.blame(PRIOR, () -> Double.valueOf(parts[1])));
        }
        PartitionDetector detector = arguments.blame(PRIOR, () -> withPrior(prior));
        return arguments.get(DetectOptions.SAMPLER) == Sampler.GIBBS
                ? detector.withGibbsSampler(arguments.get(DetectOptions.SEED))
                : detector;
    }

    private static PartitionDetector withPrior(Map<String, Double> prior) {
        PartitionDetector detector = PartitionDetector.create()
                .withChangePrior(prior.getOrDefault("p_alpha", 5.0), prior.getOrDefault("p_beta", 50.0));
        if (BLOCK_PRIOR.stream().noneMatch(prior::containsKey)) {
            return detector;
        }
        return detector.withBlockPrior(
                prior.getOrDefault("intercept", 0.0),
                prior.getOrDefault("slope", 0.0),
                prior.getOrDefault("intercept_scale", 1.0),
                prior.getOrDefault("slope_scale", 1.0),
                prior.getOrDefault("a", 0.001),
                prior.getOrDefault("d", 0.001));
    }
}
