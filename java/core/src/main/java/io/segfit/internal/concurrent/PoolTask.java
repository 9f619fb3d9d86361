package io.segfit.internal.concurrent;

import java.util.concurrent.CancellationException;
import java.util.concurrent.RecursiveAction;
import java.util.function.Consumer;

/** A task that says so when a pool drops it unstarted, as one that is shut down does. */
@SuppressWarnings("serial") // never serialised
final class PoolTask extends RecursiveAction {
    private final Runnable work;
    private final Consumer<Throwable> dropped;

    PoolTask(Runnable work, Consumer<Throwable> dropped) {
        this.work = work;
        this.dropped = dropped;
    }

    @Override
    protected void compute() {
        work.run();
    }

    @Override
    public boolean cancel(boolean mayInterrupt) {
        dropped.accept(new CancellationException("the fit was stopped because its pool was shut down"));
        return super.cancel(mayInterrupt);
    }
}
