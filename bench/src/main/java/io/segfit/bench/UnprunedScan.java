package io.segfit.bench;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.ffi.NativeSolver;
import io.segfit.internal.model.Estimator;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import java.util.List;
import java.util.stream.IntStream;

/** The native engine with its boxes turned off, which the API does not offer: every pair's free fit, in lanes. */
final class UnprunedScan {
    private static final Spec LLL = new Spec(
            new int[] {1, 1, 1},
            Spec.Joins.AT_POINTS,
            Spec.Grouping.ENDS,
            new Spec.Bounds(new int[] {3, 4, 3}, 0, 0, new int[0]),
            Spec.DETECT,
            List.of(),
            0,
            Estimator.MAXIMUM_LIKELIHOOD);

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
