package io.segfit.analysis;

import io.segfit.Interval;
import io.segfit.Profile;
import io.segfit.StandardErrors;
import io.segfit.TestResult;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.terms.Percents;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How sure a fit is. Whatever the options did not ask for, or the time limit left out, is null.
 *
 * @param intervals those that were asked for, or else the credible ones
 * @param warnings those that came up on the way
 */
public record Inferred(
        @Nullable TestResult wholeCurveTest,
        @Nullable Ranges intervals,
        @Nullable Ranges credible,
        @Nullable StandardErrors standardErrors,
        @Nullable TestResult changeTest,
        @Nullable WriteUp writeUp,
        Percents percents,
        @Nullable List<Profile> profiles,
        int[] outliers,
        Set<Caution> warnings) {

    /** Confidence or credible intervals, and how they were found. */
    public record Ranges(
            String method,
            double level,
            List<Interval> changePoints,
            Optional<Interval> length,
            int replicates,
            int blockLength) {}
}
