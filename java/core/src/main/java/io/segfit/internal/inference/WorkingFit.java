package io.segfit.internal.inference;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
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
        Spec spec,
        SortedCurve sample,
        int[] ends,
        double[] changePoints,
        Terms terms,
        double[] weights,
        double[] residuals,
        double[] variances,
        double rho) {

    /** The fitted pieces. */
    public interface Terms {
        /** A segment's coefficient of (x - place)^power. */
        double of(int segment, double place, int power);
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
                .filter(other -> spec.group(other) == spec.group(segment))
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
        return spec.group(changePoint) != spec.group(changePoint + 1);
    }

    /** The term of the segment after a change point, less that of the one before. */
    double change(int changePoint, double place, int power) {
        return terms.of(changePoint + 1, place, power) - terms.of(changePoint, place, power);
    }
}
