package io.segfit.internal.ffi;

import io.segfit.Knots;
import io.segfit.internal.model.Constraint;
import io.segfit.internal.model.Noise;
import io.segfit.internal.model.Spec;
import java.nio.ByteBuffer;
import java.util.List;

/** A {@code segfit_model}, with the arrays that it points at and the flag that stops the calls which use it. */
final class ModelStruct implements AutoCloseable {
    /** Room to spare, so that no offset need be worked out: the fields are written in order. */
    private static final int STRUCT_BYTES = 256;

    private static final int CONSTRAINT_BYTES = 32;

    private final OffHeap struct = new OffHeap().reserve(STRUCT_BYTES);
    private final OffHeap stop = new OffHeap().reserve(Integer.BYTES);
    private final OffHeap degrees = new OffHeap();
    private final OffHeap minPoints = new OffHeap();
    private final OffHeap fixedBreaks = new OffHeap();
    private final OffHeap constraints = new OffHeap();
    private final OffHeap ranges = new OffHeap();

    void describe(Spec spec, double timeLimit, boolean scanEveryPair) {
        Noise noise = spec.noise();
        OpenBlas blas = OpenBlas.ifWorthwhile(spec);
        stop.bytes().putInt(0, 0);
        struct.bytes()
                .clear()
                .putDouble(spec.resolution())
                .putDouble(spec.bounds().minShare())
                .putDouble(spec.bounds().minWidth())
                .putDouble(timeLimit)
                .putDouble(spec.priors().get(0).shape())
                .putDouble(spec.priors().get(1).shape())
                .putDouble(spec.priors().get(0).rate())
                .putDouble(spec.priors().get(1).rate())
                .putLong(blas.dposv())
                .putLong(blas.seats())
                .putLong(fill(degrees, spec.degrees(), spec.segments()))
                .putLong(fill(minPoints, spec.bounds().minPoints(), spec.segments()))
                .putLong(fill(fixedBreaks, spec.bounds().fixedBreaks(), spec.segments()))
                .putInt(
                        switch (spec.method()) {
                            case ML -> 0;
                            case BAYES -> 1;
                            case MMP -> 2;
                            case QUANDT, MMNPR -> throw new IllegalStateException("the kernels lack " + spec.method());
                        })
                .putInt(spec.segments())
                .putInt(spec.covariates())
                .putInt(spec.knots() == Knots.ANYWHERE ? 1 : 0)
                .putInt(spec.continuous() ? 1 : 0)
                .putInt(
                        switch (spec.variance()) {
                            case COMMON -> 0;
                            case SEPARATE -> 1;
                            case ENDS -> 2;
                        })
                .putInt(scanEveryPair ? 1 : 0)
                .putInt(
                        switch (noise.family()) {
                            case NORMAL -> 0;
                            case STUDENT -> 1;
                            case BINOMIAL -> 2;
                            case POISSON -> 3;
                        })
                .putDouble(noise.freedom())
                .putDouble(noise.autocorrelation())
                .putLong(fill(constraints, spec.constraints()))
                .putLong(fill(ranges, spec.ranges().ends()))
                .putInt(spec.ranges().given() ? 1 : 0)
                .putInt(spec.smooth() ? 1 : 0)
                .putInt(noise.autoregressive() ? 1 : 0)
                .putInt(spec.constraints().size());
    }

    long address() {
        return struct.address();
    }

    long stopAddress() {
        return stop.address();
    }

    void stop() {
        stop.bytes().putInt(0, 1);
    }

    @Override
    public void close() {
        List.of(struct, stop, degrees, minPoints, fixedBreaks, constraints, ranges)
                .forEach(OffHeap::close);
    }

    private static long fill(OffHeap array, List<Constraint> rows) {
        ByteBuffer bytes =
                array.reserve((rows.size() + 1L) * CONSTRAINT_BYTES).bytes().clear();
        for (Constraint row : rows) {
            bytes.putDouble(row.x())
                    .putDouble(row.low())
                    .putDouble(row.high())
                    .putInt(row.segment())
                    .putInt(row.derivative());
        }
        return array.address();
    }

    /** Returns the address, which is null if there are no values. */
    private static long fill(OffHeap array, double[] values) {
        if (values.length == 0) {
            return 0;
        }
        array.reserveDoubles(values.length).doubles().put(0, values);
        return array.address();
    }

    /** Pads with zeros, and returns the address. */
    private static long fill(OffHeap array, int[] values, int count) {
        ByteBuffer bytes = array.reserve((long) count * Integer.BYTES).bytes();
        for (int i = 0; i < count; i++) {
            bytes.putInt(i * Integer.BYTES, i < values.length ? values[i] : 0);
        }
        return array.address();
    }
}
