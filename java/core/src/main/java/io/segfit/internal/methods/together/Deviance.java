package io.segfit.internal.methods.together;

import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.VarianceGroups;
import io.segfit.internal.solver.VarianceSearch;
import java.util.Arrays;

/**
 * One curve's -2l at shared change points, and lower bounds on it that add up over segments.
 *
 * <p>A group of n points has the deviance min (n log v + RSS / v), over the variances v that it may have. Share out n
 * among its segments in any way, as <em>masses</em>, and let each choose its own v: the sum can only fall. It does not
 * fall at all if the masses are in proportion to the segments' sums of squares, so under a common variance each point
 * gets a mass in proportion to its squared residual in the best fit so far. With other patterns its mass is one.
 */
final class Deviance {
    /** A point with this many times the weight of all others holds a polynomial to its value. */
    private static final double PINNED = 1e30;

    final Member member;

    private final Spec spec;
    private final Room room;
    private final double floor;

    /** The segments that were last asked for, which the next are often the same as, or a little longer than. */
    private final Run[] segments;

    private final int[] after;
    private final int[] upTo;
    private final int[] begins;
    private final int[] ends;

    private final Run[] joined;
    private final int[] counts;
    private final double[] squares;
    private final double[] variances;

    /** Of the points before each. Only a common variance has them. */
    private final double[] masses;

    /** The usual variance, against which a point of doubtful segment adds next to nothing. */
    private double usual = 1;

    /** The least variance that any change points still in the running can give. */
    private double least;

    private int flags;

    private record Solution(double[] rss) implements VarianceGroups.Solved {}

    Deviance(Member member, Spec spec, Room room) {
        this.member = member;
        this.spec = spec;
        this.room = room;
        floor = member.sample.floor() / member.unit;
        least = floor;
        segments = Arrays.stream(spec.degrees()).mapToObj(Run::new).toArray(Run[]::new);
        joined = Arrays.stream(spec.degrees()).mapToObj(Run::new).toArray(Run[]::new);
        after = new int[segments.length];
        upTo = new int[segments.length];
        Arrays.fill(after, Integer.MIN_VALUE);
        begins = new int[segments.length];
        ends = new int[segments.length];
        counts = new int[spec.groups()];
        squares = new double[spec.groups()];
        variances = new double[spec.groups()];
        masses = new double[isCommon() ? member.size() + 1 : 0];
    }

    boolean isCommon() {
        return spec.groups() == 1;
    }

    int breakAt(int place) {
        return member.breakAt(room.key(place));
    }

    /** What {@link #ofSegment} and {@link #ofFirst} leave out of the whole. */
    double constant() {
        return member.size() * Math.log(2 * Math.PI * member.unit * usual) - 2 * member.sample.weightTerm();
    }

    /** Makes the bounds tight near these change points. */
    void focusOn(int[] places) {
        gather(places, segments.length);
        int n = member.size();
        usual = Math.max(Arrays.stream(squares).sum() / n, floor);
        for (int s = 0; s < segments.length && isCommon(); s++) {
            for (int point = begins[s]; point < ends[s]; point++) {
                masses[point + 1] = masses[point] + member.squaredResidual(segments[s], point) + floor;
            }
        }
        for (int point = 1; point < masses.length; point++) {
            masses[point] = masses[point] / masses[n] * n;
        }
    }

    /** Takes note that, under a common variance, no change points that matter leave less than this. */
    void leavesAtLeast(double rss) {
        least = Math.max(floor, rss / member.size());
    }

    /** Under a common variance, a bound for a segment that leaves at least so much, and has these points' mass. */
    double ofSegment(double rss, int begin, int end) {
        return of(masses[end] - masses[begin], rss, least);
    }

    /** Otherwise, one for a segment with a number of points in this range. The bound is concave in that number. */
    double ofOwnSegment(double rss, int fewest, int most) {
        return fewest >= most ? of(most, rss, floor) : Math.min(of(fewest, rss, floor), of(most, rss, floor));
    }

    /** A bound for the first so many segments, which under a common variance have the mass up to the given place. */
    double ofFirst(int[] places, int count, int massUpTo) {
        gather(places, count);
        return isCommon() ? ofSegment(commonRss(count), 0, breakAt(massUpTo)) : ofGroups(count);
    }

    /** A bound for the whole curve, which is the deviance itself unless {@link #isDear}. */
    double ofAll(int[] places) {
        int count = segments.length;
        gather(places, count);
        return constant() + (isCommon() ? of(member.size(), commonRss(count), floor) : ofGroups(count));
    }

