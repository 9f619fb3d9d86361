package io.segfit.analysis;

import io.segfit.Fitter;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.schema.Schema;
import java.util.List;
import java.util.function.Consumer;

/**
 * What is done to each curve, as the options say. It is immutable, and its options are known to go together.
 *
 * @param <E> the evidence that comes with each fit
 */
public interface Analysis<E> {
    /** The engine that it should run on. The caller adds the threads. */
    Fitter.Builder fitter();

    /** Hands on a result for each curve, in their order. */
    void run(Fitter fitter, List<InputCurve> curves, Consumer<CurveResult<E>> results);

    /** A new schema of its results, which an adapter may add to. */
    Schema<CurveResult<E>> schema(List<String> covariates);

    default String advice(Caution warning) {
        return warning.advice();
    }

    /** Whether each curve is fitted many times over, so that the fitter's count of fits is no measure of progress. */
    default boolean refits() {
        return false;
    }
}
