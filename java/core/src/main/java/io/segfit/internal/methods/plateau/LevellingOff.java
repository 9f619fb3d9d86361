package io.segfit.internal.methods.plateau;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.solver.Estimate;
import io.segfit.internal.solver.Estimate.Segment;
import java.util.List;

/** A line from {@code start} at the first x, and after {@code end} points a level, each with its own variance. */
record LevellingOff(
        SortedCurve sample, int end, double start, double slope, double level, double lineRss, double levelRss) {
    double logLikelihood() {
        return sample.logLikelihood(end, lineRss)
                + sample.logLikelihood(sample.size() - end, levelRss)
                + sample.weightTerm();
    }

    Estimate estimate(int flags, double... trailing) {
        double[] x = sample.x();
        int n = sample.size();
        double lineVariance = sample.variance(end, lineRss);
        double levelVariance = sample.variance(n - end, levelRss);
        return new Estimate(
                List.of(
                        new Segment(end, x[end - 1], lineVariance, x[0], new double[] {start, slope}),
                        new Segment(n, x[n - 1], levelVariance, x[end - 1], new double[] {level})),
                logLikelihood(),
                flags | (Math.min(lineVariance, levelVariance) <= sample.floor() ? FitFlags.AT_FLOOR : 0),
                trailing);
    }
}
