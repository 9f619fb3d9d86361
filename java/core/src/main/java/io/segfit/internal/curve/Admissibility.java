package io.segfit.internal.curve;

import io.segfit.Knots;
import io.segfit.internal.model.KnotRanges;
import io.segfit.internal.model.Spec;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Which runs of a sample's points may be segments. */
public final class Admissibility {
    private final Spec spec;
    private final SortedCurve sample;

    public Admissibility(Spec spec, SortedCurve sample) {
        this.spec = spec;
        this.sample = sample;
    }

    /** Whether the points from {@code begin} up to {@code end} may be the given segment. */
    public boolean allows(int segment, int begin, int end) {
        return mayEnd(segment, end) && isEnough(segment, begin, end);
    }

    /** Whether a segment would be too short without its last point and those tied with it. */
    public boolean isShortest(int segment, int begin, int end) {
        return IntStream.range(begin + 1, end).noneMatch(earlier -> isEnough(segment, begin, earlier));
    }

    private boolean mayEnd(int segment, int end) {
        int[] fixed = spec.bounds().fixedBreaks();
        if (segment < fixed.length && end != fixed[segment]) {
            return false;
        }
        KnotRanges ranges = spec.ranges();
        if (segment == spec.segments() - 1 || ranges.ends().length == 0) {
            return true;
        }
        double[] key = sample.key();
        double low = ranges.lowest(segment);
        return end < key.length
                && key[end - 1] <= ranges.highest(segment)
                && (ranges.given() ? key[end] > low : key[spec.knots() == Knots.ANYWHERE ? end : end - 1] >= low);
    }

    private boolean isEnough(int segment, int begin, int end) {
        double[] key = sample.key();
        return end - begin >= spec.minPoints(segment, sample.size())
                && canBreak(begin)
                && canBreak(end)
                // The slack lets a width of 0.3 pass between 0.4 and 0.7.
                && key[end - 1] - key[Math.max(begin - 1, 0)] >= spec.bounds().minWidth() * (1 - 1e-9)
                && hasMoreDistinctX(spec.degrees()[segment] - (hasKnot(segment) ? 1 : 0), begin, end);
    }

    /** The first place of each break that some admissible vector has. */
    public int[] earliestBreaks() {
        int[] breaks = new int[spec.segments() - 1];
        Arrays.setAll(breaks, c -> earliestEnd(c, c == 0 ? 0 : breaks[c - 1]));
        return breaks;
    }

    /** The last, likewise. */
    public int[] latestBreaks() {
        int[] breaks = new int[spec.segments() - 1];
        for (int c = breaks.length - 1, end = sample.size(); c >= 0; end = breaks[c--]) {
            breaks[c] = end - 1;
            while (breaks[c] > 1 && !(allows(c + 1, breaks[c], end) && mayEnd(c, breaks[c]))) {
                breaks[c]--;
            }
        }
        return breaks;
    }

    /** A joined segment gets one distinct x from its knot: the one before it, or else one at the end of a gap. */
    private boolean hasKnot(int segment) {
        return spec.continuous() && (segment > 0 || spec.knots() == Knots.ANYWHERE);
    }

    /** The first end that the segment is allowed, or one more than the number of points. */
    public int earliestEnd(int segment, int begin) {
        int end = begin + 1;
        while (end <= sample.size() && !allows(segment, begin, end)) {
            end++;
        }
        return Math.min(end, sample.size() + 1);
    }

    /** Whether any vector of breaks is admissible; if one is, the earliest is. */
    public boolean allowsAny() {
        int at = 0;
        for (int segment = 0; segment < spec.segments() && at <= sample.size(); segment++) {
            at = earliestEnd(segment, at);
        }
        return at <= sample.size();
    }

    /** A break never separates equal values. */
    private boolean canBreak(int at) {
        return at == 0 || at == sample.size() || sample.key()[at - 1] < sample.key()[at];
    }

    private boolean hasMoreDistinctX(int degree, int begin, int end) {
        double[] x = sample.x();
        double second = x[begin];
        int distinct = 1;
        for (int i = begin + 1; i < end && distinct <= degree; i++) {
            if (x[i] != x[begin] && x[i] != second) {
                second = x[i];
                distinct++;
            }
        }
        return distinct > degree;
    }
}
