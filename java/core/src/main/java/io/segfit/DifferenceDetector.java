package io.segfit;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.detect.DetectionInput;
import io.segfit.internal.methods.dcd.Bracketing;
import io.segfit.internal.methods.dcd.Bracketing.MarkedBreak;
import io.segfit.internal.methods.dcd.Scan;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Require;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The difference-based detection of Park, Park and Lee, "On study for change point regression problems using a
 * difference-based regression model" (2019).
 *
 * <p>Each point is predicted from those before it by a line in x and the covariates, and Bartels' rank test asks
 * whether the errors are random; likewise from the other end. A change exists when both tests reject. Each
 * direction marks the point from which its p-value stays below the level, and the change is put midway between the
 * marks. The fit is by least squares at the changes found, with a common variance. At a time limit it has those
 * found by then, from the left.
 */
public final class DifferenceDetector implements Detector<DifferenceDetector.Evidence> {
    private final double level;
    private final Join join;
    private final boolean traced;

    /**
     * The tests of the whole curve, and a bracket for each change point.
     *
     * @param traces one for each point in rising order, if {@link #withTraces} asked for them; else empty
     */
    public record Evidence(double pAscending, double pDescending, List<Bracket> brackets, List<Trace> traces) {}

    /**
     * The positions of the two marks around a change point. It is not a confidence interval.
     *
     * @param crossed whether the ascending mark is the later one, as it is around a single clear change
     */
    public record Bracket(double from, double to, boolean crossed) {}

    /** A point's intercept in each direction, and the p-value of those so far. NaN where too few come before. */
    public record Trace(
            double position,
            double interceptAscending,
            double pAscending,
            double interceptDescending,
            double pDescending) {}

    private DifferenceDetector(double level, Join join, boolean traced) {
        this.level = level;
        this.join = join;
        this.traced = traced;
    }

    /** Tests at the level 0.05, and fits with free joins. */
    public static DifferenceDetector create() {
        return new DifferenceDetector(0.05, Join.FREE, false);
    }

    /** Sets the level of the tests, between 0 and 1. */
    public DifferenceDetector withLevel(double level) {
        return new DifferenceDetector(Require.level(level), join, traced);
    }

    /** Sets whether the fitted segments meet. It does not move the change points. */
    public DifferenceDetector withJoin(Join join) {
        Require.that(join != Join.SMOOTH, "lines cannot join smoothly");
        return new DifferenceDetector(level, Objects.requireNonNull(join, "join"), traced);
    }

    /** Sets whether to keep {@link Evidence#traces}, which take time quadratic in the points. */
    public DifferenceDetector withTraces(boolean traced) {
        return new DifferenceDetector(level, join, traced);
    }

    @Override
    public List<Detection<Evidence>> detectAll(Fitter fitter, CurveBatch curves) {
        Spec unused = Model.of("LL").withJoin(join).inside().spec(curves.columns());
        return Detection.ofEach(fitter, curves, DetectionInput.LINE, false, (input, line) -> examine(input));
    }

    private Detection<Evidence> examine(DetectionInput input) {
        SortedCurve sample = input.sample();
        int n = sample.size();
        Bracketing bracketing = new Bracketing(sample, level, input.deadline());
        if (n < bracketing.pointsNeeded()) {
            return Detection.failed(
                    Status.TOO_SHORT,
                    "the curve has " + n + " points, and the rank test needs at least " + bracketing.pointsNeeded());
        }
        List<MarkedBreak> changes = bracketing.changes(input::reportDone);
        Fitted fit = input.fitLinesAt(
                sample, changes.stream().mapToInt(MarkedBreak::at).toArray(), join, Variance.COMMON);
        if (!fit.isOk()) {
            return Detection.failed(fit);
        }
        // The rounding of a straight line has a pattern, but its fit has no change points.
        List<Bracket> brackets = changes.stream()
                .limit(fit.breaks().length)
                .map(change -> bracket(sample.key(), change))
                .toList();
        Scan up = bracketing.ascending(0, n);
        Scan down = bracketing.descending(0, n);
        List<Trace> traces = traced ? traces(sample.key(), up, down, input.tasks()) : List.of();
        return Detection.of(
                fit.withFlags(bracketing.ranOutOfTime() ? FitFlags.TIMED_OUT : 0),
                new Evidence(up.pValue(), down.pValue(), brackets, traces));
    }

    private static Bracket bracket(double[] key, MarkedBreak change) {
        int up = change.ascendingMark();
        int down = change.descendingMark();
        // Ties can have moved the break out from between the marks.
        return new Bracket(
                key[Math.min(change.at(), Math.min(up, down)) - 1],
                key[Math.max(change.at(), Math.max(up, down)) - 1],
                up >= down);
    }

    private static List<Trace> traces(double[] key, Scan up, Scan down, TaskGroup tasks) {
        double[] interceptsUp = up.interceptTrace();
        double[] interceptsDown = down.interceptTrace();
        double[] pUp = up.pTrace(tasks::checkRunning);
        double[] pDown = down.pTrace(tasks::checkRunning);
        int last = key.length - 1;
        return IntStream.rangeClosed(0, last)
                .mapToObj(i -> new Trace(key[i], interceptsUp[i], pUp[i], interceptsDown[last - i], pDown[last - i]))
                .toList();
    }
}
