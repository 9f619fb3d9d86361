package io.segfit.internal.ffi;

import io.segfit.internal.curve.ColumnSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries a run of curves to native memory, checked and sorted, and their records back. */
final class NativeBatch implements AutoCloseable {
    static final int MOST_CURVES = 256;
    /** Few enough to stay in the second-level cache between the copy and the fit. */
    private static final int MOST_POINTS = 1 << 15;

    private final OffHeap x = new OffHeap();
    private final OffHeap y = new OffHeap();
    private final OffHeap weights = new OffHeap();
    private final OffHeap order = new OffHeap();
    private final OffHeap covariates = new OffHeap();
    private final OffHeap offsets = new OffHeap().reserve((MOST_CURVES + 1) * Integer.BYTES);
    private final OffHeap struct = new OffHeap().reserve(6 * Long.BYTES + 3 * Integer.BYTES);
    private final OffHeap records = new OffHeap();
    private final int[] outcomes = new int[MOST_CURVES];
    private final CurveView window = new CurveView();
    private int first;
    private int count;
    private int points;
    private int room;
    private boolean weighted;
    private boolean ordered;
    private boolean sharedX;

    /**
     * Stages curves from {@code from}, as many as go into one call, and returns how many. A curve of
     * {@code alone} points or more is staged by itself.
     */
    int load(Job job, int from, int to, int alone) {
        first = from;
        count = 0;
        points = 0;
        offsets.bytes().putInt(0, 0);
        if (job.source() instanceof ColumnSource columns && !job.spec().noise().hasCounts()) {
            loadColumns(job, columns, to, alone);
        } else {
            loadWindows(job, to, alone);
        }
        struct.bytes()
                .clear()
                .putLong(x.address())
                .putLong(y.address())
                .putLong(weighted ? weights.address() : 0)
                .putLong(ordered ? order.address() : 0)
                .putLong(covariates.address())
                .putLong(offsets.address())
                .putInt(room)
                .putInt(count)
                .putInt(sharedX ? 1 : 0);
        return count;
    }

    int points() {
        return points;
    }

    /** Of the one curve in the batch. */
    double[] sortedX() {
        double[] sorted = new double[points];
        x.doubles().get(0, sorted);
        return sorted;
    }

    long curvesAddress() {
        return struct.address();
    }

    long recordsAddress() {
        return records.address();
    }

    /** The room for records, for a call that writes this many plain numbers instead. */
    OffHeap scratch(int doubles) {
        return records.reserveDoubles(doubles);
    }

    void unload(Job job) {
        PackedFits results = job.records();
        records.doubles().get(0, results.values(), results.start(first), results.start(count));
        for (int c = 0; c < count; c++) {
            int outcome = outcomes[c] != StatusCode.OK ? outcomes[c] : results.status(first + c);
            if (outcome != StatusCode.OK) {
                results.fail(first + c, outcome, job.source().show(first + c, window), job.spec());
            }
        }
        window.release();
    }

    @Override
    public void close() {
        List.of(x, y, weights, order, covariates, offsets, struct, records).forEach(OffHeap::close);
    }

    /** Only a curve that has to be sorted or refused goes by way of the Java heap. */
    private void loadColumns(Job job, ColumnSource source, int to, int alone) {
        weighted = source.weights() != null;
        ordered = false;
        sharedX = source.sharesX();
        reserve(job, source.size(first));
        int end = source.size(first) >= alone ? first + 1 : to;
        for (int curve = first; curve < end && hasRoomFor(source.size(curve), alone); curve++) {
            if (source.size(curve) <= Spec.MAX_POINTS
                    && ((sharedX && count > 0) || source.copyX(curve, x.doubles(), points))
                    && source.copyWeights(curve, weights.doubles(), points)) {
                source.copyY(curve, y.doubles(), points);
                finishCurve(StatusCode.OK, source.size(curve));
            } else {
                // A shared grid fails at its first curve or not at all.
                sharedX = false;
                add(job.spec(), source.show(curve, window));
            }
        }
    }

    private void loadWindows(Job job, int to, int alone) {
        CurveView head = job.source().show(first, window);
        weighted = head.weights() != null;
        ordered = head.order() != null;
        // A curve with a bad count is left out of the call, which a shared grid does not allow.
        sharedX = job.source().sharesX()
                && head.isInOrder()
                && !job.spec().noise().hasCounts();
        reserve(job, head.size());
        int end = head.size() >= alone ? first + 1 : to;
        add(job.spec(), head);
        for (int curve = first + 1; curve < end; curve++) {
            CurveView series = job.source().show(curve, window);
            if (!hasRoomFor(series.size(), alone)
                    || weighted != (series.weights() != null)
                    || ordered != (series.order() != null)) {
                break;
            }
            add(job.spec(), series);
        }
    }

    private boolean hasRoomFor(int size, int alone) {
        return count == 0 || (count < MOST_CURVES && size < alone && points + size <= MOST_POINTS);
    }

    private void reserve(Job job, int firstSize) {
        room = Math.max(firstSize > Spec.MAX_POINTS ? 0 : firstSize, MOST_POINTS);
        covariates.reserveDoubles((long) room * job.spec().covariates());
        x.reserveDoubles(room);
        y.reserveDoubles(room);
        weights.reserveDoubles(weighted ? room : 0);
        order.reserveDoubles(ordered ? room : 0);
        records.reserveDoubles((long) MOST_CURVES * PackedFits.stride(job.spec()));
    }

    private void add(Spec spec, CurveView series) {
        boolean inOrder = sharedX || series.isInOrder();
        int outcome = series.screen(spec, inOrder);
        if (outcome == StatusCode.OK) {
            CurveView sorted = inOrder ? series : series.sorted();
            put(x, sharedX && count > 0 ? null : sorted.x(), sorted);
            put(y, sorted.y(), sorted);
            put(weights, sorted.weights(), sorted);
            put(order, sorted.order(), sorted);
            for (int c = 0; c < spec.covariates(); c++) {
                covariates.doubles().put(c * room + points, sorted.covariates()[c], sorted.offset(), sorted.size());
            }
        }
        finishCurve(outcome, series.size());
    }

    /** A curve that fails its checks keeps its place, with no points. */
    private void finishCurve(int outcome, int size) {
        outcomes[count++] = outcome;
        points += outcome == StatusCode.OK ? size : 0;
        offsets.bytes().putInt(count * Integer.BYTES, points);
    }

    private void put(OffHeap target, double @Nullable [] column, CurveView series) {
        if (column != null) {
            target.doubles().put(points, column, series.offset(), series.size());
        }
    }
}
