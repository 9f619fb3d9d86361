package io.segfit.internal.concurrent;

import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Lets any number of threads work until it is ended, and then tells when the last of them has left. */
public final class CloseGate {
    private final ReentrantReadWriteLock atWork = new ReentrantReadWriteLock();
    private volatile boolean over;

    /** Returns whether the work was done, which it is not once the gate is closed. */
    public boolean work(Runnable work) {
        // Not waiting for the lock: only ending holds it against a worker.
        if (!atWork.readLock().tryLock()) {
            return false;
        }
        try {
            if (over) {
                return false;
            }
            work.run();
            return true;
        } finally {
            atWork.readLock().unlock();
        }
    }

    public boolean isOver() {
        return over;
    }

    /** Turns newcomers away, and waits for the threads that have started, even if interrupted. */
    void end() {
        end(() -> {});
    }

    /** The same, and then cleans up, on one thread at a time. */
    public void end(Runnable cleanUp) {
        over = true;
        atWork.writeLock().lock();
        try {
            cleanUp.run();
        } finally {
            atWork.writeLock().unlock();
        }
    }
}
