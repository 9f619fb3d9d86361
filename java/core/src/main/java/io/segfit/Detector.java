package io.segfit;

import io.segfit.internal.model.Require;
import java.util.List;
import java.util.Objects;

/**
 * A way to find how many change points a curve has, and where. Detectors are immutable, and work on the threads of
 * the fitter that they are given, or for one short curve on the caller's.
 *
 * @param <E> the evidence that comes with the fit
 */
public sealed interface Detector<E>
        permits AutoDetector, BicDetector, DifferenceDetector, LogDetector, PartitionDetector {
    /**
     * Examines every curve of a batch. One that cannot be examined gets a {@link Status}, and the rest go on.
     *
     * @throws IllegalArgumentException if the detector cannot have the curves' columns
     */
    List<Detection<E>> detectAll(Fitter fitter, CurveBatch curves);

    /** Examines one curve. */
    default Detection<E> detect(Fitter fitter, Curve curve) {
        return detectAll(fitter, CurveBatch.of(List.of(curve))).get(0);
    }

    /**
     * Returns a detector of changes in the logarithms. Its fits are in the curves' own units, as with {@link
     * Model#withLog}, while its evidence and this detector's settings belong to the logarithms.
     *
     * @since 0.2
     */
    default Detector<E> withLog(Log log) {
        Require.that(!(this instanceof LogDetector), "the detector already takes logarithms");
        return Objects.requireNonNull(log, "log") == Log.NONE ? this : new LogDetector<>(this, log);
    }
}
