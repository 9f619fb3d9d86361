package io.segfit.internal.engine;

import io.segfit.Method;
import io.segfit.internal.concurrent.Alarm;
import io.segfit.internal.concurrent.CloseGate;
import io.segfit.internal.concurrent.FairQueue;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.concurrent.WorkerPool;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Extent;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import io.segfit.internal.solver.Places;
import io.segfit.internal.solver.Solver;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The inside of a {@link io.segfit.Fitter}: runs its solvers on its threads, under its time limit, until it is closed. */
public final class Runner {
    private static final int BRIEF_PROFILE = 64;

    private final Solvers solvers;
    private final WorkerPool threads;
    private final int parallelism;
    private final double timeLimit;
    private final DoubleConsumer progress;
    private final CloseGate calls;
    private final @Nullable Alarm alarm;

    public Runner(
            Solvers solvers, @Nullable ForkJoinPool pool, int parallelism, double timeLimit, DoubleConsumer progress) {
        this.solvers = solvers;
        this.parallelism = parallelism;
        this.timeLimit = timeLimit;
        this.progress = progress;
        threads = new WorkerPool(pool, parallelism);
        calls = new CloseGate();
        alarm = null;
    }

    private Runner(Runner owner, Alarm alarm) {
        solvers = owner.solvers;
        threads = owner.threads;
        parallelism = owner.parallelism;
        timeLimit = 0;
        progress = owner.progress;
        calls = owner.calls;
        this.alarm = alarm;
    }

    /** A loan of this one, with one time limit for all its work. */
    public Runner within(Duration limit) {
        return new Runner(this, new Alarm(limit));
    }

    public int parallelism() {
        return parallelism;
    }

    public FairQueue queue() {
        requireOpen(!calls.isOver());
        return threads.queue();
    }

    /** Fills a record for each curve. */
    public void solve(ModelOptions model, Spec spec, CurveSource curves, PackedFits records) {
        solve(model, new Job(spec, curves, records, timeLimit, progress));
    }

    /** The same, with a group of tasks that is already at work. */
    public void solveWith(TaskGroup tasks, ModelOptions model, Spec spec, CurveSource curves, PackedFits records) {
        whileOpen(() -> solver(model, spec).solve(new Job(spec, curves, records, timeLimit, progress), tasks));
    }

    /** Gives nothing if this was lent by {@link #within}, and its time runs out. */
    public <T> Optional<T> unlessLate(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (CancellationException e) {
            if (alarm == null || !alarm.hasRung() || Thread.currentThread().isInterrupted()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    public double[] profile(ModelOptions model, Spec spec, CurveView curve, Places places) {
        Job job = likelihoodJob(model, spec, curve);
        Solver solver = solvers.of(model, spec);
        double[][] best = new double[1][];
        search(
                solver.isBrief(job) && places.count() < BRIEF_PROFILE,
                tasks -> best[0] = solver.profile(job, tasks, places));
        return best[0];
    }

    public void widen(ModelOptions model, Spec spec, CurveView curve, double logLikelihood, Extent extent) {
        Job job = likelihoodJob(model, spec, curve);
        Solver solver = solvers.of(model, spec);
        search(solver.isBrief(job), tasks -> solver.widen(job, tasks, logLikelihood, extent));
    }

    /** Fits one curve on the side, with no time limit and no report of progress. */
    public Fitted refit(ModelOptions model, Spec spec, CurveView curve) {
        Job job = likelihoodJob(model, spec, curve);
        solve(model, job);
        return new Fitted(model, spec, job.records());
    }

    private static Job likelihoodJob(ModelOptions model, Spec spec, CurveView curve) {
        if (model.method != Method.ML && model.method != Method.QUANDT) {
            throw new IllegalArgumentException("only ml and quandt maximise a likelihood, and so have a profile");
        }

        Job job = new Job(spec, CurveSource.of(curve), new PackedFits(), 0, curves -> {});
        job.records().reset(spec, 1);
        return job;
    }

    /** In seconds for each curve, or 0. */
    public double timeLimit() {
        return alarm == null ? timeLimit : alarm.secondsLeft();
    }

    public void reportProgress(double curves) {
        progress.accept(curves);
    }

    /** Refuses what this fitter cannot do with the model. */
    public Solver solver(ModelOptions model, Spec spec) {
        if (timeLimit > 0 && model.method != Method.ML) {
            throw new IllegalArgumentException("only maximum likelihood has a best fit so far to give at a time limit");
        }
        return solvers.of(model, spec);
    }

    /** Runs work on this fitter's threads, or on the caller's if it is brief. */
    public void run(boolean brief, Consumer<TaskGroup> work) {
        whileOpen(brief ? () -> TaskGroup.runHere(work) : () -> TaskGroup.runIn(threads.queue(), work));
    }

    /** Waits for the calls under way first. */
    public void close() {
        calls.end(solvers::close);
        threads.close();
    }

    private void solve(ModelOptions model, Job job) {
        Solver solver = solver(model, job.spec());
        search(job.source().isOneShortCurve(), tasks -> solver.solve(job, tasks));
    }

    private void search(boolean brief, Consumer<TaskGroup> work) {
        run(brief, alarm == null ? work : alarm.over(work));
    }

    private void whileOpen(Runnable work) {
        requireOpen(calls.work(work));
    }

    private static void requireOpen(boolean open) {
        if (!open) {
            throw new IllegalStateException("the fitter is closed");
        }
    }
}
