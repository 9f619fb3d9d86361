package io.segfit.internal.solver;

import io.segfit.internal.concurrent.TaskGroup;

/** An engine. It is safe for many threads at once, until it is closed. */
public interface Solver extends AutoCloseable {
    /** Fills the job's records. */
    void solve(Job job, TaskGroup tasks);

    /**
     * For a job of one curve, sets {@code best[i]}, for i from {@code from} up to {@code to}, to the best
     * log-likelihood with point i last before the change point, or to NaN.
     */
    void profile(Job job, TaskGroup tasks, int changePoint, int from, int to, double[] best);

    /** Whether the job is sure to be over before a hand-over to another thread would pay. */
    default boolean isBrief(Job job) {
        return false;
    }

    @Override
    default void close() {}
}
