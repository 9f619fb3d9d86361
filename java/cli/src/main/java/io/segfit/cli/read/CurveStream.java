package io.segfit.cli.read;

import io.segfit.analysis.data.InputCurve;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Delivers curves in batches, as numbers. A format that is not a table of cells implements this directly. */
public interface CurveStream extends AutoCloseable {
    /** What a source has to say next. */
    sealed interface Step {}

    /**
     * Whole curves, in input order.
     *
     * @param share how much of the input they complete, from 0 to 1; NaN if that is not known
     */
    record Batch(List<InputCurve> curves, double share) implements Step {}

    /** The rows of a curve turned out not to be adjacent. The batches so far are void, and will come again. */
    record Restart(String id) implements Step {}

    /** Null at the end. */
    @Nullable
    Step next();

    @Override
    default void close() {}
}
