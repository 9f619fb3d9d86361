package io.segfit.internal.detect;

import io.segfit.internal.solver.Fitted;
import org.jspecify.annotations.Nullable;

/** The fit that a search chose and its grounds; or, without grounds, a fit that failed. */
public record Finding<E>(Fitted fit, @Nullable E evidence) {}
