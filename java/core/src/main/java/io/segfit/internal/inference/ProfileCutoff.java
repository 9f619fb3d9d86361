package io.segfit.internal.inference;

import io.segfit.internal.model.Spec;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;

/**
 * How far below the best, in twice the log-likelihood, a place for a change point may be and still lie in its interval.
 *
 * <p>The textbook cut-off holds only for a marked change in a long curve. A short curve needs more, because its
 * variance is estimated. A faint change needs more again, because the best place is then the luckiest of many: with no
 * change at all, the gain from searching behaves like a chi-squared variable with several degrees of freedom. The
 * cut-off moves from that to the textbook's as the evidence for the change grows. The degrees of freedom and the rates
 * of fading were fitted to simulations, and the manual's study of coverage measures the result.
 */
public final class ProfileCutoff {
    private enum Change {
        BEND(2, 1),
        BEND_AND_VARIANCE(9, 3),
        JUMP(4, 2),
        JUMP_AND_VARIANCE(13, 3);

        final double freedomOfLuck;
        final double fading;

        Change(double freedomOfLuck, double fading) {
            this.freedomOfLuck = freedomOfLuck;
            this.fading = fading;
        }

        static Change of(Spec spec) {
            if (spec.continuous()) {
                return spec.groups() == 1 ? BEND : BEND_AND_VARIANCE;
            }
            return spec.groups() == 1 ? JUMP : JUMP_AND_VARIANCE;
        }

        /**
         * A bend is a regular parameter. At a jump the likelihood ratio behaves like the larger of two exponential
         * variables (Siegmund, 1988), and a bend at which the variance may jump lies between the two.
         */
        double whenMarked(double level) {
            return switch (this) {
                case BEND -> chiSquared(1, level);
                case BEND_AND_VARIANCE -> chiSquared(1.5, level);
                case JUMP, JUMP_AND_VARIANCE -> -2 * Math.log(1 - Math.sqrt(level));
            };
        }
    }

    private ProfileCutoff() {}

    /**
     * Infinite if the fit leaves no degree of freedom.
     *
     * @param evidence twice the log-likelihood that is lost if an outer change point is pushed to the end of the curve
     */
    public static double of(Spec spec, int points, double level, double evidence) {
        int freedom = points - spec.curveParameters();
        if (freedom < 1) {
            return Double.POSITIVE_INFINITY;
        }
        Change change = Change.of(spec);
        double marked = change.whenMarked(level);
        // A parabola can pass for a bend, which gives luck more room.
        boolean hasParabola = IntStream.of(spec.degrees()).anyMatch(degree -> degree == 2);
        double luck = chiSquared(change.freedomOfLuck + (hasParabola ? 1 : 0), level);
        double faintness = evidence > luck ? Math.pow(luck / evidence, change.fading) : 1;
        double f = FDistribution.of(1, freedom).inverseCumulativeProbability(level);
        double shortness = points * Math.log1p(f / freedom) - chiSquared(1, level);
        return marked + shortness + faintness * Math.max(luck - marked, 0);
    }

    private static double chiSquared(double freedom, double level) {
        return ChiSquaredDistribution.of(freedom).inverseCumulativeProbability(level);
    }
}
