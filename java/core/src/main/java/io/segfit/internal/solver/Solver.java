package io.segfit.internal.solver;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.model.Spec;

/** An engine. It is safe for many threads at once, until it is closed. */
public interface Solver extends AutoCloseable {
    /** Fills the job's records. */
    void solve(Job job, TaskGroup tasks);

    /** For a job of one curve, returns the best log-likelihood at each of the places, or NaN where there is none. */
    double[] profile(Job job, TaskGroup tasks, Places places);

    /** For a job of one curve, widens the extent to all the breaks that reach the log-likelihood. */
    void widen(Job job, TaskGroup tasks, double logLikelihood, Extent extent);

    /** Whether {@link #choose} can take a model, whose two segments stand for any number. */
    default boolean canChoose(Spec pair) {
        return false;
    }

    /** For a job of one curve that has passed its checks, chooses the number of changes. It fills no record, and
     * tells the job's listener the whole share that is done by then. */
    default Choice choose(Job job, TaskGroup tasks, Choice.Rule rule) {
        throw new UnsupportedOperationException("this engine fits each number of changes by itself");
    }

    /** Whether a search of the job is so quick that sharing a few of them among threads would not pay. */
    default boolean isBrief(Job job) {
        return false;
    }

    @Override
    default void close() {}
}
