package io.segfit.engine;

/** An engine. It is safe for many threads at once, until it is closed. */
public interface Solver extends AutoCloseable {
    /** Fills the job's records. */
    void solve(Job job, Crew crew);

    /**
     * For a job of one curve, sets {@code best[b][i]} to the best log-likelihood with point i last before
     * change point b, or to NaN.
     */
    void profile(Job job, Crew crew, double[][] best);

    /** Whether the job is sure to be over before a hand-over to another thread would pay. */
    default boolean isBrief(Job job) {
        return false;
    }

    @Override
    default void close() {}
}
