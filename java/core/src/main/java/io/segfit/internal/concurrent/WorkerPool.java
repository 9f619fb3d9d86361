package io.segfit.internal.concurrent;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A pool that is either borrowed and left alone, or owned and ended to the last thread. */
public final class WorkerPool implements AutoCloseable {
    private final Set<Thread> started = ConcurrentHashMap.newKeySet();
    private final ForkJoinPool pool;
    private final FairQueue queue;
    private final boolean owned;

    public WorkerPool(@Nullable ForkJoinPool borrowed, int count) {
        owned = borrowed == null;
        pool = borrowed != null ? borrowed : new ForkJoinPool(count, this::newThread, null, false);
        queue = new FairQueue(pool);
    }

    public FairQueue queue() {
        return queue;
    }

    @Override
    public void close() {
        if (!owned) {
            return;
        }
        pool.shutdown();
        boolean interrupted = Thread.interrupted();
        while (true) {
            try {
                pool.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
                for (Thread thread : List.copyOf(started)) {
                    thread.join();
                }
                break;
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private ForkJoinWorkerThread newThread(ForkJoinPool owner) {
        // The pool retires idle threads, and a fitter may live for months.
        started.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
        ForkJoinWorkerThread thread = ForkJoinPool.defaultForkJoinWorkerThreadFactory.newThread(owner);
        thread.setName("segfit-" + started.size());
        started.add(thread);
        return thread;
    }
}
