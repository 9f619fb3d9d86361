package io.segfit.internal.methods.dcd;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.SortedCurve;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the changes of a curve from left to right, each between the marks of two opposite scans. */
public final class Bracketing {
    private final double[] key;
    private final Intercepts intercepts;
    private final double level;
    private final Deadline deadline;
    private boolean ranOutOfTime;

    /**
     * By the end that it starts from, the mark of a descending scan. The search for each change cuts the curve at much
     * the same places, and a mark holds for as long as its scan reaches it.
     */
    private final int[] descendingMarks;

    /** A break and the two marks that placed it, which are points counted from 1. */
    public record MarkedBreak(int at, int ascendingMark, int descendingMark) {}

    private record Marks(int ascending, int descending) {
        boolean areCrossed() {
            return ascending >= descending;
        }
    }

    public Bracketing(SortedCurve sample, double level, Deadline deadline) {
        key = sample.key();
        intercepts = new Intercepts(sample);
        this.level = level;
        this.deadline = deadline;
        descendingMarks = new int[key.length + 1];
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

    /** All the changes, or those that there was time for. The listener is told what share of the curve is done. */
    public List<MarkedBreak> changes(DoubleConsumer progress) {
        List<MarkedBreak> changes = new ArrayList<>();
        for (int begin = 0; ; ) {
            Marks marks = firstChange(begin);
            int at = marks == null ? begin : nearestBreak(begin, (marks.ascending() + marks.descending()) / 2);
            if (marks == null || at == begin || ranOutOfTime) {
                return changes;
            }
            changes.add(new MarkedBreak(at, marks.ascending(), marks.descending()));
            begin = at;
            progress.accept((double) begin / key.length);
        }
    }

    public boolean ranOutOfTime() {
        return ranOutOfTime;
    }

    /** If a cut leaves no change, the marks that called for it enclose the only one. */
    private @Nullable Marks firstChange(int begin) {
        if (key.length - begin < pointsNeeded()) {
            return null;
        }
        Scan up = ascending(begin, key.length);
        Marks marks = marks(up, begin, key.length);
        while (marks != null && !marks.areCrossed()) {
            Marks earlier = marks(up, begin, marks.descending() - 1);
            if (earlier == null) {
                break;
            }
            marks = earlier;
        }
        return marks;
    }

    /** Null unless both directions reject randomness. */
    private @Nullable Marks marks(Scan ascending, int begin, int end) {
        deadline.checkRunning();
        ranOutOfTime = deadline.isOutOfTime();
        int points = end - begin;
        if (points < pointsNeeded() || ranOutOfTime) {
            return null;
        }
        int up = ascending.mark(level, points);
        if (up > points) {
            return null;
        }
        if (descendingMarks[end] == 0 || descendingMarks[end] > points) {
            descendingMarks[end] = descending(begin, end).mark(level, points);
        }
        return descendingMarks[end] > points ? null : new Marks(begin + up, end + 1 - descendingMarks[end]);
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
