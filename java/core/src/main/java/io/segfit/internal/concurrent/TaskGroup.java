package io.segfit.internal.concurrent;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The threads that work on one call, and the switch that stops them. */
public final class TaskGroup {
    private static final int SHARES_FOR_EACH_THREAD = 32;

    private final int threads;
    private final List<Runnable> stopActions = new ArrayList<>();
    private volatile boolean stopped;
    private @Nullable Throwable failure;

    /** Work on the items from one index up to another. */
    public interface Range {
        void run(int from, int to);
    }

    /** A group of more than one thread must be used from within a pool. */
    public TaskGroup(int threads) {
        this.threads = threads;
    }

    /** Does the work on the calling thread alone. An interrupt stops it. */
    public static void runHere(Consumer<TaskGroup> work) {
        throwIfInterrupted();
        TaskGroup tasks = new TaskGroup(1);
        InterruptHook.during(() -> tasks.guard(() -> work.accept(tasks)), () -> tasks.stop(interruption()));
        tasks.throwFailure();
    }

    /**
     * Does the work in the pool, and returns only once every thread has left it, however it ends: the
     * work may use native memory that the caller is about to free. A caller that is one of the pool's
     * own threads takes part, and so does not notice an interrupt.
     */
    public static void runIn(FairQueue queue, Consumer<TaskGroup> work) {
        ForkJoinPool pool = queue.pool();
        throwIfInterrupted();
        TaskGroup tasks = new TaskGroup(pool.getParallelism());
        if (pool.equals(ForkJoinTask.getPool())) {
            work.accept(tasks);
            return;
        }
        CloseGate gate = new CloseGate();
        // Waiting on the task itself could run it on this thread, which has to stay free for an interrupt.
        CountDownLatch done = new CountDownLatch(1);
        queue.add(
                () -> {
                    gate.work(() -> tasks.guard(() -> work.accept(tasks)));
                    done.countDown();
                },
                cause -> {
                    tasks.stop(cause);
                    done.countDown();
                });
        try {
            done.await();
        } catch (InterruptedException e) {
            tasks.stop(interruption());
            Thread.currentThread().interrupt();
        }
        gate.end();
        tasks.throwFailure();
    }

    public int threads() {
        return threads;
    }

    /**
     * Covers {@code 0..count} with ranges of at most {@code largest} items. Threads take the next range
     * as they come free, so uneven items even out.
     */
    public void forEach(int count, int largest, Range range) {
        int grain = threads == 1 ? largest : Math.min(largest, (count - 1) / (threads * sharesForEachThread()) + 1);
        int shares = count == 0 ? 0 : (count - 1) / grain + 1;
        AtomicInteger next = new AtomicInteger();
        Runnable drain = () -> guard(() -> {
            for (int share = next.getAndIncrement(); share < shares && !stopped; share = next.getAndIncrement()) {
                range.run(share * grain, (int) Math.min(count, (share + 1L) * grain));
            }
        });
        if (Math.min(threads, shares) > 1) {
            share(drain, Math.min(threads, shares) - 1);
        } else {
            drain.run();
        }
        throwFailure();
    }

    /** For long loops in Java to call now and then. */
    public void checkRunning() {
        if (stopped) {
            throwFailure();
        }
    }

    /** Does work that cannot poll, and that {@code stopAction} ends from another thread. */
    public void stoppably(Runnable stopAction, Runnable work) {
        remember(stopAction);
        try {
            work.run();
        } finally {
            forget(stopAction);
        }
    }

    /** Small shares cost more for each item, and gain nothing while the other threads have work waiting. */
    private static int sharesForEachThread() {
        ForkJoinPool pool = ForkJoinTask.getPool();
        return pool != null && pool.hasQueuedSubmissions() ? 1 : SHARES_FOR_EACH_THREAD;
    }

    private static void share(Runnable drain, int helperCount) {
        CloseGate gate = new CloseGate();
        List<ForkJoinTask<?>> helpers = new ArrayList<>();
        try {
            for (int i = 0; i < helperCount; i++) {
                helpers.add(ForkJoinTask.adapt(() -> gate.work(drain)).fork());
            }
            drain.run();
            for (int i = helperCount - 1; i >= 0; i--) {
                helpers.get(i).quietlyJoin();
            }
        } finally {
            // In a pool that is being shut down, a join returns while its task still runs.
            gate.end();
        }
    }

    private synchronized void remember(Runnable action) {
        throwFailure();
        stopActions.add(action);
    }

    private synchronized void forget(Runnable action) {
        stopActions.remove(action);
    }

    private void guard(Runnable work) {
        try {
            work.run();
        } catch (Throwable e) {
            // A listener written in Scala or Kotlin can throw a checked exception.
            stop(e);
        }
    }

    /** Has the work end soon, by throwing the cause. Only the first cause counts. */
    public synchronized void stop(Throwable cause) {
        if (!stopped) {
            failure = cause;
            stopped = true;
            stopActions.forEach(Runnable::run);
        }
    }

    private synchronized void throwFailure() {
        if (failure != null) {
            throw unchecked(failure);
        }
    }

    /** Another thread's failure, for this one to throw. */
    static RuntimeException unchecked(Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }

    private static void throwIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw interruption();
        }
    }

    static CancellationException interruption() {
        return new CancellationException("the fit was stopped because its thread was interrupted");
    }
}
