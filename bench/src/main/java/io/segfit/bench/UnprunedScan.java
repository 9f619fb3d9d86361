package io.segfit.bench;

import io.segfit.engine.Crew;
import io.segfit.engine.Estimator;
import io.segfit.engine.Job;
import io.segfit.engine.Records;
import io.segfit.engine.Series;
import io.segfit.engine.Source;
import io.segfit.engine.Spec;
import io.segfit.engine.kernels.NativeSolver;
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
        Source source = new Source() {
            @Override
            public int count() {
                return points.count();
            }

            @Override
            public Series show(int curve, Series window) {
                return window.show(points.xs()[curve], points.ys()[curve], 0, points.xs()[curve].length);
            }
        };
        Records records = new Records();
        records.reset(LLL, points.count());
        try (NativeSolver solver = new NativeSolver(Integer.MAX_VALUE, true)) {
            Crew.runHere(crew -> solver.solve(new Job(LLL, source, records, 0, curves -> {}), crew));
        }
        return IntStream.range(0, points.count())
                .mapToDouble(c -> records.piece(c, 0, Records.END) + records.piece(c, 1, Records.END))
                .toArray();
    }
}
