package io.segfit;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Estimator;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Spec;
import io.segfit.internal.reference.ReferenceSolver;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;

/** One curve of a batch that a detector is examining, and its least-squares fits at given breaks. */
record DetectionInput(CurveBatch batch, int index) implements CurveSource {
    private static final Model LINE = Model.of("L").withJoin(Join.FREE);

    /** Runs a method on each curve that a line can be fitted to, which screens out all bad input. */
    static <E> List<Detection<E>> examineAll(
            Fitter fitter, CurveBatch curves, BiFunction<DetectionInput, TaskGroup, Detection<E>> method) {
        List<Detection<E>> detections =
                new ArrayList<>(Collections.nCopies(curves.size(), Detection.<E>failed(Status.NO_SOLUTION, "")));
        fitter.run(
                false,
                tasks -> tasks.forEach(curves.size(), 1, (curve, next) -> {
                    DetectionInput input = new DetectionInput(curves, curve);
                    Fit line = input.line();
                    detections.set(curve, line.isOk() ? method.apply(input, tasks) : Detection.failed(line));
                    fitter.reportProgress(1);
                }));
        return Collections.unmodifiableList(detections);
    }

    @Override
    public int count() {
        return 1;
    }

    @Override
    public CurveView show(int curve, CurveView window) {
        return batch.source().show(index, window);
    }

    SortedCurve sample() {
        return new SortedCurve(show(0, new CurveView()), Spec.DETECT);
    }

    /** A line for each segment, or a constant where it has only one x. A flat or straight curve gets one line. */
    Fit fitAt(SortedCurve sample, int[] breaks, Join join, Variance variance) {
        if (breaks.length == 0) {
            return line();
        }
        StringBuilder shapes = new StringBuilder();
        for (int s = 0; s <= breaks.length; s++) {
            double[] x = Arrays.copyOfRange(
                    sample.x(), s == 0 ? 0 : breaks[s - 1], s < breaks.length ? breaks[s] : sample.size());
            shapes.append(SortedCurve.span(x) > 0 ? 'L' : 'C');
        }
        Model model = Model.of(shapes.toString()).withJoin(join).withVariance(variance);
        Spec free = model.spec(batch.columns());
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
        Fit fit = new Fit(model, free, solve(pinned));
        return fit.status() == Status.FLAT || fit.status() == Status.STRAIGHT ? line() : fit;
    }

    /** Gives a flat curve, which the engines refuse, the fit of one piece that it plainly has. */
    Fit unlessFlat(Fit whole) {
        if (whole.status() != Status.FLAT) {
            return whole;
        }
        Spec spec = whole.model().spec(batch.columns());
        SortedCurve sample = new SortedCurve(show(0, new CurveView()), spec.resolution());
        int n = sample.size();
        double logLikelihood = sample.floor() > 0 ? sample.logLikelihood(n, 0) : Double.POSITIVE_INFINITY;
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        record.setHead(0, PackedFits.FLAGS, FitFlags.AT_FLOOR | (sample.isSortedByX() ? 0 : FitFlags.OWN_ORDER));
        record.setHead(0, PackedFits.LOG_LIKELIHOOD, logLikelihood + sample.weightTerm());
        record.setHead(0, PackedFits.FROM, sample.key()[0]);
        record.setPiece(0, 0, PackedFits.END, n);
        record.setPiece(0, 0, PackedFits.TO, sample.key()[n - 1]);
        record.setPiece(0, 0, PackedFits.VARIANCE, sample.floor());
        record.setPiece(0, 0, PackedFits.ORIGIN, sample.x()[0]);
        record.setPiece(0, 0, PackedFits.COEFFICIENTS, sample.y()[0]);
        return new Fit(whole.model(), spec, record);
    }

    private Fit line() {
        Spec spec = LINE.spec(batch.columns());
        return unlessFlat(new Fit(LINE, spec, solve(spec)));
    }

    /** With nothing to search, the reference engine takes linear time. */
    private PackedFits solve(Spec spec) {
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        TaskGroup.runHere(tasks -> new ReferenceSolver().solve(new Job(spec, this, record, 0, curves -> {}), tasks));
        return record;
    }
}
