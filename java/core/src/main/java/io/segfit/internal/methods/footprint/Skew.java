package io.segfit.internal.methods.footprint;

import io.segfit.internal.methods.footprint.Hull.Point;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds how far a patch is turned, as the axis about which its outline is most nearly its own mirror image. Principal
 * axes would follow the pattern of the tread, and a square has none.
 */
final class Skew {
    private static final int STEPS = 1440;
    private static final int RIGHT_ANGLE = STEPS / 2;

    /** The outline's extent in each direction of half a turn. */
    private final double[] extents;

    private Skew(Hull outline) {
        extents = IntStream.range(0, STEPS)
                .mapToDouble(step ->
                        outline.along(Point.towards(Math.PI * step / STEPS)).length())
                .toArray();
    }

    /** In radians, of at most 45 degrees either way. */
    static double of(Hull outline) {
        Skew skew = new Skew(outline);
        // A square is symmetric about its diagonals too, so the search stays near the axis of the tightest box.
        int boxed = least(0, RIGHT_ANGLE / 2, step -> skew.extent(step) * skew.extent(step + RIGHT_ANGLE));
        int best = least(boxed, RIGHT_ANGLE / 4, skew::asymmetry);
        // A round patch has no axis, and is left as it lies.
        boolean isClear = skew.asymmetry(best) < skew.asymmetry(0) / 2;
        return isClear ? Math.IEEEremainder(best, RIGHT_ANGLE) * Math.PI / STEPS : 0;
    }

    private static int least(int middle, int reach, IntToDoubleFunction cost) {
        return IntStream.rangeClosed(middle - reach, middle + reach)
                .boxed()
                .min(Comparator.comparingDouble(cost::applyAsDouble))
                .orElseThrow();
    }

    private double asymmetry(int axis) {
        double sum = 0;
        for (int step = 1; step < RIGHT_ANGLE; step++) {
            sum += Math.abs(extent(axis + step) - extent(axis - step));
        }
        return sum;
    }

    private double extent(int step) {
        return extents[Math.floorMod(step, STEPS)];
    }
}
