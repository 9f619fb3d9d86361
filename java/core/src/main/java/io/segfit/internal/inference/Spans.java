package io.segfit.internal.inference;

import io.segfit.Interval;
import io.segfit.internal.model.FitFlags;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The intervals of a fit's change points, and of its length if it has one.
 *
 * @param flags {@link FitFlags} for what the curve cannot support
 */
public record Spans(List<Interval> changePoints, @Nullable Interval length, int flags) {}
