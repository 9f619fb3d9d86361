package io.segfit.internal.solver;

import java.util.List;

/**
 * The number of changes and the breaks that an engine chose for one curve.
 *
 * @param status a {@link io.segfit.internal.model.StatusCode}, as for a fit of two segments
 * @param flags {@link io.segfit.internal.model.FitFlags} that say why the choice is not proven, if it is not
 * @param rows for 0, 1, 2, ... changes
 */
public record Choice(int status, int flags, int[] breaks, List<Row> rows) {
    /**
     * The least -2l + penalty * changes wins.
     *
     * @param toBeat what a number of changes must get below as well, or infinity
     */
    public record Rule(double penalty, double toBeat, int mostChanges, Effort effort) {}

    /** How far an engine is to go, with the code of its {@code segfit_effort}. */
    public enum Effort {
        /** To a good choice. */
        PROPOSE(0),
        /** To the best, with bounds for the numbers that lose. */
        PROVE(1),
        /** To the best, and to the log-likelihood of every number. The segments must be free. */
        FIT_EVERY_NUMBER(2);

        private final int code;

        Effort(int code) {
            this.code = code;
        }

        public int code() {
            return code;
        }
    }

    /** The best log-likelihood with one number of changes, or a value that it cannot exceed. */
    public record Row(double logLikelihood, boolean isBound) {}
}
