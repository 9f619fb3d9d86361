package io.segfit.internal.methods.together;

import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.Bisection;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where shared change points may lie: at a key of any curve, so that every curve's segments are admissible. A
 * <em>place</em> is an index into those keys, and the first segment begins after place -1.
 */
final class Room {
    private final ModelOptions model;
    private final double[] keys;

    /** For each segment, and one more than the place after which it begins. Segments that are alike share a row. */
    private final int[][] earliestEnds;

    /** Of each change point, among admissible vectors. */
    private final int[] earliest;

    private final int[] latest;

    /** The spec is the model's, without its ranges. */
    Room(List<Member> members, ModelOptions model, Spec spec) {
        this.model = model;
        keys = union(members);
        int changes = spec.segments() - 1;
        earliestEnds = new int[changes + 1][];
        for (int s = 0; s <= changes; s++) {
            boolean repeats = s > 1 && s < changes && spec.degrees()[s] == spec.degrees()[s - 1];
            earliestEnds[s] = repeats ? earliestEnds[s - 1] : earliestEnds(members, spec, s);
        }
        double[] ranges = model.rangeEnds();
        earliest = new int[changes];
        latest = new int[changes];
        for (int c = 0; c < changes; c++) {
            double low = ranges.length > 0 ? ranges[2 * c] : Double.NEGATIVE_INFINITY;
            earliest[c] = Math.max(
                    earliestEnd(c, c == 0 ? -1 : earliest[c - 1]),
                    Bisection.first(0, keys.length, place -> keys[place] >= low));
        }
        for (int c = changes - 1; c >= 0; c--) {
            double high = ranges.length > 0 ? ranges[2 * c + 1] : Double.POSITIVE_INFINITY;
            int next = c + 1;
            int end = next == changes ? last() : latest[next];
            latest[c] = Bisection.first(0, keys.length, at -> keys[at] > high || earliestEnd(next, at) > end) - 1;
        }
    }

    boolean isEmpty() {
        return IntStream.range(0, changes()).anyMatch(c -> earliest[c] > latest[c]);
    }

    int changes() {
        return earliest.length;
    }

    /** The place at which the last segment ends. */
    int last() {
        return keys.length - 1;
    }

    int earliest(int changePoint) {
        return earliest[changePoint];
    }

    int latest(int changePoint) {
        return latest[changePoint];
    }

    /** Beyond the {@link #last} if there is none. */
    int earliestEnd(int segment, int after) {
        return after >= last() ? keys.length : earliestEnds[segment][after + 1];
    }

    double key(int place) {
        return place < 0 ? Double.NEGATIVE_INFINITY : keys[place];
    }

    /** The key on the model's scale. */
    double knot(int place) {
        return model.scaledX(keys[place]);
    }

    /** Moves each change point in turn, as little as makes the vector admissible. */
    int[] admit(int[] places) {
        int[] moved = new int[changes()];
        for (int c = 0; c < moved.length; c++) {
            int lowest = Math.max(earliest[c], earliestEnd(c, c == 0 ? -1 : moved[c - 1]));
            moved[c] = Math.min(Math.max(places[c], lowest), latest[c]);
        }
        return moved;
    }

    private int[] earliestEnds(List<Member> members, Spec spec, int segment) {
        int[] ends = new int[keys.length + 1];
        for (Member member : members) {
            Admissibility own = new Admissibility(spec, member.sample);
            int n = member.size();
            for (int begin = 0, end = 1; begin <= n; begin++) {
                if (begin == 0 || begin == n || member.keys[begin - 1] < member.keys[begin]) {
                    while (end <= n && !own.allows(segment, begin, end)) {
                        end++;
                    }
                    int from = begin == 0 ? 0 : placeOf(member.keys[begin - 1]) + 1;
                    ends[from] = Math.max(ends[from], end > n ? keys.length : placeOf(member.keys[end - 1]));
                }
            }
        }
        for (int from = 1; from < ends.length; from++) {
            ends[from] = Math.max(ends[from], ends[from - 1]);
        }
        return ends;
    }

    private int placeOf(double key) {
        return Bisection.first(0, keys.length, place -> keys[place] >= key);
    }

    private static double[] union(List<Member> members) {
        double[] first = members.get(0).keys;
        double[] all = members.stream()
                .skip(1)
                .filter(member -> !Arrays.equals(member.keys, first))
                .flatMapToDouble(member -> Arrays.stream(member.keys))
                .toArray();
        double[] sorted = Arrays.copyOf(all, all.length + first.length);
        System.arraycopy(first, 0, sorted, all.length, first.length);
        Arrays.sort(sorted);
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i - 1] < sorted[i])
                .mapToDouble(i -> sorted[i])
                .toArray();
    }
}
