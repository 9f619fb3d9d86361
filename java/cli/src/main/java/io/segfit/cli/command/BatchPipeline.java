package io.segfit.cli.command;

import io.segfit.Fitter;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.InputCurve;
import io.segfit.cli.read.CurveStream.Batch;
import io.segfit.cli.write.RecordWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;

/** Analyses and formats several batches at once in the pool, and delivers their results in order on the caller's thread. */
final class BatchPipeline implements AutoCloseable {
    /** A batch with more points keeps the pool busy alone, and takes much memory. So may a lone curve, as an image does. */
    private static final int MOST_POINTS = 1 << 18;

    private static final int MOST_AHEAD = 12;

    private final Analysis analysis;
    private final Workers workers;
    private final RecordWriter<CurveResult> writer;
    private final Consumer<CurveResult> others;
    private final boolean overlaps;
    private final Deque<Pending> ahead = new ArrayDeque<>();

    /** Curves that share their change points wait for the last of them. */
    private final List<InputCurve> held = new ArrayList<>();

    private record Pending(int curves, double share, ForkJoinTask<Runnable> delivery) {}

    /**
     * Starts with nothing in hand.
     *
     * @param others is given each result after the writer
     * @param overlaps whether a batch may stay in hand while the next is read
     */
    BatchPipeline(
            Analysis analysis,
            Workers workers,
            RecordWriter<CurveResult> writer,
            Consumer<CurveResult> others,
            boolean overlaps) {
        this.analysis = analysis;
        this.workers = workers;
        this.writer = writer;
        this.others = others;
        this.overlaps = overlaps;
    }

    void add(Batch batch) {
        if (analysis.isTogether()) {
            held.addAll(batch.curves());
            return;
        }
        long points = 0;
        for (InputCurve curve : batch.curves()) {
            points += curve.values()[0].length;
        }
        if (overlaps && batch.curves().size() > 1 && points <= MOST_POINTS) {
            Fitter fitter = workers.fitter();
            ahead.add(new Pending(
                    batch.curves().size(), batch.share(), workers.pool.submit(() -> prepare(fitter, batch))));
            deliverAllBut(Math.min(2 * workers.pool.getParallelism(), MOST_AHEAD));
            return;
        }
        deliverAllBut(0);
        run(batch);
    }

    void finish() {
        deliverAllBut(0);
        if (!held.isEmpty()) {
            run(new Batch(held, 1));
        }
    }

    private void run(Batch batch) {
        workers.progress.startBatch(batch.curves().size(), batch.share());
        analysis.run(workers.fitter(), batch.curves(), result -> {
            writer.write(result);
            others.accept(result);
        });
    }

    /** Waits for what will not be delivered, since it uses the fitter. */
    @Override
    public void close() {
        ahead.forEach(pending -> pending.delivery.quietlyJoin());
    }

    private Runnable prepare(Fitter fitter, Batch batch) {
        List<CurveResult> results = new ArrayList<>(batch.curves().size());
        analysis.run(fitter, batch.curves(), results::add);
        Runnable write = writer.prepare(results);
        return () -> {
            write.run();
            results.forEach(others);
        };
    }

    private void deliverAllBut(int kept) {
        while (ahead.size() > kept) {
            Pending first = ahead.remove();
            workers.progress.startBatch(first.curves, first.share);
            first.delivery.join().run();
        }
    }
}
