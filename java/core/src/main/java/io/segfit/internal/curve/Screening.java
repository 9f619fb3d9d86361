package io.segfit.internal.curve;

import io.segfit.internal.model.Limits;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Decides whether a curve has change points to be found. */
public final class Screening {
    /** A line leaves the floor itself, give or take, on the rounded values of a line. */
    private static final double STRAIGHT_WITHIN = 1.5;

    private Screening() {}

    /** Returns an {@link StatusCode}. */
    public static int of(Spec spec, SortedCurve sample) {
        if (sample.size() < spec.pointsNeeded(sample.size())) {
            return StatusCode.TOO_SHORT;
        }
        if (!isInRange(sample.x())) {
            return StatusCode.OUT_OF_RANGE;
        }
        if (!new Admissibility(spec, sample).allowsAny()) {
            return StatusCode.NO_ADMISSIBLE_BREAKS;
        }
        if (!Arrays.stream(sample.y()).allMatch(Double::isFinite)) {
            return StatusCode.NOT_FINITE;
        }
        if (spec.noise().hasCounts()) {
            double[] y = sample.y();
            double[] sizes = sample.weights();
            return IntStream.range(0, y.length).allMatch(i -> y[i] * sizes[0] == y[0] * sizes[i])
                    ? StatusCode.FLAT
                    : StatusCode.OK;
        }
        double span = SortedCurve.span(sample.y());
        if (!Limits.isUsableSpan(span)) {
            return span == 0 ? StatusCode.FLAT : StatusCode.OUT_OF_RANGE;
        }
        return spec.segments() > 1 && isStraight(sample) ? StatusCode.STRAIGHT : StatusCode.OK;
    }

    private static boolean isInRange(double[] x) {
        double span = SortedCurve.span(x);
        for (int i = 1; i < x.length; i++) {
            if (x[i] != x[i - 1] && Math.abs(x[i] - x[i - 1]) < Limits.FINEST_STEP * span) {
                return false;
            }
        }
        return span == 0 || Limits.isUsableSpan(span);
    }

    /**
     * Whether one line leaves only rounding. Where the step is so coarse that the line explains little, as
     * in a series of zeros and ones, the rounded values are the signal.
     */
    private static boolean isStraight(SortedCurve sample) {
        RunningLine all = new RunningLine(sample);
        for (int i = 0; i < sample.size(); i++) {
            all.add(i);
        }
        return all.lineRss() <= STRAIGHT_WITHIN * sample.size() * sample.floor()
                && all.lineRss() <= 0.01 * all.levelRss();
    }
}
