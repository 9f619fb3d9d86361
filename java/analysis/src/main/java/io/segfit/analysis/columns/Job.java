package io.segfit.analysis.columns;

import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Work that its caller can look up from, and cancel. Its threads are in no fitter's pool, since only such callers can be
 * interrupted.
 */
public final class Job<T> {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "segfit-job");
        thread.setDaemon(true);
        return thread;
    });

    private final FutureTask<T> task;

    /** Work on the items from one index up to another. */
    public interface Part {
        void run(int from, int to);
    }

    /** Brief work is done at once, since waking a thread would take as long. */
    public Job(boolean brief, Callable<T> work) {
        task = new FutureTask<>(work);
        if (brief) {
            task.run();
        } else {
            THREADS.execute(task);
        }
    }

    /** Null if it is not done in so many milliseconds. */
    public @Nullable T await(int milliseconds) throws InterruptedException {
        try {
            return task.get(milliseconds, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            return null;
        } catch (ExecutionException e) {
            throw unchecked(e);
        }
    }

    public void cancel() {
        task.cancel(true);
    }

    /** Covers {@code 0..count} with parts of some size, on several threads. An interrupt reaches them all. */
    public static void inParts(int count, int size, int threads, Part part) {
        int parts = count == 0 ? 0 : (count - 1) / size + 1;
        AtomicInteger next = new AtomicInteger();
        Runnable drain = () -> {
            try {
                for (int p = next.getAndIncrement(); p < parts; p = next.getAndIncrement()) {
                    throwIfCancelled();
                    part.run(p * size, (int) Math.min(count, (p + 1L) * size));
                }
            } finally {
                next.set(parts);
            }
        };
        if (Math.min(parts, threads) <= 1) {
            drain.run();
            return;
        }
        try {
            for (Future<Object> done :
                    THREADS.invokeAll(Collections.nCopies(Math.min(parts, threads), Executors.callable(drain)))) {
                done.get();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throwIfCancelled();
        } catch (ExecutionException e) {
            throw unchecked(e);
        }
    }

    public static void throwIfCancelled() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
    }

    private static RuntimeException unchecked(ExecutionException failure) {
        if (failure.getCause() instanceof Error error) {
            throw error;
        }
        return failure.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failure);
    }
}
