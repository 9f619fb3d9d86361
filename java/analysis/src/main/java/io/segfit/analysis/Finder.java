package io.segfit.analysis;

import io.segfit.BicDetector.Criterion;
import io.segfit.Change;
import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * How a curve gets its fit, which is all that {@code fit} and {@code detect} differ in. What follows the fit is the
 * work of {@link Analysis}.
 *
 * @param <T> what it finds in one curve
 */
interface Finder<T> {
    /**
     * A fit, and the grounds for it.
     *
     * @param exact whether the change points, and their number if that was sought, are proven best
     * @param warnings beyond those of the fit
     * @param changes those that are reported, by their place among the fit's; null if nobody asked to choose among them
     */
    record Finding(
            Fit fit,
            boolean exact,
            Set<Caution> warnings,
            @Nullable Object evidence,
            @Nullable SortedMap<Integer, Change> changes) {}

    /** Null if the number of segments is found for each curve. */
    @Nullable
    Model model();

    Log log();

    /** Whether its slopes are changes in percent. */
    boolean hasPercentChanges();

    /** As the output spells it. */
    String method();

    /** The engine that it should run on. */
    Fitter.Builder fitter();

    List<T> find(Fitter fitter, CurveBatch batch);

    /** The same, with the warnings of the checks. */
    List<T> check(Fitter fitter, List<T> found, CurveBatch batch);

    /** Null if the curve has a fit. */
    @Nullable
    Problem refusal(InputCurve input, T found);

    Finding finding(T found, Curve curve);

    /** Adds the main columns of a record, and the fields of its own evidence. */
    void addFields(FitFields fields);

    String advice(Caution warning);

    /** The criteria for the number of change points, as a picture should show them; empty if it has none. */
    default List<Criterion> criteriaToDraw(CurveResult result) {
        return List.of();
    }
}
