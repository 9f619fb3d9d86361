package io.segfit;

import io.segfit.internal.detect.BicSearch;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Require;
import io.segfit.internal.model.Spec;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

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

    private final BicSearch search;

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

    private BicDetector(BicSearch search) {
        this.search = search;
    }

    /**
     * Up to five change points, a common variance and a penalty of 1.5. Constants get free joins, and the other
     * shapes continuous ones.
     *
     * @param shape of every segment: C for a constant, L for a line, Q for a quadratic
     */
    public static BicDetector of(String shape) {
        Require.that(shape.matches("(?i)[CLQ]"), "the shape must be one letter, C, L or Q, not '" + shape + "'");
        return new BicDetector(new BicSearch(Model.of(shape)
                .withJoin(shape.equalsIgnoreCase("C") ? Join.FREE : Join.CONTINUOUS)
                .inside()));
    }

    /** Sets the most change points to try. */
    public BicDetector withMaxChanges(int changes) {
        Require.that(changes >= 0, "the most change points must be 0 or more, not " + changes);
        return with(o -> o.maxChanges = changes);
    }

    /**
     * Lets there be as many change points as the curve has room for. That needs constants or lines, and for joined lines a
     * common variance. With covariates the result is not {@linkplain Fit#isExact proved} best. The reference engine tries every vector of breaks, and so can do it only
     * for a few dozen points.
     *
     * @since 0.2
     */
    public BicDetector withAnyNumberOfChanges() {
        return with(o -> o.maxChanges = BicSearch.ANY);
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
                join == Join.FREE || !search.whole.segments.equals("C"),
                "joined constants are one constant, so the shape C needs free joins");
        return withWhole(whole().withJoin(join).inside());
    }

    /**
     * Has y be counts, whose trials or exposures are the curves' weights. The criterion then divides -2l by the winner's
     * {@link Fit#dispersion}, if that is above 1. If the dispersion grows with the weights, the search allows for that,
     * and the fit is not exact. Only steps without covariates can have more than 31 changes, or any number, in which
     * case the criteria are those of none and of the winner.
     *
     * @since 0.2
     */
    public BicDetector withFamily(Family family) {
        Require.that(family != Family.STUDENT, "beside the family normal there are binomial and poisson");
        return withWhole(whole().withFamily(family).inside());
    }

    /** Sets whether the segments have a common variance or separate ones. */
    public BicDetector withVariance(Variance variance) {
        Require.that(
                Objects.requireNonNull(variance, "variance") != Variance.ENDS,
                "the ends can share a variance only with three segments; choose common or separate");
        return withWhole(search.whole.with(o -> o.variance = variance));
    }

    /** Sets the fewest points in a segment; by default five, and one more for each covariate. */
    public BicDetector withMinPoints(int points) {
        Model unused = whole().withMinPoints(points);
        return with(o -> o.minPoints = points);
    }

    /** Also has every segment hold this share of the points, as {@link Model#withMinShare} does. */
    public BicDetector withMinShare(double share) {
        Require.that(share >= 0 && share <= 0.5, "a segment's least share must be from 0 to 0.5, not " + share);
        return with(o -> o.minShare = share);
    }

    /** Sets the least width of a segment, as {@link Model#withMinWidth} does. */
    public BicDetector withMinWidth(double width) {
        Model unused = whole().withMinWidth(width);
        return with(o -> o.minWidth = width);
    }

    /** Gives the step that y was rounded to, as {@link Model#withResolution} does. */
    public BicDetector withResolution(double step) {
        return withWhole(whole().withResolution(step).inside());
    }

    /**
     * Has the curves of a batch share their change points, as {@link Fitter#fitTogether} does. The criteria are then
     * sums over the curves, in which a change costs its place once and its coefficients for each curve. A flat curve,
     * or one too short for any change, keeps its one piece. It cannot go with counts or covariates, and allows at most
     * 31 changes.
     *
     * @since 0.2
     */
    public BicDetector together() {
        return with(o -> o.together = true);
    }

    @Override
    public List<Detection<List<Criterion>>> detectAll(Fitter fitter, CurveBatch curves) {
        if (search.together) {
            return fitter.together(curves, shared -> shared.detect(search)).stream()
                    .map(Detection::of)
                    .toList();
        }
        boolean isOnePass = search.model(1, 0).spec(curves.columns()).suitsPartitioning();
        Require.that(
                isOnePass
                        || !search.whole.hasCounts()
                        || (search.maxChanges != BicSearch.ANY && search.maxChanges < Spec.MAX_SEGMENTS),
                "counts can have more than " + (Spec.MAX_SEGMENTS - 1) + " changes only as steps without covariates");
        Require.that(
                search.maxChanges != BicSearch.ANY
                        || search.model(1, 0).spec(Columns.NONE).suitsPartitioning(),
                "any number of changes needs constants or lines, and for joined lines a common variance");
        return Detection.ofEach(
                fitter, curves, search.whole, false, (input, whole) -> Detection.of(search.examine(input, whole)));
    }

    /**
     * Returns the model that stands for this many change points in a curve without covariates. Fitting it gives the
     * log-likelihood of which a {@link Criterion} may have only a bound.
     *
     * @since 0.2
     */
    public Model model(int changes) {
        Require.that(changes >= 0, "the number of change points must be 0 or more, not " + changes);
        return changes == 0 ? whole() : new Model(search.model(changes, 0)).withMinShare(search.minShare);
    }

    BicSearch inside() {
        return search;
    }

    private BicDetector with(Consumer<BicSearch> change) {
        return new BicDetector(search.with(change));
    }

    private BicDetector withWhole(ModelOptions whole) {
        whole.check();
        return with(o -> o.whole = whole);
    }

    private Model whole() {
        return new Model(search.whole);
    }
}
