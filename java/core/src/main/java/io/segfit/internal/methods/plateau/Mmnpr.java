package io.segfit.internal.methods.plateau;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.JavaSolver;
import io.segfit.internal.solver.Result;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The slope is a median of pairwise slopes, and the change point matches the moment sum(y_t - y_1). */
public final class Mmnpr extends JavaSolver {

    @Override
    protected Result estimate(Spec spec, SortedCurve sample, Deadline deadline, Observer observer) {
        double[] x = sample.x();
        double[] y = sample.y();
        double t = y.length;
        double step = (x[y.length - 1] - x[0]) / (t - 1);
        if (sample.series().culprit(StatusCode.UNEVEN_X) < y.length) {
            return new Result.Refusal(StatusCode.UNEVEN_X);
        }
        double moment = Arrays.stream(y).map(value -> value - y[0]).sum();
        double oneBound = 24 * moment / ((3 * t - 1) * (3 * t - 1));
        double otherBound = 3 * moment / (6 * t - 10);
        double slope = new PairwiseSlopes(y, Math.min(oneBound, otherBound), Math.max(oneBound, otherBound), deadline)
                .median();
        if (Double.isNaN(slope)) {
            return new Result.Refusal(StatusCode.NO_SLOPE);
        }
        // The smaller root of 2 r^2 - b r + c, in the form that does not cancel.
        double b = 3 * (t + 1);
        double c = 3 * t + 1 + 3 * moment / slope;
        double root = 2 * c / (b + Math.sqrt(b * b - 8 * c));
        if (!(root >= 1 && root < t)) {
            return new Result.Refusal(StatusCode.NO_ROOT);
        }
        double intercept = sample.meanY() - slope * (root * (root + 1) / 2 + (t - root) * root) / t;
        double level = intercept + slope * root;
        int end = (int) root;
        double lineRss = IntStream.range(0, end)
                .mapToDouble(i -> Math.pow(y[i] - intercept - slope * (i + 1), 2))
                .sum();
        double levelRss = IntStream.range(end, y.length)
                .mapToDouble(i -> Math.pow(y[i] - level, 2))
                .sum();
        return new LevellingOff(sample, end, intercept + slope, slope / step, level, lineRss, levelRss)
                .estimate(FitFlags.NOT_PROVEN, root);
    }
}
