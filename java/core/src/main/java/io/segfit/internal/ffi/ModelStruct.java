package io.segfit.internal.ffi;

import io.segfit.internal.model.Spec;
import java.nio.ByteBuffer;

/** A {@code segfit_model}, and behind it the flag that stops the calls which use it. */
final class ModelStruct implements AutoCloseable {
    private static final int DEGREES = 8 * Double.BYTES + Long.BYTES + 7 * Integer.BYTES;
    private static final int MIN_POINTS = DEGREES + Spec.MAX_SEGMENTS * Integer.BYTES;
    private static final int FIXED_BREAKS = MIN_POINTS + Spec.MAX_SEGMENTS * Integer.BYTES;
    private static final int STOP = FIXED_BREAKS + Spec.MAX_SEGMENTS * Integer.BYTES;

    private final OffHeap memory = new OffHeap().reserve(STOP + Integer.BYTES);

    void describe(Spec spec, double timeLimit, boolean scanEveryPair) {
        ByteBuffer struct = memory.bytes()
                .clear()
                .putDouble(spec.resolution())
                .putDouble(spec.bounds().minShare())
                .putDouble(spec.bounds().minWidth())
                .putDouble(timeLimit)
                .putDouble(spec.estimator().priorShapes()[0])
                .putDouble(spec.estimator().priorShapes()[1])
                .putDouble(spec.estimator().priorRates()[0])
                .putDouble(spec.estimator().priorRates()[1])
                .putLong(spec.covariates() > 0 ? OpenBlas.load().dposv() : 0)
                .putInt(
                        switch (spec.estimator().kind()) {
                            case ML -> 0;
                            case BAYES -> 1;
                            case MMP -> 2;
                        })
                .putInt(spec.segments())
                .putInt(spec.covariates())
                .putInt(spec.joins() == Spec.Joins.ANYWHERE ? 1 : 0)
                .putInt(spec.continuous() ? 1 : 0)
                .putInt(
                        switch (spec.grouping()) {
                            case COMMON -> 0;
                            case SEPARATE -> 1;
                            case ENDS -> 2;
                        })
                .putInt(scanEveryPair ? 1 : 0)
                .putInt(STOP, 0);
        for (int s = 0; s < spec.segments(); s++) {
            struct.putInt(DEGREES + s * Integer.BYTES, spec.degrees()[s]);
            struct.putInt(MIN_POINTS + s * Integer.BYTES, spec.bounds().minPoints()[s]);
            int[] fixed = spec.bounds().fixedBreaks();
            struct.putInt(FIXED_BREAKS + s * Integer.BYTES, s < fixed.length ? fixed[s] : 0);
        }
    }

    long address() {
        return memory.address();
    }

    long stopAddress() {
        return memory.address() + STOP;
    }

    void stop() {
        memory.bytes().putInt(STOP, 1);
    }

    @Override
    public void close() {
        memory.close();
    }
}