    /** Whether joins tie unequal variances together, so that these must be searched for. */
    boolean isDear() {
        return spec.continuous() && !isCommon();
    }

    /** The deviance itself; or, if that is above {@code wanted}, some value that is so too. */
    double exactly(int[] places, double wanted) {
        gather(places, segments.length);
        double[] free = Arrays.stream(squares).map(rss -> rss * member.unit).toArray();
        VarianceGroups<Solution> groups = new VarianceGroups<>(member.sample, counts.clone(), free) {
            @Override
            protected Solution solve(double[] given) {
                Arrays.setAll(variances, g -> given[g] / member.unit);
                return new Solution(joinedSquares());
            }
        };
        VarianceSearch<Solution> search = new VarianceSearch<>(groups, -wanted / 2);
        flags |= search.flags() & FitFlags.NOT_PROVEN;
        return -2 * groups.logLikelihood(search.best().rss());
    }

    /** Whether any search of the variances had to give up. */
    int flags() {
        return flags;
    }

    private double of(double mass, double rss, double lowest) {
        if (mass <= 0) {
            return 0;
        }
        double variance = Math.max(rss / mass, lowest);
        return mass * Math.log(variance / usual) + rss / variance;
    }

    private double commonRss(int count) {
        variances[0] = 1;
        return spec.continuous() ? join(count) : squares[0];
    }

    /**
     * In units of the free fit's variances, the joins add at least some excess to the sums of squares. The deviance is
     * concave in them, so it rises least if one group takes all of that.
     */
    private double ofGroups(int count) {
        int groups = Math.min(count, counts.length);
        double deviance = 0;
        double excess = 0;
        for (int g = 0; g < groups; g++) {
            variances[g] = Math.max(squares[g] / counts[g], floor);
            deviance += of(counts[g], squares[g], floor);
            excess -= squares[g] / variances[g];
        }
        if (!spec.continuous()) {
            return deviance;
        }
        excess = Math.max(excess + join(count), 0);
        int fewest = member.size();
        for (int g = 0; g < groups; g++) {
            fewest = Math.min(fewest, counts[g]);
        }
        return deviance + fewest * Math.log1p(excess / fewest);
    }

    /**
     * The least sum of squares of joined segments, each over its variance. All that a segment needs to know of those
     * before it is their value at its knot, which counts as one more point.
     */
    private double join(int count) {
        double total = 0;
        for (int s = 0; s < count; s++) {
            joined[s].reset(spec.degrees()[s]).add(segments[s], 1 / variances[spec.group(s)]);
            if (s > 0) {
                double knot = knotBefore(s);
                joined[s].add(joined[s - 1].weightAt(knot), knot, joined[s - 1].valueAt(knot));
            }
            total += joined[s].rss();
        }
        return total;
    }

    /** Of each group in the joined fit, in the curve's own units. */
    private double[] joinedSquares() {
        join(segments.length);
        double[] rss = new double[counts.length];
        for (int s = segments.length - 1; s >= 0; s--) {
            if (s < segments.length - 1) {
                double knot = knotBefore(s + 1);
                joined[s].add(PINNED * joined[s].weightAt(knot), knot, joined[s + 1].valueAt(knot));
            }
            rss[spec.group(s)] += segments[s].rssAbout(joined[s]) * member.unit;
        }
        return rss;
    }

    private double knotBefore(int segment) {
        return member.t(room.knot(after[segment]));
    }

    /** Fits the first so many segments apart, and sums them up by group. */
    private void gather(int[] places, int count) {
        Arrays.fill(counts, 0);
        Arrays.fill(squares, 0);
        for (int s = 0; s < count; s++) {
            int from = s == 0 ? -1 : places[s - 1];
            int to = s < places.length ? places[s] : room.last();
            if (after[s] != from || upTo[s] > to) {
                segments[s].reset(spec.degrees()[s]);
                after[s] = from;
                upTo[s] = from;
                begins[s] = s == 0 ? 0 : ends[s - 1];
                ends[s] = begins[s];
            }
            if (upTo[s] < to) {
                int end = s < places.length ? breakAt(to) : member.size();
                member.addTo(segments[s], ends[s], end);
                upTo[s] = to;
                ends[s] = end;
            }
            counts[spec.group(s)] += ends[s] - begins[s];
            squares[spec.group(s)] += segments[s].rss();
        }
    }
}
