package io.segfit.internal.curve;

import java.util.function.IntPredicate;

/** Binary search over indexes. */
public final class Bisection {
    private Bisection() {}

    /** The first index below {@code to} that passes a test which all later ones pass too; or else {@code to}. */
    public static int first(int from, int to, IntPredicate passes) {
        int low = from;
        for (int high = to; low < high; ) {
            int middle = (low + high) >>> 1;
            if (passes.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }
}
