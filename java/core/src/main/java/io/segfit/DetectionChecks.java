package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.inference.JumpScreen;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.model.FitFlags;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The {@link Checks} of detections. */
final class DetectionChecks {
    /** In units of the criterion, which is about twice the logarithm of the odds. */
    private static final double CLEARLY_BETTER = 6;

    /** In prices of a parameter. Steps in place of a slope between such bends would cost at least three. */
    private static final double MARKED_BEND = 50;

    private static final int SIGNS_OF_MISFIT = FitFlags.OUTLIERS | FitFlags.AUTOCORRELATED | FitFlags.SHORTEST_SEGMENT;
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
                            checked.set(c, found.withFlags(flags(input, detector, found)));
                        }
                    }
                }));
        return Collections.unmodifiableList(checked);
    }

    private static int flags(DetectionInput input, Detector<?> detector, Detection<?> found) {
        Fit fit = found.fit();
        CurveView points = fit.observed(input.points());
        Residuals residuals = fit.residualsOn(points);
        int flags = Checks.ownFlags(fit, residuals, points);
        if (detector instanceof AutoDetector auto) {
            // It allows for spikes and correlation.
            return (flags & ~FitFlags.OUTLIERS)
                    | (auto.steps().hasRoomToSplit(fit, points) ? 0 : FitFlags.TOO_SHORT_TO_SPLIT);
        }
        flags |= Checks.cause(fit, residuals, flags);
        flags |= residuals.areAutocorrelated() ? FitFlags.AUTOCORRELATED : 0;
        if (!(detector instanceof BicDetector bic) || !(found.evidence() instanceof List<?> criteria)) {
            return flags;
        }
        if (criteria.size() == 1 && !bic.hasRoomToSplit(fit, points)) {
            return flags | FitFlags.TOO_SHORT_TO_SPLIT;
        }
        return mayJump(bic, fit.withFlags(flags), points) ? flags | tryJumps(input, bic, fit) : flags;
    }

    /** Spares clean curves the searches for jumps. */
    private static boolean mayJump(BicDetector detector, Fit fit, CurveView points) {
        if (fit.model().join() == Join.FREE || (fit.flags() & FitFlags.TIMED_OUT) != 0) {
            return false;
        }
        boolean isPlain = fit.spec().degrees()[0] == 1
                && fit.spec().covariates() == 0
                && fit.model().variance() == Variance.COMMON;
        if (!isPlain || (fit.flags() & SIGNS_OF_MISFIT) != 0) {
            return true;
        }
        double price = detector.price(fit.size());
        List<Piece> pieces = fit.pieces();
        if (pieces.size() > 1) {
            return points.weights() != null
                    || IntStream.range(1, pieces.size())
                            .anyMatch(s -> straightening(pieces.get(s - 1), pieces.get(s)) < MARKED_BEND * price);
        }
        Piece line = pieces.get(0);
        double[] terms = line.localCoefficients();
        JumpScreen screen = new JumpScreen(points, line.origin(), terms[0], terms[1]);
        // One step has one parameter more than a line. Two have three more, but the screen's grid may miss their
        // places.
        return screen.oneJumpGains(price + CLEARLY_BETTER) || screen.twoJumpsGain(2 * price);
    }

    /** What it would add to -2l if one of two joined lines ran on in place of the other. */
    private static double straightening(Piece left, Piece right) {
        double bend = right.localCoefficients()[1] - left.localCoefficients()[1];
        return Math.min(departure(left, bend), departure(right, bend));
    }

    private static double departure(Piece piece, double bend) {
        double gap = bend * (piece.to() - piece.from());
        return piece.size() * gap * gap / (3 * piece.variance());
    }

    private static int tryJumps(DetectionInput input, BicDetector joined, Fit fit) {
        double toBeat = joined.score(fit) - CLEARLY_BETTER;
        int steps = joined.withFree("C").undercut(input, toBeat, FitFlags.JUMPS_FIT_BETTER);
        return steps != 0 ? steps : joined.withJoin(Join.FREE).undercut(input, toBeat, FitFlags.JUMPS_FIT_BETTER);
    }
}
