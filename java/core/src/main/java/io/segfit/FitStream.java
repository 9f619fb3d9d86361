package io.segfit;

import io.segfit.internal.concurrent.FairQueue;
import io.segfit.internal.concurrent.OrderedPipeline;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.engine.Runner;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.PackedFits;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fits curves as they come, and hands their fits to a sink in the same order.
 *
 * <pre>{@code
 * try (FitStream<String> stream = fitter.stream(model, (id, fit) -> System.out.println(id + " " + fit))) {
 *     stream.add("a", curve);
 * }
 * }</pre>
 *
 * <p>A curve never waits for the next: it starts as soon as a thread is free, and those that pile up meanwhile
 * share a native call. For each thread at most 1,024 curves are in flight, and fewer once they hold a million
 * points; beyond that, {@link #add} waits. A slow sink therefore slows the source.
 *
 * <p>A curve that cannot be fitted gets a {@link Status}. The stream itself fails if its sink throws, if its fitter is
 * closed, or if a thread is interrupted while using it, which counts as a {@link CancellationException}. The work
 * then stops, the sink has had some first part of the fits, and the next call throws the cause, once the sink
 * has returned.
 *
 * <p>Any number of threads may share a stream.
 *
 * @param <K> the keys that come back with the fits
 */
public final class FitStream<K> implements AutoCloseable {
    private final Runner runner;
    private final Model model;
    private final BiConsumer<? super K, Fit> sink;
    private final OrderedPipeline<Entry<K>> pipeline;
    // Threads take a run of curves each, but a curve that comes alone may be long, and gets them all.
    private final TaskGroup oneThread = new TaskGroup(1);
    private final TaskGroup allThreads;
    private volatile @Nullable Columns accepted;

    private record Entry<K>(K key, Curve curve) {}

    FitStream(Runner runner, FairQueue queue, Model model, BiConsumer<? super K, Fit> sink) {
        this.runner = runner;
        this.model = model;
        this.sink = sink;
        allThreads = new TaskGroup(queue.pool().getParallelism());
        pipeline = new OrderedPipeline<>(queue, new Fitting());
    }

    /**
     * Takes a curve, after waiting for room. Leave its arrays alone until the sink has had its fit.
     *
     * @throws IllegalArgumentException if the model cannot have the curve's columns; the stream goes on without it
     * @throws IllegalStateException if the stream is closed
     */
    public void add(K key, Curve curve) {
        Columns columns = curve.columns();
        if (!columns.equals(accepted)) {
            runner.solver(model.inside(), model.inside().spec(columns));
            accepted = columns;
        }
        pipeline.add(new Entry<>(key, curve));
    }

    /** Waits until the sink has had the fit of every curve added so far. */
    public void flush() {
        pipeline.flush();
    }

    /** Takes no more curves, and waits until the sink has had the rest. The fitter stays open. */
    @Override
    public void close() {
        pipeline.close();
    }

    private final class Fitting implements OrderedPipeline.Work<Entry<K>> {
        @Override
        public int size(Entry<K> entry) {
            return entry.curve().size();
        }

        @Override
        public boolean goTogether(Entry<K> first, Entry<K> other) {
            return first.curve().hasCovariatesOf(other.curve());
        }

        @Override
        public Runnable process(List<Entry<K>> run) {
            CurveBatch curves = CurveBatch.of(run.stream().map(Entry::curve).toList());
            Spec spec = model.inside().spec(curves.columns());
            FitBatch fits = new FitBatch();
            PackedFits records = fits.reset(model, spec, run.size());
            runner.solveWith(run.size() == 1 ? allThreads : oneThread, model.inside(), spec, curves.source(), records);
            return () -> {
                for (int c = 0; c < run.size(); c++) {
                    oneThread.checkRunning();
                    sink.accept(run.get(c).key(), fits.get(c));
                }
            };
        }

        @Override
        public void stop(Throwable cause) {
            oneThread.stop(cause);
            allThreads.stop(cause);
        }
    }
}
