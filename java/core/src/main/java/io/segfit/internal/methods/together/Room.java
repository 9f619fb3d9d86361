package io.segfit.internal.methods.together;

import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.Bisection;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where shared change points may lie: at a key of any curve, so that every curve's segments are admissible. A
 * <em>place</em> is an index into those keys, and the first segment begins after place -1.
 *
 * <p>If each curve has keys of its own, the places multiply with the curves. Unless a change is a sharp step, the bounds
 * leave a fixed share of them, so the tries would grow as a power of the number of curves. The room is
 * therefore <em>thinned</em> to a number of places that does not grow, and its best is then not proved the best of all.
 */
final class Room {
    /** Rounding to one of so many adds a standard deviation of a seven-thousandth of the range. */
    static final int ENOUGH_PLACES = 2048;

    private final ModelOptions model;
    private final double[] keys;
    private final boolean isThinned;

    /** For each segment, and one more than the place after which it begins. Segments that are alike share a row. */
    private final int[][] earliestEnds;

    /** Of each change point, among admissible vectors. */
    private final int[] earliest;

    private final int[] latest;

    /** The spec is the model's, without its ranges. */
    Room(List<Member> members, ModelOptions model, Spec spec, boolean mayThin) {
        this.model = model;
        double[] ranges = model.rangeEnds();
        double[] union = union(members);
        double[] ends = ranges.length > 0 ? ranges : new double[] {union[0], union[union.length - 1]};
        keys = mayThin ? thinned(members, union, ends) : union;
        isThinned = IntStream.iterate(0, r -> r < ends.length, r -> r + 2)
                .anyMatch(
                        r -> between(keys, ends[r], ends[r + 1]).length < between(union, ends[r], ends[r + 1]).length);
        int changes = spec.segments() - 1;
        earliestEnds = new int[changes + 1][];
        for (int s = 0; s <= changes; s++) {
            boolean repeats = s > 1 && s < changes && spec.degrees()[s] == spec.degrees()[s - 1];
            earliestEnds[s] = repeats ? earliestEnds[s - 1] : earliestEnds(members, spec, s);
        }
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

    /** Whether it lacks some of the keys that a change point may have. */
    boolean isThinned() {
        return isThinned;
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

    int placeOf(double key) {
        return Bisection.first(0, keys.length, place -> keys[place] >= key);
    }

    /** In each range, all the keys if they are few enough, and else evenly spaced quantiles of them. */
    private static double[] thinned(List<Member> members, double[] union, double[] ends) {
        // Twice, so that a grid stays whole although each curve lacks up to half of it.
        int most = Math.max(
                ENOUGH_PLACES, 2 * members.stream().mapToInt(Member::size).max().orElseThrow());
        if (union.length <= most) {
            return union;
        }
        double[] all = pooled(members.stream());
        DoubleStream.Builder kept = DoubleStream.builder().add(all[all.length - 1]);
        for (int r = 0; r < ends.length; r += 2) {
            double[] few = between(union, ends[r], ends[r + 1]);
            double[] from = few.length <= most ? few : between(all, ends[r], ends[r + 1]);
            int count = Math.min(most, from.length);
            IntStream.range(0, count).forEach(i -> kept.add(from[(int) ((long) i * from.length / count)]));
        }
        return distinct(kept.build().sorted().toArray());
    }

    private static double[] union(List<Member> members) {
        Member first = members.get(0);
        return distinct(
                pooled(members.stream().filter(member -> member == first || !Arrays.equals(member.keys, first.keys))));
    }

    private static double[] pooled(Stream<Member> members) {
        return members.flatMapToDouble(member -> Arrays.stream(member.keys))
                .sorted()
                .toArray();
    }

    private static double[] between(double[] sorted, double low, double high) {
        return Arrays.stream(sorted).filter(key -> key >= low && key <= high).toArray();
    }

    private static double[] distinct(double[] sorted) {
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i - 1] < sorted[i])
                .mapToDouble(i -> sorted[i])
                .toArray();
    }
}
