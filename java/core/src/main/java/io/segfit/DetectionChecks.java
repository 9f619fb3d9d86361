package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.model.FitFlags;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The {@link Checks} of detections. */
final class DetectionChecks {
    /** In units of the criterion, which is about twice the logarithm of the odds. */
    private static final double CLEARLY_BETTER = 6;

    private static final int CURVES_AT_ONCE = 64;

    private DetectionChecks() {}

    static <E> List<Detection<E>> run(
            Fitter fitter, Detector<E> detector, List<Detection<E>> detections, CurveBatch curves) {
        List<Detection<E>> checked = new ArrayList<>(detections);
        fitter.run(
                false,
                tasks -> tasks.forEach(checked.size(), CURVES_AT_ONCE, (from, to) -> {
                    for (int c = from; c < to; c++) {
                        Detection<E> found = checked.get(c);
                        if (found.isOk()) {
                            DetectionInput input = new DetectionInput(fitter, tasks, curves, c);
                            checked.set(c, found.withFlags(flags(input, detector, found.fit())));
                        }
                    }
                }));
        return Collections.unmodifiableList(checked);
    }

    private static int flags(DetectionInput input, Detector<?> detector, Fit fit) {
        CurveView points = input.points();
        Residuals residuals = fit.residualsOn(points);
        int flags = Checks.ownFlags(residuals, points) | (residuals.areAutocorrelated() ? FitFlags.AUTOCORRELATED : 0);
        if (!(detector instanceof BicDetector bic)) {
            return flags;
        }
        if (!bic.hasRoomToSplit(fit, points)) {
            return flags | FitFlags.TOO_SHORT_TO_SPLIT;
        }
        return fit.model().join() == Join.CONTINUOUS ? flags | tryJumps(input, bic, fit) : flags;
    }

    private static int tryJumps(DetectionInput input, BicDetector joined, Fit fit) {
        double toBeat = joined.score(fit) - CLEARLY_BETTER;
        int steps = joined.withFree("C").undercut(input, toBeat, FitFlags.JUMPS_FIT_BETTER);
        return steps != 0 ? steps : joined.withJoin(Join.FREE).undercut(input, toBeat, FitFlags.JUMPS_FIT_BETTER);
    }
}
