package io.segfit.internal.curve;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which of a curve's points a family is fitted to, and in what order. */
public enum Selection {
    /** Leaves out a count of zero in no exposure or no trials, which is as likely under one fit as under any other. */
    OBSERVED {
        @Override
        public int @Nullable [] positions(CurveView curve) {
            double[] sizes = curve.weights();
            if (sizes == null) {
                return null;
            }
            int[] kept = IntStream.range(0, curve.size())
                    .filter(i -> sizes[curve.offset() + i] != 0 || curve.y()[curve.offset() + i] != 0)
                    .toArray();
            return kept.length == curve.size() ? null : kept;
        }
    },

    /**
     * Puts tied points in an order that depends on their values alone, for a local search that starts from a running
     * median. They are sorted and then shuffled with a fixed seed, since sorted neighbours would understate the noise.
     */
    CANONICAL {
        @Override
        public int @Nullable [] positions(CurveView curve) {
            double[] key = curve.key();
            int offset = curve.offset();
            if (IntStream.range(offset + 1, offset + curve.size()).allMatch(i -> key[i - 1] < key[i])) {
                return null;
            }
            Comparator<Integer> byKey = by(key, offset);
            Comparator<Integer> byAll =
                    byKey.thenComparing(by(curve.x(), offset)).thenComparing(by(curve.y(), offset));
            double[] weights = curve.weights();
            byAll = weights == null ? byAll : byAll.thenComparing(by(weights, offset));
            for (double[] covariate : curve.covariates()) {
                byAll = byAll.thenComparing(by(covariate, offset));
            }
            List<Integer> points = Arrays.asList(
                    IntStream.range(0, curve.size()).boxed().sorted(byAll).toArray(Integer[]::new));
            Random random = new Random(0);
            for (int from = 0, to = 1; to <= points.size(); to++) {
                if (to == points.size() || byKey.compare(points.get(from), points.get(to)) != 0) {
                    Collections.shuffle(points.subList(from, to), random);
                    from = to;
                }
            }
            return points.stream().mapToInt(Integer::intValue).toArray();
        }
    };

    /** The positions of the chosen points as they were given; null if that is all of them as they stand. */
    public abstract int @Nullable [] positions(CurveView curve);

    /** Moves the window onto the chosen points, and returns it. */
    public CurveView narrow(CurveView window) {
        int[] positions = positions(window);
        if (positions == null) {
            return window;
        }
        return window.show(window.select(positions));
    }

    /** Adding zero makes -0.0 and 0.0 the tie that they are. */
    private static Comparator<Integer> by(double[] column, int offset) {
        return Comparator.comparingDouble(i -> column[offset + i] + 0.0);
    }
}
