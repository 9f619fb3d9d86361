package io.segfit;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Selection;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.methods.counts.StepLevels;
import io.segfit.internal.model.Estimator;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Limits;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import io.segfit.internal.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** One curve that a detector is examining: its points, its time limit and progress, and the fits made of it. */
final class DetectionInput implements CurveSource {
    private static final Model LINE = Model.of("L").withJoin(Join.FREE);

    private final Fitter fitter;
    private final TaskGroup tasks;
    private final CurveBatch.Columns columns;
    private final Deadline deadline;
    private UnaryOperator<CurveView> shown;
    private double reported;
    private int dropped;

    DetectionInput(Fitter fitter, TaskGroup tasks, CurveBatch batch, int index) {
        this.fitter = fitter;
        this.tasks = tasks;
        columns = batch.columns();
        deadline = new Deadline(tasks, fitter.timeLimit());
        shown = window -> batch.source().show(index, window);
    }

    /** Runs a method on each curve to which one segment can be fitted, which screens out all bad input. */
    static <E> List<Detection<E>> examineAll(
            Fitter fitter, CurveBatch curves, Model whole, BiFunction<DetectionInput, Fit, Detection<E>> method) {
        return examineAll(fitter, curves, whole, false, method);
    }

    /** The same for a method whose segments are lines. It may have the curves taken one at a time. */
    static <E> List<Detection<E>> examineAll(
            Fitter fitter, CurveBatch curves, boolean inTurn, Function<DetectionInput, Detection<E>> method) {
        return examineAll(fitter, curves, LINE, inTurn, (input, line) -> method.apply(input));
    }

    private static <E> List<Detection<E>> examineAll(
            Fitter fitter,
            CurveBatch curves,
            Model whole,
            boolean inTurn,
            BiFunction<DetectionInput, Fit, Detection<E>> method) {
        Spec unused = whole.spec(curves.columns());
        List<Detection<E>> detections =
                new ArrayList<>(Collections.nCopies(curves.size(), Detection.<E>failed(Status.NO_SOLUTION, "")));
        fitter.run(false, tasks -> {
            TaskGroup.Range examine = (from, to) -> {
                for (int curve = from; curve < to; curve++) {
                    DetectionInput input = new DetectionInput(fitter, tasks, curves, curve);
                    Fit unbroken = input.fitWhole(whole);
                    detections.set(curve, unbroken.isOk() ? method.apply(input, unbroken) : Detection.failed(unbroken));
                    input.reportDone(1);
                }
            };
            if (inTurn) {
                examine.run(0, curves.size());
            } else {
                tasks.forEach(curves.size(), 1, examine);
            }
        });
        return Collections.unmodifiableList(detections);
    }

    @Override
    public int count() {
        return 1;
    }

    @Override
    public CurveView show(int curve, CurveView window) {
        return shown.apply(window);
    }

    CurveView points() {
        return show(0, new CurveView());
    }

    /** Has all further fits made of these points. */
    void replace(CurveView points) {
        shown = window -> window.show(points.x(), points.y(), points.offset(), points.size())
                .with(points.weights(), points.order(), points.covariates());
    }

    SortedCurve sample() {
        return new SortedCurve(points(), Spec.DETECT);
    }

    CurveBatch.Columns columns() {
        return columns;
    }

    TaskGroup tasks() {
        return tasks;
    }

    Deadline deadline() {
        return deadline;
    }

    /** Tells the fitter's listener that this share of the curve's work is done by now. */
    void reportDone(double share) {
        if (share > reported) {
            fitter.reportProgress(share - reported);
            reported = share;
        }
    }

    /** The best fit that the time left allows. */
    Fit fit(Model model) {
        Spec spec = model.spec(columns);
        return new Fit(model, spec, solve(fitter.solver(model, spec), spec, deadline.secondsLeft()));
    }

    /** Of one segment, also to a flat curve. */
    Fit fitWhole(Model whole) {
        Fit fit = fit(whole);
        if (fit.dropped() > 0) {
            dropped = fit.dropped();
            replace(Selection.OBSERVED.narrow(points()));
        }
        return unlessFlat(fit);
    }

    boolean canChoose(Model pair) {
        Spec spec = pair.spec(columns);
        return fitter.solver(pair, spec).canChoose(spec);
    }

