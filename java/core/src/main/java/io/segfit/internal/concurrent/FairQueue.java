package io.segfit.internal.concurrent;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RecursiveAction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts work in a pool in the order of its arrival. The pool alone would not: its threads stay with one of its
 * queues while that has tasks, so callers that keep one filled starve the rest. The pool therefore gets a nameless
 * turn for each piece of work, and every turn goes to the piece that has waited longest.
 */
public final class FairQueue {
    private final ForkJoinPool pool;
    private final Deque<Waiting> waiting = new ArrayDeque<>();

    private record Waiting(Runnable work, Consumer<Throwable> dropped) {}

    FairQueue(ForkJoinPool pool) {
        this.pool = pool;
    }

    public ForkJoinPool pool() {
        return pool;
    }

    /** Has the work done, or else tells why it was dropped unstarted, as by a pool that is shut down. */
    synchronized void add(Runnable work, Consumer<Throwable> dropped) {
        // No turn can take its work before this method ends, and a refusal leaves nothing behind.
        pool.execute(new Turn());
        waiting.add(new Waiting(work, dropped));
    }

    private synchronized @Nullable Waiting takeOldest() {
        return waiting.poll();
    }

    @SuppressWarnings("serial") // never serialised
    private final class Turn extends RecursiveAction {
        @Override
        protected void compute() {
            Waiting oldest = takeOldest();
            if (oldest != null) {
                oldest.work.run();
            }
        }

        @Override
        public boolean cancel(boolean mayInterrupt) {
            Waiting oldest = takeOldest();
            if (oldest != null) {
                oldest.dropped.accept(new CancellationException("the fit was stopped because its pool was shut down"));
            }
            return super.cancel(mayInterrupt);
        }
    }
}
