package io.segfit.internal.solver;

import io.segfit.Knots;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Limits;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fit that was made in Java, on its way into a record.
 *
 * @param trailing the covariates' coefficients, or whatever else the method puts after the pieces
 */
public record Estimate(
        List<Segment> segments,
        double logLikelihood,
        int flags,
        double[] trailing,
        @Nullable PosteriorMargins laws) implements Result {
    /**
     * One piece.
     *
     * @param to its change point, or the last key
     * @param coefficients in rising powers of x - origin
     */
    public record Segment(int end, double to, double variance, double origin, double[] coefficients) {
        public Segment withVariance(double other) {
            return new Segment(end, to, other, origin, coefficients);
        }

        /** Whether its change point lies on the first point of the next segment. */
        public boolean isOnNextPoint(SortedCurve sample) {
            return end < sample.size() && to == sample.key()[end];
        }

        double coefficient(int power) {
            return power < coefficients.length ? coefficients[power] : 0;
        }

        /** Whether its terms are so much larger than their sum that their rounding shows beside the noise. */
        boolean roundsBadly(SortedCurve sample) {
            double width = to - origin;
            double terms = width * (Math.abs(coefficient(1)) + width * Math.abs(coefficient(2)));
            return !(terms <= Limits.LARGEST_TERM * Math.sqrt(variance / sample.meanWeight()));
        }
    }

    public Estimate(List<Segment> segments, double logLikelihood, int flags, double[] trailing) {
        this(segments, logLikelihood, flags, trailing, null);
    }

    public Estimate withFlags(int more) {
        return new Estimate(segments, logLikelihood, flags | more, trailing, laws);
    }

    public Estimate withLaws(PosteriorMargins posterior) {
        return new Estimate(segments, logLikelihood, flags, trailing, posterior);
    }

    /** Returns a {@link StatusCode}. */
    public int write(Spec spec, SortedCurve sample, PackedFits records, int curve) {
        if (sample.isSortedByX()
                && !spec.noise().hasCounts()
                && segments.stream().anyMatch(segment -> segment.roundsBadly(sample))) {
            return StatusCode.ILL_CONDITIONED;
        }
        Admissibility admissibility = new Admissibility(spec, sample);
        int allFlags = flags | (sample.isSortedByX() ? 0 : FitFlags.OWN_ORDER);
        for (int s = 0; s < segments.size(); s++) {
            Segment segment = segments.get(s);
            records.setPiece(curve, s, PackedFits.END, segment.end());
            records.setPiece(curve, s, PackedFits.TO, segment.to());
            records.setPiece(
                    curve,
                    s,
                    PackedFits.ON_NEXT_POINT,
                    spec.knots() == Knots.ANYWHERE && segment.isOnNextPoint(sample) ? 1 : 0);
            records.setPiece(curve, s, PackedFits.VARIANCE, segment.variance());
            records.setPiece(curve, s, PackedFits.ORIGIN, segment.origin());
            for (int power = 0; power <= 2; power++) {
                records.setPiece(curve, s, PackedFits.COEFFICIENTS + power, segment.coefficient(power));
            }
            if (segments.size() > 1
                    && !spec.ranges().given()
                    && admissibility.isShortest(
                            s, s == 0 ? 0 : segments.get(s - 1).end(), segment.end())) {
                allFlags |= FitFlags.SHORTEST_SEGMENT;
            }
        }
        for (int i = 0; i < trailing.length; i++) {
            records.setTrailing(curve, i, trailing[i]);
        }
        if (laws != null) {
            records.setLaws(curve, laws);
        }
        records.setHead(curve, PackedFits.STATUS, StatusCode.OK);
        records.setHead(curve, PackedFits.FLAGS, allFlags);
        records.setHead(curve, PackedFits.LOG_LIKELIHOOD, logLikelihood);
        records.setHead(curve, PackedFits.FROM, sample.key()[0]);
        return StatusCode.OK;
    }
}
