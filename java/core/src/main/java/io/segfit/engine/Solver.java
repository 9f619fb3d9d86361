package io.segfit.engine;

/** An engine. It is safe for many threads at once, until it is closed. */
public interface Solver extends AutoCloseable {
    /** Fills the job's records. */
    void solve(Job job, Crew crew);

    /** Whether the job is sure to be over before a hand-over to another thread would pay. */
    default boolean isBrief(Job job) {
        return false;
    }

    @Override
    default void close() {}
}
