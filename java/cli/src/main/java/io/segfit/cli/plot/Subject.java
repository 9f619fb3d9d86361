package io.segfit.cli.plot;

import io.segfit.BicDetector.Criterion;
import io.segfit.Profile;
import io.segfit.analysis.CurveResult;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A result, and what else there is to draw of it.
 *
 * @param profiles asked for only if they are shown; null if there are none, empty if they would take too long
 * @param criteria of a detection, likewise
 */
public record Subject(
        CurveResult result,
        @Nullable Supplier<List<Profile>> profiles,
        @Nullable FootprintImage image,
        Supplier<List<Criterion>> criteria) {}
