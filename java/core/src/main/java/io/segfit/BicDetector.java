package io.segfit;

import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Fits 0, 1, 2, ... change points between segments of one shape, and keeps the fit with the least
 *
 * <pre>-2l + penalty p log n</pre>
 *
 * <p>where p counts the free coefficients, the variances and the change points. A penalty of 1 is plain BIC. Each
 * {@code with} method returns a changed copy, or throws {@link IllegalArgumentException}.
 */
public final class BicDetector implements Detector<List<BicDetector.Criterion>> {
    private static final double DEFAULT_PENALTY = 1.5;
    private static final int DEFAULT_MIN_POINTS = 5;

    private final Options options;

    /**
     * The best fit with one number of change points. Numbers that the curve has no room for are left out.
     *
     * @param value the criterion, of which the least wins
     * @param exact whether that fit is {@linkplain Fit#isExact proven best}
     */
    public record Criterion(int changes, double logLikelihood, double value, boolean exact) {}

    /** Changed only on its way into a new detector. */
    private static final class Options {
        /** Of one segment, with the joins and variances that the others will have. */
        Model whole;

        int maxChanges = 5;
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

    /** Sets the multiple of BIC's penalty. */
    public BicDetector withPenalty(double penalty) {
        Require.positive("the penalty", penalty);
        return with(o -> o.penalty = penalty);
    }

    /** Sets whether the segments meet. Constants cannot. */
    public BicDetector withJoin(Join join) {
        Require.that(
                join == Join.FREE || !options.whole.segments().equals("C"),
                "joined constants are one constant, so the shape C needs free joins");
        return with(o -> o.whole = o.whole.withJoin(join));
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
        List<FitBatch> byChanges = new ArrayList<>(List.of(fitter.fitAll(options.whole, curves)));
        for (int changes = 1; changes <= options.maxChanges && options.minShare * (changes + 1) <= 1; changes++) {
            FitBatch fits =
                    fitter.fitAll(model(changes, curves.columns().covariates().size()), curves);
            if (IntStream.range(0, fits.size()).allMatch(curve -> fits.status(curve) == Status.TOO_SHORT)) {
                break;
            }
            byChanges.add(fits);
        }
        return IntStream.range(0, curves.size())
                .mapToObj(curve -> choose(new DetectionInput(curves, curve), byChanges))
                .toList();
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

    /** The detectors that differ from this one in letting the curve jump: its own shape, and steps. */
    List<BicDetector> withJumps() {
        BicDetector free = withJoin(Join.FREE);
        return List.of(free, free.with(o -> o.whole = o.whole.withSegments("C")));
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
                .withMinPoints(options.minPoints > 0 ? options.minPoints : DEFAULT_MIN_POINTS + covariates)
                .withMinShare(options.minShare)
                .withMinWidth(options.minWidth);
        return options.resolution >= 0 ? model.withResolution(options.resolution) : model;
    }

    private Detection<List<Criterion>> choose(DetectionInput input, List<FitBatch> byChanges) {
        Fit best = input.unlessFlat(byChanges.get(0).get(input.index()));
        if (!best.isOk()) {
            return Detection.failed(best);
        }
        List<Criterion> criteria = new ArrayList<>(List.of(criterion(best)));
        int cutShort = 0;
        for (FitBatch fits : byChanges.subList(1, byChanges.size())) {
            Fit fit = fits.get(input.index());
            if (fit.isOk()) {
                criteria.add(criterion(fit));
                cutShort |= fit.flags() & FitFlags.TIMED_OUT;
                best = score(fit) < score(best) ? fit : best;
            }
        }
        return Detection.of(best.withFlags(cutShort), List.copyOf(criteria));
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
