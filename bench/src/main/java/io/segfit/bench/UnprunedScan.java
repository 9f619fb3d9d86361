package io.segfit.bench;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.ffi.NativeSolver;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import java.util.stream.IntStream;

/** The native engine with its boxes turned off, which the API does not offer: every pair's free fit, in lanes. */
final class UnprunedScan {
    private static final Spec LLL = ModelOptions.of("LLL").spec(Columns.NONE);

    private UnprunedScan() {}

    static double[] sumsOfBreaks(Points points) {
        CurveSource source = new CurveSource() {
            @Override
            public int count() {
                return points.count();
            }

            @Override
            public CurveView show(int curve, CurveView window) {
                return window.show(points.xs()[curve], points.ys()[curve], 0, points.xs()[curve].length);
            }
        };
        PackedFits records = new PackedFits();
        records.reset(LLL, points.count());
        try (NativeSolver solver = new NativeSolver(Integer.MAX_VALUE, true)) {
            TaskGroup.runHere(crew -> solver.solve(new Job(LLL, source, records, 0, curves -> {}), crew));
        }
        return IntStream.range(0, points.count())
                .mapToDouble(c -> records.piece(c, 0, PackedFits.END) + records.piece(c, 1, PackedFits.END))
                .toArray();
    }
}
