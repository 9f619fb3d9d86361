package io.segfit.internal.methods.dcd;

import io.segfit.internal.curve.SortedCurve;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the changes of a curve from left to right, each between the marks of two opposite scans. */
public final class Bracketing {
    private final double[] key;
    private final Intercepts intercepts;
    private final double level;
    private final Runnable checkRunning;

    /** A break and the two marks that placed it, which are points counted from 1. */
    public record Change(int at, int ascendingMark, int descendingMark) {}

    private record Marks(int ascending, int descending) {
        boolean areCrossed() {
            return ascending >= descending;
        }
    }

    public Bracketing(SortedCurve sample, double level, Runnable checkRunning) {
        key = sample.key();
        intercepts = new Intercepts(sample);
        this.level = level;
        this.checkRunning = checkRunning;
    }

    /** The fewest points that can be tested. */
    public int pointsNeeded() {
        return intercepts.lead() + Bartels.SHORTEST;
    }

    public Scan ascending(int begin, int end) {
        return new Scan(intercepts, begin, 1, end - begin);
    }

    public Scan descending(int begin, int end) {
        return new Scan(intercepts, end - 1, -1, end - begin);
    }

    /** The first changes, up to so many. */
    public List<Change> changes(int most) {
        List<Change> changes = new ArrayList<>();
        int begin = 0;
        while (changes.size() < most) {
            Marks marks = firstChange(begin);
            int at = marks == null ? begin : nearestBreak(begin, (marks.ascending() + marks.descending()) / 2);
            if (marks == null || at == begin) {
                break;
            }
            changes.add(new Change(at, marks.ascending(), marks.descending()));
            begin = at;
        }
        return changes;
    }

    /** If a cut leaves no change, the marks that called for it enclose the only one. */
    private @Nullable Marks firstChange(int begin) {
        Marks marks = marks(begin, key.length);
        while (marks != null && !marks.areCrossed()) {
            Marks earlier = marks(begin, marks.descending() - 1);
            if (earlier == null) {
                break;
            }
            marks = earlier;
        }
        return marks;
    }

    /** Null unless both directions reject randomness. */
    private @Nullable Marks marks(int begin, int end) {
        checkRunning.run();
        int points = end - begin;
        if (points < pointsNeeded()) {
            return null;
        }
        int up = ascending(begin, end).mark(level);
        int down = up > points ? up : descending(begin, end).mark(level);
        return down > points ? null : new Marks(begin + up, end + 1 - down);
    }

    /** A break never separates equal values. Returns {@code begin} if all from there on are equal. */
    private int nearestBreak(int begin, int wanted) {
        for (int distance = 0; distance < key.length - begin; distance++) {
            for (int at : new int[] {wanted - distance, wanted + distance}) {
                if (at > begin && at < key.length && key[at - 1] < key[at]) {
                    return at;
                }
            }
        }
        return begin;
    }
}
