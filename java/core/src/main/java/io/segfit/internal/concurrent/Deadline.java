package io.segfit.internal.concurrent;

/** Tells a method written in Java when to give up on a curve. */
public final class Deadline {
    private final TaskGroup tasks;
    private final double timeLimit;
    private final long start = System.nanoTime();

    /** The limit is in seconds from now, or 0 for none. */
    public Deadline(TaskGroup tasks, double timeLimit) {
        this.tasks = tasks;
        this.timeLimit = timeLimit;
    }

    /** Throws if the work has been stopped. Long loops call it often. */
    public void checkRunning() {
        tasks.checkRunning();
    }

    /** As a time limit for a part of the work: 0 if there is none, and else never 0. */
    public double secondsLeft() {
        return timeLimit > 0 ? Math.max(timeLimit - (System.nanoTime() - start) * 1e-9, 1e-9) : 0;
    }

    public boolean isOutOfTime() {
        return timeLimit > 0 && System.nanoTime() - start > timeLimit * 1e9;
    }
}
