package io.segfit.internal.detect;

import io.segfit.Join;
import io.segfit.Status;
import io.segfit.Variance;
import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Selection;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.engine.Runner;
import io.segfit.internal.methods.counts.StepLevels;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Limits;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Season;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import io.segfit.internal.solver.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;

/** One curve that a detector is examining: its points, its time limit and progress, and the fits made of it. */
public final class DetectionInput {
    /** The whole of a curve, for a method whose segments are lines. */
    public static final ModelOptions LINE = ModelOptions.of("L").with(o -> o.join = Join.FREE);

    private final Runner runner;
    private final TaskGroup tasks;
    private final Columns columns;
    private final Deadline deadline;
    private CurveView points;
    private double reported;
    private int dropped;

    public DetectionInput(Runner runner, TaskGroup tasks, Columns columns, CurveView points) {
        this(runner, tasks, columns, points, new Deadline(tasks, runner.timeLimit()));
    }

    private DetectionInput(Runner runner, TaskGroup tasks, Columns columns, CurveView points, Deadline deadline) {
        this.runner = runner;
        this.tasks = tasks;
        this.columns = columns;
        this.deadline = deadline;
        this.points = points;
    }

    CurveView points() {
        return new CurveView().show(points);
    }

    /** The same curve, within the same time, with its covariates gone and these effects of theirs taken off y. */
    DetectionInput without(double[] effects) {
        double[] rest = points.y().clone();
        for (int c = 0; c < effects.length; c++) {
            for (int i = 0; i < rest.length; i++) {
                rest[i] -= effects[c] * points.covariates()[c][i];
            }
        }
        CurveView bare = points().withColumns(points.x(), rest).with(points.weights(), points.order(), new double[0][]);
        return new DetectionInput(
                runner, tasks, new Columns(List.of(), columns.order(), columns.weights()), bare, deadline);
    }

    /** The same counts, within the same time, with each and its size multiplied. The factors are in sorted order. */
    DetectionInput repeated(double[] times) {
        CurveView sorted = points.sorted();
        double[] counts = new double[times.length];
        double[] sizes = new double[times.length];
        Arrays.setAll(counts, i -> times[i] * sorted.y()[i]);
        Arrays.setAll(sizes, i -> times[i] * sorted.weight(i));
        CurveView more = new CurveView()
                .show(sorted)
                .withColumns(sorted.x(), counts)
                .with(sizes, sorted.order(), sorted.covariates());
        return new DetectionInput(runner, tasks, columns, more, deadline);
    }

    /** Has all further fits made of these points. */
    void replace(CurveView others) {
        points = others;
    }

    /** The same curve, within the same time, with a season as its only covariates. */
    DetectionInput withSeason(Season season) {
        List<String> names = season.waves().stream().map(Season.Wave::name).toList();
        Columns seasonal = new Columns(names, columns.order(), columns.weights(), season);
        return new DetectionInput(runner, tasks, seasonal, points.withSeason(season), deadline);
    }

    public SortedCurve sample() {
        return new SortedCurve(points(), Spec.DETECT);
    }

    Columns columns() {
        return columns;
    }

    public TaskGroup tasks() {
        return tasks;
    }

    public Deadline deadline() {
        return deadline;
    }

    /** Tells the fitter's listener that this share of the curve's work is done by now. */
    public void reportDone(double share) {
        if (share > reported) {
            runner.reportProgress(share - reported);
            reported = share;
        }
    }

    /** The best fit that the time left allows. */
    Fitted fit(ModelOptions model) {
        Spec spec = model.spec(columns);
        PackedFits record = solve(runner.solver(model, spec), spec, deadline.secondsLeft());
        if (dropped > 0) {
            record.setDropped(0, dropped);
        }
        return new Fitted(model, spec, record);
    }

    /** Of one segment, also to a flat curve. */
    public Fitted fitWhole(ModelOptions whole) {
        Fitted fit = fit(whole);
        if (fit.dropped() > 0) {
            dropped = fit.dropped();
            replace(Selection.OBSERVED.narrow(points()));
        }
        return unlessFlat(fit);
    }

    boolean canChoose(ModelOptions pair) {
        Spec spec = pair.spec(columns);
        return runner.solver(pair, spec).canChoose(spec);
    }

    /** The model's two segments stand for any number. */
    Choice choose(ModelOptions pair, Choice.Rule rule, DoubleConsumer progress) {
        Spec spec = pair.spec(columns);
        Job job = new Job(spec, CurveSource.of(points), new PackedFits(), deadline.secondsLeft(), progress);
        return runner.solver(pair, spec).choose(job, tasks, rule);
    }

    /** At admissible breaks, which count as estimated. */
    Fitted fitAt(ModelOptions model, int[] breaks) {
        Spec spec = model.spec(columns);
        return new Fitted(model, spec, solve(runner.solver(model, spec), spec.withBreaks(breaks), 0));
    }

    /** A line for each segment, or a constant where it has only one x. A flat or straight curve gets one line. */
    public Fitted fitLinesAt(SortedCurve sample, int[] breaks, Join join, Variance variance) {
        if (breaks.length == 0) {
            return fitWhole(LINE);
        }
        StringBuilder shapes = new StringBuilder();
        for (int s = 0; s <= breaks.length; s++) {
            double[] x = Arrays.copyOfRange(
                    sample.x(), s == 0 ? 0 : breaks[s - 1], s < breaks.length ? breaks[s] : sample.size());
            shapes.append(SortedCurve.span(x) > 0 ? 'L' : 'C');
        }
        ModelOptions model = ModelOptions.of(shapes.toString()).with(o -> {
            o.join = join;
            o.variance = variance;
        });
        Spec free = model.spec(columns);
        // A model allows no segment as short as a detector may find.
        int[] fewest = Arrays.stream(free.degrees()).map(degree -> degree + 1).toArray();
        Spec pinned = free.within(new Spec.Bounds(fewest, 0, 0, breaks));
        PackedFits record = solve(runner.solver(model, free), pinned, 0);
        if (record.status(0) == StatusCode.OK && variance == Variance.COMMON) {
            // The kernels claim no proof for many segments with covariates, even where there is nothing to search.
            record.setHead(0, PackedFits.FLAGS, record.flags(0) & ~FitFlags.NOT_PROVEN);
        }
        Fitted fit = new Fitted(model, free, record);
        return fit.status() == Status.FLAT || fit.status() == Status.STRAIGHT ? fitWhole(LINE) : fit;
    }

    /** Steps in counts, which may be more than an engine's model can have. */
    Fitted fitStepsAt(ModelOptions model, int... breaks) {
        Spec spec = model.spec(columns);
        SortedCurve sample = sample();
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        StepLevels.at(spec.noise(), sample, breaks).write(spec, sample, record, 0);
        record.setDropped(0, dropped);
        return new Fitted(model, spec, record);
    }

    /** Gives a flat curve, which the engines refuse, the fit of one piece that it plainly has. */
    private Fitted unlessFlat(Fitted whole) {
        if (whole.status() != Status.FLAT) {
            return whole;
        }
        Spec spec = whole.model().spec(columns);
        if (spec.noise().hasCounts()) {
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
        return new Fitted(whole.model(), spec, record);
    }

    private PackedFits solve(Solver solver, Spec spec, double timeLimit) {
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        solver.solve(new Job(spec, CurveSource.of(points), record, timeLimit, curves -> {}), tasks);
        return record;
    }
}
