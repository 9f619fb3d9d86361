package io.segfit.spark;

import io.segfit.Fitter;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Works through one partition's curves, a bounded batch at a time, on as many threads as its task was given. */
final class PartitionResults implements Iterator<InternalRow> {
    private static final int MOST_CURVES = 1024;
    private static final int MOST_POINTS = 1 << 18;
    private static final int POLL_MILLISECONDS = 50;

    private final TaskContext task = TaskContext.get();
    private final Plan plan;
    private final AnalysisKind.Work work;
    private final BiFunction<Outcome, Boolean, InternalRow> rows;
    private final Iterator<InternalRow> input;
    /** The curve that the last row of the input began or added to. */
    private @Nullable Points open;

    private Iterator<? extends Outcome> results = Collections.emptyIterator();

    /** The maker of {@code rows} is told which result is the last. */
    PartitionResults(
            Plan plan,
            AnalysisKind.Work work,
            Iterator<InternalRow> input,
            BiFunction<Outcome, Boolean, InternalRow> rows) {
        this.plan = plan;
        this.work = work;
        this.input = input;
        this.rows = rows;
    }

    @Override
    public boolean hasNext() {
        return results.hasNext() || open != null || input.hasNext();
    }

    @Override
    public InternalRow next() {
        if (!results.hasNext()) {
            results = analyse(read()).iterator();
        }
        Outcome result = results.next();
        return rows.apply(result, !hasNext());
    }

    private List<InputCurve> read() {
        List<InputCurve> batch = new ArrayList<>();
        boolean bounded = !plan.gathersAll();
        for (long points = 0; !bounded || (batch.size() < MOST_CURVES && points < MOST_POINTS); ) {
            InternalRow row = input.hasNext() ? input.next() : null;
            if (open != null && (row == null || !open.isContinuedBy(row))) {
                InputCurve curve = open.curve();
                batch.add(curve);
                points += curve.keys().length;
                open = null;
            }
            if (row == null) {
                break;
            }
            open = open == null ? new Points(plan.layout(), row) : open;
            open.add(row);
        }
        return batch;
    }

    /**
     * Spark interrupts a cancelled task only if its job asked for that, and otherwise sets a flag. So the fits run on
     * another thread, while the task's own watches for both.
     */
    private List<? extends Outcome> analyse(List<InputCurve> batch) {
        CompletableFuture<List<? extends Outcome>> found = new CompletableFuture<>();
        Thread worker = new Thread(
                () -> {
                    try (Fitter fitter = work.fitter().threads(task.cpus()).build()) {
                        found.complete(work.results().apply(fitter, batch));
                    } catch (RuntimeException | Error e) {
                        found.completeExceptionally(e);
                    }
                },
                "segfit-task");
        worker.start();
        try {
            while (worker.isAlive()) {
                worker.join(POLL_MILLISECONDS);
                task.killTaskIfInterrupted();
            }
            return found.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the task was interrupted");
        } finally {
            worker.interrupt();
        }
    }
}
