package io.segfit.analysis;

import io.segfit.Curve;
import io.segfit.Log;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/** Between the curves of a source, some of which could not be read, and the library's batches. */
final class Batches {
    private Batches() {}

    static List<Curve> readable(List<InputCurve> inputs) {
        return readable(inputs, Log.NONE);
    }

    static List<Curve> readable(List<InputCurve> inputs, Log log) {
        List<Curve> curves = new ArrayList<>(inputs.size());
        for (InputCurve input : inputs) {
            if (input.problem() == null) {
                curves.add(input.curve(log));
            }
        }
        return curves;
    }

    /** Hands on a result for every input. A readable one's is made from its place among the {@link #readable}. */
    static <E> void deliver(
            List<InputCurve> inputs,
            BiFunction<InputCurve, Integer, CurveResult<E>> result,
            Consumer<CurveResult<E>> results) {
        int place = 0;
        for (InputCurve input : inputs) {
            Problem problem = input.problem();
            results.accept(problem != null ? CurveResult.failed(input, problem) : result.apply(input, place++));
        }
    }
}
