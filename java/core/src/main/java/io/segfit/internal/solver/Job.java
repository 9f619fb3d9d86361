package io.segfit.internal.solver;

import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.model.Spec;
import java.util.function.DoubleConsumer;

/**
 * One call's work.
 *
 * @param timeLimit seconds for each curve, or 0
 * @param progress is told of each number of curves, or share of one, that has been finished
 */
public record Job(Spec spec, CurveSource source, PackedFits records, double timeLimit, DoubleConsumer progress) {
    public Job withBreaks(int... breaks) {
        return new Job(spec.withBreaks(breaks), source, records, timeLimit, progress);
    }
}