    /** The model's two segments stand for any number. */
    Choice choose(Model pair, Choice.Rule rule, DoubleConsumer progress) {
        Spec spec = pair.spec(columns);
        Job job = new Job(spec, this, new PackedFits(), deadline.secondsLeft(), progress);
        return fitter.solver(pair, spec).choose(job, tasks, rule);
    }

    /** At admissible breaks, which count as estimated. */
    Fit fitAt(Model model, int[] breaks) {
        Spec spec = model.spec(columns);
        return new Fit(model, spec, solve(fitter.solver(model, spec), spec.withBreaks(breaks), 0));
    }

    /** A line for each segment, or a constant where it has only one x. A flat or straight curve gets one line. */
    Fit fitLinesAt(SortedCurve sample, int[] breaks, Join join, Variance variance) {
        if (breaks.length == 0) {
            return fitWhole(LINE);
        }
        StringBuilder shapes = new StringBuilder();
        for (int s = 0; s <= breaks.length; s++) {
            double[] x = Arrays.copyOfRange(
                    sample.x(), s == 0 ? 0 : breaks[s - 1], s < breaks.length ? breaks[s] : sample.size());
            shapes.append(SortedCurve.span(x) > 0 ? 'L' : 'C');
        }
        Model model = Model.of(shapes.toString()).withJoin(join).withVariance(variance);
        Spec free = model.spec(columns);
        // Model allows no segment as short as a detector may find.
        int[] fewest = Arrays.stream(free.degrees()).map(degree -> degree + 1).toArray();
        Spec pinned = new Spec(
                free.degrees(),
                free.joins(),
                free.grouping(),
                new Spec.Bounds(fewest, 0, 0, breaks),
                free.resolution(),
                free.covariateNames(),
                free.trailing(),
                Estimator.MAXIMUM_LIKELIHOOD);
        PackedFits record = solve(fitter.solver(model, free), pinned, 0);
        if (record.status(0) == StatusCode.OK && variance == Variance.COMMON) {
            // The kernels claim no proof for many segments with covariates, even where there is nothing to search.
            record.setHead(0, PackedFits.FLAGS, record.flags(0) & ~FitFlags.NOT_PROVEN);
        }
        Fit fit = new Fit(model, free, record);
        return fit.status() == Status.FLAT || fit.status() == Status.STRAIGHT ? fitWhole(LINE) : fit;
    }

    /** Steps in counts, which may be more than an engine's model can have. */
    Fit fitStepsAt(Model model, int... breaks) {
        Spec spec = model.spec(columns);
        SortedCurve sample = sample();
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        StepLevels.at(spec.extensions().family(), sample, breaks).write(spec, sample, record, 0);
        record.setDropped(0, dropped);
        return new Fit(model, spec, record);
    }

    /** Gives a flat curve, which the engines refuse, the fit of one piece that it plainly has. */
    private Fit unlessFlat(Fit whole) {
        if (whole.status() != Status.FLAT) {
            return whole;
        }
        Spec spec = whole.model().spec(columns);
        if (spec.extensions().hasCounts()) {
            return fitStepsAt(whole.model());
        }
        SortedCurve sample = new SortedCurve(points(), spec.resolution());
        if (sample.step() == 0) {
            // A value with no decimal step, such as a logarithm, has still been rounded to a double.
            sample = new SortedCurve(points(), Math.max(Math.ulp(sample.y()[0]), Limits.FINEST_STEP));
        }
        int n = sample.size();
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        record.setHead(0, PackedFits.FLAGS, FitFlags.AT_FLOOR | (sample.isSortedByX() ? 0 : FitFlags.OWN_ORDER));
        record.setHead(0, PackedFits.LOG_LIKELIHOOD, sample.logLikelihood(n, 0) + sample.weightTerm());
        record.setHead(0, PackedFits.FROM, sample.key()[0]);
        record.setPiece(0, 0, PackedFits.END, n);
        record.setPiece(0, 0, PackedFits.TO, sample.key()[n - 1]);
        record.setPiece(0, 0, PackedFits.VARIANCE, sample.floor());
        record.setPiece(0, 0, PackedFits.ORIGIN, sample.x()[0]);
        record.setPiece(0, 0, PackedFits.COEFFICIENTS, sample.y()[0]);
        return new Fit(whole.model(), spec, record);
    }

    private PackedFits solve(Solver solver, Spec spec, double timeLimit) {
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        solver.solve(new Job(spec, this, record, timeLimit, curves -> {}), tasks);
        return record;
    }
}
