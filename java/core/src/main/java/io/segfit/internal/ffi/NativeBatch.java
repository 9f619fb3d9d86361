package io.segfit.internal.ffi;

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

    /**
     * Stages curves from {@code from}, as many as go into one call, and returns how many. A curve of
     * {@code alone} points or more is staged by itself.
     */
    int load(Job job, int from, int to, int alone) {
        CurveView head = job.source().show(from, window);
        boolean weighted = head.weights() != null;
        boolean ordered = head.order() != null;
        // A curve with a bad count is left out of the call, which a shared grid does not allow.
        boolean sharedX = job.source().sharesX()
                && head.isInOrder()
                && !job.spec().noise().hasCounts();
        reserve(job, head.size() > Spec.MAX_POINTS ? 0 : head.size(), weighted, ordered);
        first = from;
        count = 0;
        points = 0;
        offsets.bytes().putInt(0, 0);
        while (first + count < to && count < MOST_CURVES && points < MOST_POINTS) {
            CurveView series = job.source().show(first + count, window);
            boolean isLong = series.size() >= alone;
            boolean belongs = !isLong
                    && points + series.size() <= MOST_POINTS
                    && weighted == (series.weights() != null)
                    && ordered == (series.order() != null);
            if (count > 0 && !belongs) {
                break;
            }
            add(job.spec(), series, sharedX);
            if (isLong) {
                break;
            }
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

    private void reserve(Job job, int firstSize, boolean weighted, boolean ordered) {
        room = Math.max(firstSize, MOST_POINTS);
        covariates.reserveDoubles((long) room * job.spec().covariates());
        x.reserveDoubles(room);
        y.reserveDoubles(room);
        weights.reserveDoubles(weighted ? room : 0);
        order.reserveDoubles(ordered ? room : 0);
        records.reserveDoubles((long) MOST_CURVES * PackedFits.stride(job.spec()));
    }

    /** A curve that fails its checks keeps its place, with no points. */
    private void add(Spec spec, CurveView series, boolean sharedX) {
        boolean inOrder = sharedX || series.isInOrder();
        outcomes[count] = series.screen(spec, inOrder);
        if (outcomes[count] == StatusCode.OK) {
            CurveView sorted = inOrder ? series : series.sorted();
            put(x, sharedX && count > 0 ? null : sorted.x(), sorted);
            put(y, sorted.y(), sorted);
            put(weights, sorted.weights(), sorted);
            put(order, sorted.order(), sorted);
            for (int c = 0; c < spec.covariates(); c++) {
                covariates.doubles().put(c * room + points, sorted.covariates()[c], sorted.offset(), sorted.size());
            }
            points += sorted.size();
        }
        count++;
        offsets.bytes().putInt(count * Integer.BYTES, points);
    }

    private void put(OffHeap target, double @Nullable [] column, CurveView series) {
        if (column != null) {
            target.doubles().put(points, column, series.offset(), series.size());
        }
    }
}
