package io.segfit.internal.inference;

import io.segfit.Family;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Noise;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import java.util.stream.IntStream;

/**
 * A fit of any family, as the weighted least-squares problem that touches it. Everything is on the model's scale.
 *
 * @param ends of all the segments
 * @param weights of the points; over its segment's variance, a weight is what a point says of its linear predictor
 * @param residuals where each point would have its linear predictor move
 * @param variances of the segments, as fitted, and 1 for counts
 * @param rho the autocorrelation of the weighted errors
 */
public record WorkingFit(
        Fitted fit,
        SortedCurve sample,
        int[] ends,
        double[] changePoints,

        double[] weights,
        double[] residuals,
        double[] variances,
        double rho) {

    /** Of a fit and its own points. */
    public static WorkingFit of(Fitted fit, SortedCurve sample) {
        int[] ends = IntStream.range(0, fit.segments()).map(fit::end).toArray();
        double[] variances =
                IntStream.range(0, ends.length).mapToDouble(fit::variance).toArray();
        double[] weights = new double[sample.size()];
        double[] residuals = new double[sample.size()];
        for (int s = 0, i = 0; s < ends.length; s++) {
            for (; i < ends[s]; i++) {
                double predictor = fit.predictor(s, sample.series(), i);
                Pull pull = Pull.of(fit.spec().noise(), sample.y()[i], sample.weights()[i], predictor, variances[s]);
                weights[i] = pull.weight();
                residuals[i] = pull.residual();
            }
        }
        return new WorkingFit(
                fit,
                sample,
                ends,
                fit.changePoints(),
                weights,
                residuals,
                variances,
                fit.autocorrelation().orElse(0));
    }

    /** What a point says of its linear predictor at unit variance, and where it would have it move. */
    private record Pull(double weight, double residual) {
        static Pull of(Noise noise, double y, double weight, double predictor, double variance) {
            if (noise.hasCounts()) {
                double information = Math.max(weight * noise.slope(predictor), 1e-100);
                return new Pull(information, noise.residual(y, weight, predictor) / information);
            }
            double residual = y - predictor;
            if (noise.family() == Family.NORMAL) {
                return new Pull(weight, residual);
            }
            double freedom = noise.freedom();
            return new Pull(
                    weight * (freedom + 1) / (freedom + 3),
                    residual * (freedom + 3) / (freedom + weight * residual * residual / variance));
        }
    }

    /**
     * By how much the fit understates the variance of its estimates. Student's family is mostly chosen to resist spikes,
     * and not because the errors have that distribution. So its Fisher information gives way to the sandwich of Huber,
     * "Robust Statistics" (1981): the mean square of the score, over the square of its mean slope.
     */
    double understatement() {
        if (spec().noise().family() != Family.STUDENT) {
            return fit.understatement();
        }
        double freedom = spec().noise().freedom();
        double squares = 0;
        double slopes = 0;
        for (int s = 0, i = 0; s < ends.length; s++) {
            for (; i < ends[s]; i++) {
                double residual = sample.y()[i] - fit.predictor(s, sample.series(), i);
                double z2 = sample.weights()[i] * residual * residual / variances[s];
                double share = 1 / ((freedom + z2) * (freedom + z2));
                squares += z2 * share;
                slopes += (freedom - z2) * share;
            }
        }
        double sandwich = sample.size() * squares / (slopes * slopes);
        // Where the floor has set the scale, the residuals say nothing of it.
        return slopes > 0 ? Math.max(1, sandwich * (freedom + 1) / (freedom + 3)) : 1;
    }

    Spec spec() {
        return fit.spec();
    }

    double term(int segment, double place, int power) {
        return fit.term(segment, place, power);
    }

    int begin(int segment) {
        return segment == 0 ? 0 : ends[segment - 1];
    }

    int size(int segment) {
        return ends[segment] - begin(segment);
    }

    /** How many points share a segment's variance. */
    int groupSize(int segment) {
        return IntStream.range(0, ends.length)
                .filter(other -> spec().group(other) == spec().group(segment))
                .map(this::size)
                .sum();
    }

    /** A segment's sum of squares, in its own variance, if the errors are independent. */
    double squares(int segment) {
        return IntStream.range(begin(segment), ends[segment])
                        .mapToDouble(i -> weights[i] * residuals[i] * residuals[i])
                        .sum()
                / variances[segment];
    }

    boolean changesVariance(int changePoint) {
        return spec().group(changePoint) != spec().group(changePoint + 1);
    }

    /** The term of the segment after a change point, less that of the one before. */
    double change(int changePoint, double place, int power) {
        return term(changePoint + 1, place, power) - term(changePoint, place, power);
    }
}
