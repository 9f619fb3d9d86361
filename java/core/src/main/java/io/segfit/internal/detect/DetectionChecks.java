package io.segfit.internal.detect;

import io.segfit.Join;
import io.segfit.Variance;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.inference.JumpScreen;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.inference.Residuals;
import io.segfit.internal.inference.Symptoms;
import io.segfit.internal.methods.auto.Prices;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.solver.Fitted;
import java.util.stream.IntStream;

/** The checks of one detection, each of which gives {@link FitFlags}. */
public final class DetectionChecks {
    /** In units of the criterion, which is about twice the logarithm of the odds. */
    private static final double CLEARLY_BETTER = 6;

    /** In prices of a parameter. Steps in place of a slope between such bends would cost at least three. */
    private static final double MARKED_BEND = 50;

    private static final int SIGNS_OF_MISFIT = FitFlags.OUTLIERS | FitFlags.AUTOCORRELATED | FitFlags.SHORTEST_SEGMENT;

    private final DetectionInput input;
    private final Fitted fit;
    private final CurveView points;
    private final Residuals residuals;

    public DetectionChecks(DetectionInput input, Fitted fit) {
        this.input = input;
        this.fit = fit;
        points = fit.observed(input.points());
        input.replace(points);
        residuals = OwnCurve.residuals(fit, points);
    }

    /** Those that suit every method. */
    public int ofAny() {
        int flags = Symptoms.ownFlags(fit, residuals, points);
        return flags
                | Symptoms.cause(fit, residuals, flags)
                | (residuals.areAutocorrelated() ? FitFlags.AUTOCORRELATED : 0);
    }

    /** The automatic method allows for spikes and correlation. */
    public int ofAuto(BicSearch steps) {
        Prices prices = AutoSearch.prices(steps, points.size());
        return (Symptoms.ownFlags(fit, residuals, points) & ~FitFlags.OUTLIERS)
                | (prices.leaveRoomIn(points) ? 0 : FitFlags.TOO_SHORT_TO_SPLIT);
    }

    /** For a search that scored so many numbers of changes. */
    public int ofBic(BicSearch search, int scored) {
        int flags = ofAny();
        if (scored == 1 && !search.hasRoomToSplit(fit, points)) {
            return flags | FitFlags.TOO_SHORT_TO_SPLIT;
        }
        if (search.together) {
            // One curve's own jumps are no rival to the bends that all share.
            return flags;
        }
        if (fit.model().hasCounts()) {
            return mayStep() ? flags | tryFree(search.withDispersion(BicSearch.dispersionOf(fit)), "C") : flags;
        }
        return mayJump(search, fit.flags() | flags) ? flags | tryJumps(search) : flags;
    }

    /** Counts have no screen for jumps, but the search for their steps is quick. */
    private boolean mayStep() {
        return fit.model().join != Join.FREE && fit.spec().covariates() == 0 && (fit.flags() & FitFlags.TIMED_OUT) == 0;
    }

    /** Spares clean curves the searches for jumps. */
    private boolean mayJump(BicSearch search, int flags) {
        if (fit.model().join == Join.FREE || (flags & FitFlags.TIMED_OUT) != 0) {
            return false;
        }
        boolean isScreenable =
                fit.spec().degrees()[0] == 1 && fit.spec().covariates() == 0 && fit.model().variance == Variance.COMMON;
        if (!isScreenable || (flags & SIGNS_OF_MISFIT) != 0) {
            return true;
        }
        double price = search.price(fit.size());
        if (fit.segments() > 1) {
            return points.weights() != null
                    || IntStream.range(1, fit.segments()).anyMatch(s -> straightening(s - 1, s) < MARKED_BEND * price);
        }
        JumpScreen screen = new JumpScreen(points, fit.origin(0), fit.record().coefficient(0, 0, 0), slope(0));
        // One step has one parameter more than a line. Two have three more, but the screen's grid may miss their
        // places.
        return screen.oneJumpGains(price + CLEARLY_BETTER) || screen.twoJumpsGain(2 * price);
    }

    /** What it would add to -2l if one of two joined lines ran on in place of the other. */
    private double straightening(int left, int right) {
        double bend = slope(right) - slope(left);
        return Math.min(departure(left, bend), departure(right, bend));
    }

    private double slope(int line) {
        return fit.record().coefficient(0, line, 1);
    }

    private double departure(int line, double bend) {
        double gap = bend * (fit.to(line) - fit.from(line));
        return fit.size(line) * gap * gap / (3 * fit.variance(line));
    }

    private int tryJumps(BicSearch joined) {
        int steps = tryFree(joined, "C");
        return steps != 0 ? steps : tryFree(joined, joined.whole.segments);
    }

    private int tryFree(BicSearch joined, String shape) {
        return joined.withFree(shape).undercut(input, joined.score(fit) - CLEARLY_BETTER, FitFlags.JUMPS_FIT_BETTER);
    }
}
