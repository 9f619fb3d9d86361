package io.segfit.cli.read.layout;

import java.util.Arrays;

/**
 * The line of each point of a curve. It keeps runs of evenly spaced lines, so that the usual curve costs one run in
 * all, and one comparison for each point.
 */
final class LineMap {
    private static final int POINT = 0;
    private static final int LINE = 1;
    private static final int STEP = 2;
    private static final int FIELDS = 3;

    private long[] runs = new long[FIELDS];
    private int last = -FIELDS;
    private long points;
    private long step = 1;
    private long expected = -1;

    void add(long line) {
        if (line != expected) {
            breakRun(line);
        }
        expected = line + step;
        points++;
    }

    void shift(long lines) {
        for (int run = 0; run <= last; run += FIELDS) {
            runs[run + LINE] += lines;
        }
        expected += last < 0 ? 0 : lines;
    }

    void append(LineMap later) {
        for (int run = 0; run <= later.last; run += FIELDS) {
            long end = run < later.last ? later.runs[run + FIELDS + POINT] : later.points;
            addRun(later.runs[run + LINE], later.runs[run + STEP], end - later.runs[run + POINT]);
        }
    }

    /** Three points at most are needed to settle on the run's step. */
    void addRun(long firstLine, long runStep, long count) {
        long added = 0;
        for (; added < count && (step != runStep || expected != firstLine + added * runStep); added++) {
            add(firstLine + added * runStep);
        }
        points += count - added;
        expected += (count - added) * runStep;
    }

    long lineOf(int point) {
        int run = last;
        while (runs[run + POINT] > point) {
            run -= FIELDS;
        }
        return lineIn(run, point);
    }

    private long lineIn(int run, long point) {
        return runs[run + LINE] + (point - runs[run + POINT]) * runs[run + STEP];
    }

    /** A run's second point sets its step, as where the rows of several curves take turns. */
    private void breakRun(long line) {
        if (last >= 0 && points == runs[last + POINT] + 1) {
            step = line - runs[last + LINE];
        } else {
            last += FIELDS;
            runs = last < runs.length ? runs : Arrays.copyOf(runs, 2 * runs.length);
            runs[last + POINT] = points;
            runs[last + LINE] = line;
        }
        runs[last + STEP] = step;
    }
}
