package io.segfit;

import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Choice.Effort;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/**
 * Of the fits with 0, 1, 2, ... change points between segments of one shape, finds the one with the least
 *
 * <pre>-2l + penalty p log n</pre>
 *
 * <p>where p counts the free coefficients, the variances and the change points. A penalty of 1 is plain BIC. For
 * constants and lines, the native engine proves the winner without fitting the numbers that a bound rules out.
 *
 * <p>Each {@code with} method returns a changed copy, or throws {@link IllegalArgumentException}.
 */
public final class BicDetector implements Detector<List<BicDetector.Criterion>> {
    private static final double DEFAULT_PENALTY = 1.5;
    private static final int DEFAULT_MIN_POINTS = 5;
    private static final int DEFAULT_MAX_CHANGES = 5;
    private static final int ANY = -1;
    private static final int SHORT_CURVE = 200;

    private final Options options;

    /**
     * The best fit with one number of change points. Numbers that the curve has no room for are left out, and
     * so are those more than 31 above the winner, if bounds dealt with them.
     *
     * @param value the criterion, of which the least wins
     * @param exact whether that fit is {@linkplain Fit#isExact proven best}
     * @param bound whether the number was not fitted: its log-likelihood is then at most this one, and its criterion at
     *     least the value; since 0.2
     */
    public record Criterion(int changes, double logLikelihood, double value, boolean exact, boolean bound) {
        /** Of a number that was fitted. */
        public Criterion(int changes, double logLikelihood, double value, boolean exact) {
            this(changes, logLikelihood, value, exact, false);
        }
    }

    /** Changed only on its way into a new detector. */
    private static final class Options {
        /** Of one segment, with the joins and variances that the others will have. */
        Model whole;

        int maxChanges = DEFAULT_MAX_CHANGES;
        double penalty = DEFAULT_PENALTY;
        int minPoints;
        double minShare;
        double minWidth;
        double resolution = Spec.DETECT;

        Options(Model whole) {
            this.whole = whole;
        }
    }

    private BicDetector(Options options) {
        this.options = options;
    }

    /**
     * Up to five change points, a common variance and a penalty of 1.5. Constants get free joins, and the other
     * shapes continuous ones.
     *
     * @param shape of every segment: C for a constant, L for a line, Q for a quadratic
     */
    public static BicDetector of(String shape) {
        Require.that(shape.matches("(?i)[CLQ]"), "the shape must be one letter, C, L or Q, not '" + shape + "'");
        return new BicDetector(
                new Options(Model.of(shape).withJoin(shape.equalsIgnoreCase("C") ? Join.FREE : Join.CONTINUOUS)));
    }

    /** Sets the most change points to try. */
    public BicDetector withMaxChanges(int changes) {
        Require.that(changes >= 0, "the most change points must be 0 or more, not " + changes);
        return with(o -> o.maxChanges = changes);
    }

    /**
     * Lets there be as many change points as the curve has room for. That needs constants or lines without covariates,
     * and for joined lines a common variance. The reference engine tries every vector of breaks, and so can do it only
     * for a few dozen points.
     *
     * @since 0.2
     */
    public BicDetector withAnyNumberOfChanges() {
        return with(o -> o.maxChanges = ANY);
    }

    /** Sets the multiple of BIC's penalty. */
    public BicDetector withPenalty(double penalty) {
        Require.positive("the penalty", penalty);
        return with(o -> o.penalty = penalty);
    }

    /** Sets whether the segments meet. Constants cannot. */
    public BicDetector withJoin(Join join) {
        Require.that(join != Join.SMOOTH, "change points can be counted only with continuous or free joins");
        Require.that(
                join == Join.FREE || !options.whole.segments().equals("C"),
                "joined constants are one constant, so the shape C needs free joins");
        return with(o -> o.whole = o.whole.withJoin(join));
    }

    /**
     * Has y be counts, whose trials or exposures are the curves' weights. That needs the shape C, and no covariates. Every
     * number of changes up to the most is fitted. If any number is allowed, the criteria are those of none and of the winner.
     *
     * @since 0.2
     */
    public BicDetector withFamily(Family family) {
        Require.that(
                family == Family.NORMAL
                        || (family != Family.STUDENT && options.whole.segments().equals("C")),
                "beside the family normal there are binomial and poisson, and they need the shape C");
        return with(o -> o.whole = o.whole.withFamily(family));
    }

    /** Sets whether the segments have a common variance or separate ones. */
    public BicDetector withVariance(Variance variance) {
        Require.that(
                Objects.requireNonNull(variance, "variance") != Variance.ENDS,
                "the ends can share a variance only with three segments; choose common or separate");
        return with(o -> o.whole = o.whole.withVariance(variance));
    }

