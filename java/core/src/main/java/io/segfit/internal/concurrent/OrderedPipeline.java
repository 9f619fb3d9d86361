package io.segfit.internal.concurrent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes items one by one, has runs of them processed on several threads, and delivers the runs in order, with a
 * bounded number in flight. No thread is set aside to deliver: whichever finishes the oldest run does.
 */
public final class OrderedPipeline<T> {
    private static final int ITEMS_IN_A_RUN = 256;
    private static final int SIZE_OF_A_RUN = 1 << 16;
    private static final int ITEMS_FOR_A_THREAD = 1024;
    private static final long SIZE_FOR_A_THREAD = 1_000_000;

    private final FairQueue queue;
    private final int threads;
    private final Work<T> work;

    // Unlike a monitor, a condition lets a ForkJoinPool stand in for a worker of its own that waits on it.
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition progressed = lock.newCondition();
    private final Deque<T> waiting = new ArrayDeque<>();
    private final Deque<Run> taken = new ArrayDeque<>();
    private long added;
    private long delivered;
    private long sizeInFlight;
    private int workersStarted;
    private int workersBusy;
    private int callersWaiting;
    private @Nullable Thread deliverer;
    private boolean closed;
    private @Nullable Throwable failure;
    private boolean failureReported;

    /** What is done with the items. */
    public interface Work<T> {
        int size(T item);

        boolean goTogether(T first, T other);

        /** Returns what delivers the results. */
        Runnable process(List<T> run);

        /** Has whatever is being processed or delivered end soon. */
        void stop(Throwable cause);
    }

    private final class Run {
        final List<T> items = new ArrayList<>();
        long size;

        @Nullable
        Runnable delivery;
    }

    public OrderedPipeline(FairQueue queue, Work<T> work) {
        this.queue = queue;
        threads = queue.pool().getParallelism();
        this.work = work;
    }

    public void add(T item) {
        locked(() -> {
            await(() -> closed
                    || (added - delivered < (long) threads * ITEMS_FOR_A_THREAD
                            && sizeInFlight < threads * SIZE_FOR_A_THREAD));
            if (closed) {
                throw new IllegalStateException("the stream is closed");
            }
            waiting.add(item);
            added++;
            sizeInFlight += work.size(item);
            startWorker();
            throwIfFailed();
        });
    }

    public void flush() {
        locked(() -> {
            long wanted = added;
            await(() -> delivered >= wanted);
        });
    }

    /** A failure is not thrown again here, since try-with-resources cannot add it to itself. */
    public void close() {
        locked(() -> {
            closed = true;
            progressed.signalAll();
            if (!failureReported && (failure != null || delivered < added)) {
                await(() -> delivered == added);
            }
        });
    }

    private void await(BooleanSupplier ready) {
        if (Thread.currentThread().equals(deliverer)) {
            throw new IllegalStateException("a sink cannot use its own stream");
        }
        callersWaiting++;
        try {
            while (!Thread.currentThread().isInterrupted() && failure == null && !ready.getAsBoolean()) {
                progressed.await();
                startWorker();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            callersWaiting--;
        }
        if (Thread.currentThread().isInterrupted()) {
            fail(TaskGroup.interruption());
        }
        throwIfFailed();
    }

    /** Only once no thread has any of the items in hand. */
    private void throwIfFailed() {
        Throwable cause = failure;
        if (cause != null) {
            while (workersBusy > 0) {
                progressed.awaitUninterruptibly();
            }
            failureReported = true;
            throw TaskGroup.unchecked(cause);
        }
    }

    private void startWorker() {
        if (workersStarted < threads && !waiting.isEmpty()) {
            try {
                queue.add(() -> locked(this::serve), cause -> locked(() -> fail(cause)));
                workersStarted++;
            } catch (RejectedExecutionException e) {
                fail(
                        queue.pool().isShutdown()
                                ? new IllegalStateException("the fitter is closed, or its pool shut down", e)
                                : e);
            }
        }
    }

    /** A worker. Like all below, it holds the lock except while it processes or delivers. */
    private void serve() {
        workersBusy++;
        try {
            while (failure == null && !waiting.isEmpty()) {
                Run run = take();
                run.delivery = process(run);
                deliverWhatIsDue();
                // A source that never lets up must not starve the pool's other work. The caller starts a new worker.
                if (callersWaiting > 0 && queue.pool().hasQueuedSubmissions()) {
                    break;
                }
            }
        } catch (Throwable e) {
            fail(e);
        } finally {
            workersBusy--;
            workersStarted--;
            progressed.signalAll();
        }
    }

    /** Leaves the other threads their share, in case the items are few and slow. */
    private Run take() {
        int most = Math.min(ITEMS_IN_A_RUN, (waiting.size() - 1) / threads + 1);
        Run run = new Run();
        do {
            run.size += work.size(waiting.element());
            run.items.add(waiting.remove());
        } while (run.items.size() < most
                && run.size + work.size(waiting.element()) <= SIZE_OF_A_RUN
                && work.goTogether(run.items.get(0), waiting.element()));
        taken.add(run);
        return run;
    }

    private Runnable process(Run run) {
        lock.unlock();
        try {
            return work.process(run.items);
        } finally {
            lock.lock();
        }
    }

    private void deliverWhatIsDue() {
        while (deliverer == null && failure == null && !taken.isEmpty()) {
            Runnable delivery = taken.element().delivery;
            if (delivery == null) {
                return;
            }
            deliverer = Thread.currentThread();
            lock.unlock();
            try {
                delivery.run();
            } finally {
                lock.lock();
                deliverer = null;
            }
            Run run = taken.remove();
            delivered += run.items.size();
            sizeInFlight -= run.size;
            progressed.signalAll();
        }
    }

    private void fail(Throwable cause) {
        if (failure == null) {
            failure = cause;
            waiting.clear();
            work.stop(cause);
            progressed.signalAll();
        }
    }

    private void locked(Runnable action) {
        lock.lock();
        try {
            action.run();
        } finally {
            lock.unlock();
        }
    }
}
