package io.segfit.internal.methods.counts;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Noise;
import io.segfit.internal.solver.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The fit of any number of steps in counts. A step's best mean is its count over its size, so it needs no engine. */
public final class StepLevels {
    /** Stands for the logit or the log rate of a step with no events, or with nothing else. */
    private static final double RUN_OFF = 40;

    private StepLevels() {}

    /** The fit at some breaks. It knows nothing of whether they are the best. */
    public static Estimate at(Noise noise, SortedCurve sample, int... breaks) {
        List<Estimate.Segment> pieces = new ArrayList<>();
        double logLikelihood = 0;
        double pearson = 0;
        int flags = 0;
        for (int s = 0, begin = 0; s <= breaks.length; s++) {
            int end = s < breaks.length ? breaks[s] : sample.size();
            double size = Arrays.stream(sample.weights(), begin, end).sum();
            double level = noise.link(Arrays.stream(sample.y(), begin, end).sum() / size);
            if (Double.isInfinite(level)) {
                flags |= FitFlags.SEPARATION;
                level = Math.copySign(RUN_OFF, level) - (level < 0 ? Math.log(size) : 0);
            }
            for (int i = begin; i < end; i++) {
                logLikelihood += noise.logLikelihood(sample.y()[i], sample.weights()[i], level);
                pearson += Math.pow(noise.pearson(sample.y()[i], sample.weights()[i], level), 2);
            }
            double origin = sample.x()[sample.isSortedByX() ? Math.max(begin - 1, 0) : begin];
            pieces.add(new Estimate.Segment(end, sample.key()[end - 1], 1, origin, new double[] {level}));
            begin = end;
        }
        return new Estimate(pieces, logLikelihood, flags, new double[] {pearson});
    }
}
