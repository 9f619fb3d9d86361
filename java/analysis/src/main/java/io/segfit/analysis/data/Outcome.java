package io.segfit.analysis.data;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What became of a curve, a series or a panel. */
public interface Outcome {
    String id();

    /** What its positions stand for. */
    Axis axis();

    /** Null if it succeeded. */
    @Nullable
    Problem problem();

    default Set<Caution> warnings() {
        return Set.of();
    }

    /** Those that it was read from. */
    default ColumnSet columns() {
        return ColumnSet.PLAIN;
    }

    /** The rows left out for a missing value, or for having observed nothing. */
    default long dropped() {
        return 0;
    }

    default boolean isOk() {
        return problem() == null;
    }

    default String status() {
        Problem problem = problem();
        return problem == null ? "ok" : problem.status();
    }

    default @Nullable String message() {
        Problem problem = problem();
        return problem == null ? null : problem.message();
    }
}
