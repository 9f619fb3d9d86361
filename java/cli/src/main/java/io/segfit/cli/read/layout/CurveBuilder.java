package io.segfit.cli.read.layout;

import io.segfit.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a curve that have been read so far. */
final class CurveBuilder {
    /** A part smaller than this is copied; a larger one is only linked. */
    private static final int SMALL_PART = 1024;
    /** Every block of a long curve leaves part of a chunk unused. */
    private static final int LARGEST_CHUNK = 1024;

    private final String id;
    private final List<Chunk> chunks = new ArrayList<>(1);
    private final LineMap lines = new LineMap();
    private Chunk last;
    private List<String> labels = List.of();
    private long size;
    private long dropped;
    private @Nullable Fault fault;
    private @Nullable RowKeys keys;

    /** The first bad row. Its line counts from the start of its block until {@link #shiftLines}. */
    record Fault(long line, String problem) {}

    private static final class Chunk {
        final double[][] columns;
        int size;

        Chunk(double[][] columns) {
            this.columns = columns;
            size = columns[0].length;
        }

        Chunk(int width, int capacity) {
            columns = new double[width][];
            for (int c = 0; c < width; c++) {
                columns[c] = new double[capacity];
            }
        }
    }

    CurveBuilder(String id, int width, int expectedRows) {
        this(id, new Chunk(width, Math.max(expectedRows, 4)));
    }

    private CurveBuilder(String id, Chunk first) {
        this.id = id;
        last = first;
        size = first.size;
        chunks.add(first);
    }

    /** A curve that stands on one line. Its points that are not finite are dropped, and the arrays left as they are. */
    static CurveBuilder whole(String id, double[][] columns, long line) {
        double[][] kept = finiteRows(columns);
        CurveBuilder curve = new CurveBuilder(id, new Chunk(kept));
        curve.drop(columns[0].length - kept[0].length);
        curve.lines.add(line);
        return curve;
    }

    /** The arrays themselves if they have no other rows. */
    static double[][] finiteRows(double[][] columns) {
        boolean finite = true;
        for (double[] column : columns) {
            for (double value : column) {
                finite &= Math.abs(value) <= Double.MAX_VALUE;
            }
        }
        if (finite) {
            return columns;
        }
        int[] kept = IntStream.range(0, columns[0].length)
                .filter(r -> Arrays.stream(columns).allMatch(column -> Double.isFinite(column[r])))
                .toArray();
        return Arrays.stream(columns)
                .map(column -> Arrays.stream(kept).mapToDouble(r -> column[r]).toArray())
                .toArray(double[][]::new);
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
            last = new Chunk(columns.length, (int) Math.min(size + 1, LARGEST_CHUNK));
            chunks.add(last);
            columns = last.columns;
        }
        for (int c = 0; c < columns.length; c++) {
            columns[c][last.size] = row[c];
        }
        last.size++;
        size++;
    }

    /** The arrays that rows are being added to. More may be written straight into them. */
    double[][] lastColumns() {
        return last.columns;
    }

    int rowsInLastColumns() {
        return last.size;
    }

    /** Counts in rows that were written to the {@link #lastColumns}, from lines that follow one another. */
    void addWritten(int rows, long firstLine) {
        lines.addRun(firstLine, 1, rows);
        last.size += rows;
        size += rows;
    }

    /** Called for every row of the curve, or for none. */
    void label(String text) {
        labels = labels.isEmpty() ? new ArrayList<>() : labels;
        labels.add(text);
    }

    List<String> labels() {
        return labels;
    }

    void drop(int rows) {
        dropped += rows;
    }

    void fail(Fault newFault) {
        fault = fault != null ? fault : newFault;
    }

    List<String> keys() {
        return keys == null ? List.of() : List.of(keys.cells());
    }

    void addKeys(@Nullable RowKeys more) {
        Fault clash = keys != null && more != null ? keys.takeIn(more) : null;
        fault = fault != null ? fault : clash;
        keys = keys != null ? keys : more;
    }

    void shiftLines(long linesBefore) {
        keys = keys != null ? new RowKeys(keys.layout(), keys.cells(), keys.line() + linesBefore) : null;
        lines.shift(linesBefore);
        fault = fault != null ? new Fault(fault.line() + linesBefore, fault.problem()) : null;
    }

    void append(CurveBuilder later) {
        dropped += later.dropped;
        addKeys(later.keys);
        fault = fault != null ? fault : later.fault;
        if (size + later.size > Curve.MAX_POINTS) {
            // It will be refused, so its memory goes back at once.
            size += later.size;
            chunks.clear();
            return;
        }
        lines.append(later.lines);
        later.labels.forEach(this::label);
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
                for (int c = 0; c < row.length; c++) {
                    row[c] = chunk.columns[c][r];
                }
                earlier.add(row);
            }
        }
    }
}
