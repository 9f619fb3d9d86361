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
     * @param prove or else stop at a good choice
     */
    public record Rule(double penalty, double toBeat, int mostChanges, boolean prove) {}

    /** The best log-likelihood with one number of changes, or a value that it cannot exceed. */
    public record Row(double logLikelihood, boolean isBound) {}
}
