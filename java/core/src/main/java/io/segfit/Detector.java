package io.segfit;

import java.util.List;

/**
 * A way to find how many change points a curve has, and where. Detectors are immutable, and work on the threads of
 * the fitter that they are given.
 *
 * @param <E> the evidence that comes with the fit
 */
public sealed interface Detector<E> permits AutoDetector, BicDetector, DifferenceDetector, PartitionDetector {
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
}