    /** Sets the fewest points in a segment; by default five, and one more for each covariate. */
    public BicDetector withMinPoints(int points) {
        Model unused = options.whole.withMinPoints(points);
        return with(o -> o.minPoints = points);
    }

    /** Also has every segment hold this share of the points, as {@link Model#withMinShare} does. */
    public BicDetector withMinShare(double share) {
        Require.that(share >= 0 && share <= 0.5, "a segment's least share must be from 0 to 0.5, not " + share);
        return with(o -> o.minShare = share);
    }

    /** Sets the least width of a segment, as {@link Model#withMinWidth} does. */
    public BicDetector withMinWidth(double width) {
        Model unused = options.whole.withMinWidth(width);
        return with(o -> o.minWidth = width);
    }

    /** Gives the step that y was rounded to, as {@link Model#withResolution} does. */
    public BicDetector withResolution(double step) {
        return with(o -> {
            o.whole = o.whole.withResolution(step);
            o.resolution = step;
        });
    }

    @Override
    public List<Detection<List<Criterion>>> detectAll(Fitter fitter, CurveBatch curves) {
        Require.that(
                !options.whole.hasCounts() || curves.columns().covariates().isEmpty(),
                "steps in counts cannot have covariates");
        Require.that(
                options.maxChanges != ANY || model(1, 0).spec(curves.columns()).suitsPartitioning(),
                "any number of changes needs constants or lines without covariates, and for joined lines a common "
                        + "variance");
        return DetectionInput.examineAll(fitter, curves, options.whole, this::examine);
    }

    /**
     * Returns the model that stands for this many change points in a curve without covariates. Fitting it gives the
     * log-likelihood of which a {@link Criterion} may have only a bound.
     *
     * @since 0.2
     */
    public Model model(int changes) {
        Require.that(changes >= 0, "the number of change points must be 0 or more, not " + changes);
        return changes == 0 ? options.whole : model(changes, 0);
    }

    /** Whether a curve that has this fit could have had a change point, if any was asked for. */
    boolean hasRoomToSplit(Fit chosen, CurveView curve) {
        if (options.maxChanges == 0 || chosen.breaks().length > 0) {
            return true;
        }
        List<String> covariates = chosen.spec().covariateNames();
        Spec split = model(1, covariates.size()).spec(new CurveBatch.Columns(covariates, false, false));
        return new Admissibility(split, new SortedCurve(curve, 0)).allowsAny();
    }

    /** The same detector for another shape, with free joins. */
    BicDetector withFree(String shape) {
        return withJoin(Join.FREE).with(o -> o.whole = o.whole.withSegments(shape));
    }

    Model whole() {
        return options.whole;
    }

    /** What one more parameter adds to the criterion. */
    double price(int points) {
        return options.penalty * Math.log(points);
    }

    /** The criterion, of which the least wins. */
    double score(Fit fit) {
        double deviance = -2 * fit.logLikelihood();
        return Double.isFinite(deviance) ? deviance + options.penalty * (fit.bic() - deviance) : deviance;
    }

    private Model model(int changes, int covariates) {
        Model model = Model.of(options.whole.segments().repeat(changes + 1))
                .withJoin(options.whole.join())
                .withVariance(options.whole.variance())
                .withFamily(options.whole.family())
                .withMinPoints(options.minPoints > 0 ? options.minPoints : DEFAULT_MIN_POINTS + covariates)
                .withMinShare(options.minShare)
                .withMinWidth(options.minWidth);
        return options.resolution >= 0 ? model.withResolution(options.resolution) : model;
    }

    private int mostChanges() {
        int most = options.maxChanges == ANY ? Curve.MAX_POINTS : options.maxChanges;
        if (options.minShare * (most + 1.0) <= 1) {
            return most;
        }
        int segments = (int) (1 / options.minShare) + 1;
        while (options.minShare * segments > 1) {
            segments--;
        }
        return segments - 1;
    }

