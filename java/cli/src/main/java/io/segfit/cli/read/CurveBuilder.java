package io.segfit.cli.read;

import io.segfit.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a curve that have been read so far. */
final class CurveBuilder {
    /** A part smaller than this is copied; a larger one is only linked. */
    private static final int SMALL_PART = 1024;

    private final String id;
    private final List<Chunk> chunks = new ArrayList<>(1);
    private final LineMap lines = new LineMap();
    private Chunk last;
    private long size;
    private long dropped;
    private @Nullable Fault fault;

    /** The first bad row. Its line counts from the start of its block until {@link #shiftLines}. */
    record Fault(long line, String problem) {}

    private static final class Chunk {
        final double[][] columns;
        int size;

        Chunk(int width, int capacity) {
            columns = new double[width][];
            for (int c = 0; c < width; c++) {
                columns[c] = new double[capacity];
            }
        }
    }

    CurveBuilder(String id, int width, int expectedRows) {
        this.id = id;
        last = new Chunk(width, Math.max(expectedRows, 4));
        chunks.add(last);
    }

    String id() {
        return id;
    }

    long size() {
        return size;
    }

    long dropped() {
        return dropped;
    }

    @Nullable
    Fault fault() {
        return fault;
    }

    boolean isTooLong() {
        return size > Curve.MAX_POINTS;
    }

    LineMap lines() {
        return lines;
    }

    void add(double[] row, long line) {
        lines.add(line);
        add(row);
    }

    private void add(double[] row) {
        double[][] columns = last.columns;
        if (last.size == columns[0].length) {
            last = new Chunk(columns.length, (int) Math.min(size + 1, 1 << 15));
            chunks.add(last);
            columns = last.columns;
        }
        for (int c = 0; c < columns.length; c++) {
            columns[c][last.size] = row[c];
        }
        last.size++;
        size++;
    }

    void drop() {
        dropped++;
    }

    void fail(Fault newFault) {
        fault = fault != null ? fault : newFault;
    }

    void shiftLines(long linesBefore) {
        lines.shift(linesBefore);
        fault = fault != null ? new Fault(fault.line() + linesBefore, fault.problem()) : null;
    }

    void append(CurveBuilder later) {
        dropped += later.dropped;
        fault = fault != null ? fault : later.fault;
        if (size + later.size > Curve.MAX_POINTS) {
            // It will be refused, so its memory goes back at once.
            size += later.size;
            chunks.clear();
            return;
        }
        lines.append(later.lines);
        if (later.size < SMALL_PART) {
            later.copyRowsTo(this);
        } else {
            chunks.addAll(later.chunks);
            last = later.last;
            size += later.size;
        }
    }

    /** Takes one column out, so that a long curve is never held twice over. */
    double[] take(int column) {
        double[] first = chunks.get(0).columns[column];
        double[] all = first.length == size && chunks.size() == 1 ? first : new double[(int) size];
        int at = 0;
        for (Chunk chunk : chunks) {
            if (all != chunk.columns[column]) {
                System.arraycopy(chunk.columns[column], 0, all, at, chunk.size);
            }
            chunk.columns[column] = all;
            at += chunk.size;
        }
        return all;
    }

    private void copyRowsTo(CurveBuilder earlier) {
        double[] row = new double[last.columns.length];
        for (Chunk chunk : chunks) {
            for (int r = 0; r < chunk.size; r++) {
                int index = r;
                Arrays.setAll(row, c -> chunk.columns[c][index]);
                earlier.add(row);
            }
        }
    }
}