    private Detection<List<Criterion>> examine(DetectionInput input, Fit whole) {
        if (mostChanges() == 0 || !input.canChoose(model(1, whole.spec().covariates()))) {
            return fitEachNumber(input, whole, input::reportDone);
        }
        boolean counts = options.whole.hasCounts();
        Effort effort = counts && options.maxChanges != ANY ? Effort.FIT_EVERY_NUMBER : Effort.PROVE;
        Choice choice = input.choose(model(1, 0), rule(input, 1, Double.POSITIVE_INFINITY, effort), input::reportDone);
        Fit best = choice.breaks().length == 0 ? whole : fitAt(input, choice.breaks());
        if (!best.isOk()) {
            return fitEachNumber(input, whole, input::reportDone);
        }
        int chosen = choice.breaks().length;
        int flags = choice.flags();
        List<Criterion> criteria = new ArrayList<>(List.of(criterion(whole)));
        double base = score(whole) + 2 * whole.logLikelihood();
        double each = priceOfChange(input);
        for (int changes = 1; changes < choice.rows().size(); changes++) {
            if (counts && options.maxChanges == ANY && changes != chosen) {
                continue;
            }
            Choice.Row row = choice.rows().get(changes);
            double value = base + each * changes - 2 * row.logLikelihood();
            Criterion known = new Criterion(changes, row.logLikelihood(), value, !row.isBound(), row.isBound());
            if (changes == chosen) {
                known = criterion(best.withFlags(row.isBound() ? FitFlags.NOT_PROVEN : 0));
            } else if (row.isBound() && flags == 0 && isCheap(changes, chosen, whole.size())) {
                Fit fit = input.fit(model(changes, 0));
                known = fit.isOk() && fit.isExact() ? criterion(fit) : known;
            }
            criteria.add(known);
        }
        return Detection.of(best.withFlags(flags), List.copyOf(criteria));
    }

    /** Whether a loser's own fit, which says more than its bound, is quick. Bends that only fit noise are not. */
    private boolean isCheap(int changes, int chosen, int points) {
        return points <= SHORT_CURVE
                && changes <= DEFAULT_MAX_CHANGES
                && (options.whole.join() == Join.FREE || changes <= Math.max(chosen + 1, 2));
    }

    /** A good choice under a multiple of the penalty. A curve that can have no change gets no breaks. */
    Choice propose(DetectionInput input, double factor) {
        return input.choose(model(1, 0), rule(input, factor, Double.POSITIVE_INFINITY, Effort.PROPOSE), share -> {});
    }

    /** Looks for changes that get the criterion below a value. Returns their flag if so, with that of a time limit. */
    int undercut(DetectionInput input, double value, int flag) {
        Model pair = model(1, input.columns().covariates().size());
        if (input.canChoose(pair)) {
            double base = options.whole.spec(input.columns()).parameters()
                    * price(input.points().size());
            Choice choice = input.choose(pair, rule(input, 1, value - base, Effort.PROVE), share -> {});
            return (choice.breaks().length > 0 ? flag : 0) | (choice.flags() & FitFlags.TIMED_OUT);
        }
        Fit whole = input.fitWhole(options.whole);
        Fit best = whole.isOk() ? fitEachNumber(input, whole, share -> {}).fit() : whole;
        return best.isOk()
                ? (best.breaks().length > 0 && score(best) < value ? flag : 0) | (best.flags() & FitFlags.TIMED_OUT)
                : 0;
    }

    private Choice.Rule rule(DetectionInput input, double factor, double toBeat, Effort effort) {
        return new Choice.Rule(factor * priceOfChange(input), toBeat, mostChanges(), effort);
    }

    Fit fitAt(DetectionInput input, int[] breaks) {
        return options.whole.hasCounts()
                ? input.fitStepsAt(model(0, 0).repeated(breaks.length + 1), breaks)
                : input.fitAt(model(breaks.length, 0), breaks);
    }

    private double priceOfChange(DetectionInput input) {
        int added = model(1, 0).spec(input.columns()).parameters()
                - options.whole.spec(input.columns()).parameters();
        return added * price(input.points().size());
    }

    private Detection<List<Criterion>> fitEachNumber(DetectionInput input, Fit whole, DoubleConsumer progress) {
        Fit best = whole;
        List<Criterion> criteria = new ArrayList<>(List.of(criterion(whole)));
        int doubts = 0;
        for (int changes = 1; changes <= mostChanges() && (doubts & FitFlags.TIMED_OUT) == 0; changes++) {
            Fit fit = input.fit(model(changes, whole.spec().covariates()));
            if (fit.status() == Status.TOO_SHORT) {
                break;
            }
            if (fit.isOk()) {
                criteria.add(criterion(fit));
                doubts |= fit.flags() & (FitFlags.TIMED_OUT | FitFlags.NOT_PROVEN);
                best = score(fit) < score(best) ? fit : best;
            }
            progress.accept(changes / (mostChanges() + 1.0));
        }
        return Detection.of(best.withFlags(doubts), List.copyOf(criteria));
    }

    private Criterion criterion(Fit fit) {
        return new Criterion(fit.breaks().length, fit.logLikelihood(), score(fit), fit.isExact());
    }

    private BicDetector with(Consumer<Options> change) {
        Options copy = new Options(options.whole);
        copy.maxChanges = options.maxChanges;
        copy.penalty = options.penalty;
        copy.minPoints = options.minPoints;
        copy.minShare = options.minShare;
        copy.minWidth = options.minWidth;
        copy.resolution = options.resolution;
        change.accept(copy);
        return new BicDetector(copy);
    }
}
