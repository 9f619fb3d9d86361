package io.segfit;

import io.segfit.internal.concurrent.Alarm;
import io.segfit.internal.concurrent.CloseGate;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.concurrent.WorkerPool;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Extent;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.PackedFits;
import io.segfit.internal.solver.Places;
import io.segfit.internal.solver.Solver;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fits models to curves.
 *
 * <pre>{@code
 * try (Fitter fitter = Fitter.create()) {
 *     Fit fit = fitter.fit(Model.of("LLL"), Curve.of(x, y));
 * }
 * }</pre>
 *
 * <p>A fitter is safe for any number of threads, and worth keeping: it holds its threads and its native
 * memory until it is closed. Results do not depend on the number of threads or the instruction set.
 * Interrupting a caller stops its work promptly; the call then throws {@link CancellationException} and
 * leaves the thread's interrupt status set. Only a caller that is itself a thread of the fitter's pool
 * finishes its call first.
 */
public final class Fitter implements AutoCloseable {
    private static final int BRIEF_PROFILE = 64;

    private final Solvers solvers;
    private final WorkerPool threads;
    private final double timeLimit;
    private final DoubleConsumer progress;
    private final CloseGate calls;
    private final @Nullable Alarm alarm;

    private Fitter(Builder builder) {
        timeLimit = builder.timeLimit;
        progress = builder.progress;
        int parallelism = builder.pool != null ? builder.pool.getParallelism() : builder.threads;
        solvers = new Solvers(builder.engine, builder.maxInstructionSet, parallelism);
        threads = new WorkerPool(builder.pool, parallelism);
        calls = new CloseGate();
        alarm = null;
    }

    private Fitter(Fitter owner, Alarm alarm) {
        solvers = owner.solvers;
        threads = owner.threads;
        timeLimit = 0;
        progress = owner.progress;
        calls = owner.calls;
        this.alarm = alarm;
    }

    /** Returns a fitter with the best engine available and a thread for each processor. */
    public static Fitter create() {
        return builder().build();
    }

    /** Returns a builder with the settings of {@link #create}. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns what this fitter runs on. */
    public EngineInfo info() {
        return solvers.info();
    }

    /** Fits one curve. A curve that cannot be fitted gets a {@link Status}, not an exception. */
    public Fit fit(Model model, Curve curve) {
        CurveBatch batch = CurveBatch.of(List.of(curve));
        Spec spec = model.spec(batch.columns());
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        solve(model, new Job(spec, batch.source(), record, timeLimit, progress));
        return new Fit(model, spec, record);
    }

    /** Fits every curve of a batch. One that cannot be fitted gets a {@link Status}, and the rest go on. */
    public FitBatch fitAll(Model model, CurveBatch curves) {
        return fitAll(model, curves, new FitBatch());
    }

    /**
     * Fits a batch into an existing result, and returns that. Its memory is used again if there is enough,
     * so a loop over batches allocates next to nothing. If the call throws, the result is left empty.
     */
    public FitBatch fitAll(Model model, CurveBatch curves, FitBatch into) {
        Spec spec = model.spec(curves.columns());
        PackedFits records = into.reset(model, spec, curves.size());
        boolean filled = false;
        try {
            solve(model, new Job(spec, curves.source(), records, timeLimit, progress));
            filled = true;
            return into;
        } finally {
            if (!filled) {
                records.clear();
            }
        }
    }

    /**
     * Starts a stream, for curves that come one by one or are too many to hold.
     *
     * @param sink is given each curve's key and fit, in the order that they were added and one at a time, on a
     *     thread of this fitter's pool; it must not use the stream or close the fitter
     * @param <K> whatever tells the caller's curves apart
     */
    public <K> FitStream<K> stream(Model model, BiConsumer<? super K, Fit> sink) {
        requireOpen(!calls.isOver());
        return new FitStream<>(
                this, threads.queue(), Objects.requireNonNull(model, "model"), Objects.requireNonNull(sink, "sink"));
    }

    /**
     * Returns the likelihood profile of each change point. It costs a search for every point, is exact wherever
     * the model's fit is, and has no time limit but that of {@link #within}.
     *
     * @throws IllegalArgumentException unless the method is {@link Method#ML} or {@link Method#QUANDT}
     */
    public List<Profile> profile(Model model, Curve curve) {
        double[] keys = curve.observed(model).show(new CurveView()).sorted().key();
        return IntStream.range(0, model.segments().length() - 1)
                .mapToObj(changePoint ->
                        new Profile(keys, profile(model, curve, new Places(changePoint, 0, keys.length))))
                .toList();
    }

    /**
     * Gives one time limit to work that takes many searches, such as a profile, intervals or a test.
     *
     * <pre>{@code
     * Optional<TestResult> result = fitter.within(limit, timed -> ChangeTest.create().test(timed, fit, curve));
     * }</pre>
     *
     * <p>The limit takes the place of the {@linkplain Builder#timeLimit builder's}. {@link Checks} and detectors give
     * what they know by then, with {@link Warning#TIME_LIMIT}. Any other work is either finished or abandoned.
     *
     * @param work is lent a fitter with this one's threads, which it must neither keep nor close
     * @param <T> what the work returns
     * @return nothing if the work was abandoned
     * @since 0.2
     */
    public <T> Optional<T> within(Duration limit, Function<Fitter, T> work) {
        Fitter timed = new Fitter(this, new Alarm(limit));
        return timed.unlessLate(() -> work.apply(timed));
    }

    /** Gives nothing if this fitter was lent by {@link #within}, and its time runs out. */
    <T> Optional<T> unlessLate(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (CancellationException e) {
            if (alarm == null || !alarm.hasRung() || Thread.currentThread().isInterrupted()) {
                throw e;
            }
            return Optional.empty();
        }
    }

    double[] profile(Model model, Curve curve, Places places) {
        Job job = likelihoodJob(model, curve);
        Solver solver = solvers.of(model, job.spec());
        double[][] best = new double[1][];
        search(
                solver.isBrief(job) && places.count() < BRIEF_PROFILE,
                tasks -> best[0] = solver.profile(job, tasks, places));
        return best[0];
    }

    void widen(Model model, Curve curve, double logLikelihood, Extent extent) {
        Job job = likelihoodJob(model, curve);
        Solver solver = solvers.of(model, job.spec());
        search(solver.isBrief(job), tasks -> solver.widen(job, tasks, logLikelihood, extent));
    }

    /** Fits one curve on the side, with no time limit and no report of progress. */
    Fit refit(Model model, Curve curve) {
        Job job = likelihoodJob(model, curve);
        solve(model, job);
        return new Fit(model, job.spec(), job.records());
    }

    private static Job likelihoodJob(Model model, Curve curve) {
        if (model.method() != Method.ML && model.method() != Method.QUANDT) {
            throw new IllegalArgumentException("only ml and quandt maximise a likelihood, and so have a profile");
        }
        CurveBatch batch = CurveBatch.of(List.of(curve));
        Job job = new Job(model.spec(batch.columns()), batch.source(), new PackedFits(), 0, curves -> {});
        job.records().reset(job.spec(), 1);
        return job;
    }

    /**
     * Waits for the calls under way, then frees the native memory and ends the fitter's own threads. Later
     * calls throw {@link IllegalStateException}. Close any {@link FitStream} first, or it fails.
     */
    @Override
    public void close() {
        calls.end(solvers::close);
        threads.close();
    }

    /** In seconds for each curve, or 0. */
    double timeLimit() {
        return alarm == null ? timeLimit : alarm.secondsLeft();
    }

    void reportProgress(double curves) {
        progress.accept(curves);
    }

    /** Refuses what this fitter cannot do with the model. */
    Solver solver(Model model, Spec spec) {
        if (timeLimit > 0 && model.method() != Method.ML) {
            throw new IllegalArgumentException("only maximum likelihood has a best fit so far to give at a time limit");
        }
        return solvers.of(model, spec);
    }

    /** Runs work on this fitter's threads, or on the caller's if it is brief. */
    void run(boolean brief, Consumer<TaskGroup> work) {
        whileOpen(brief ? () -> TaskGroup.runHere(work) : () -> TaskGroup.runIn(threads.queue(), work));
    }

    /** Fits a batch with a group of tasks that is already at work. */
    FitBatch fitWith(TaskGroup tasks, Model model, CurveBatch curves) {
        Spec spec = model.spec(curves.columns());
        FitBatch fits = new FitBatch();
        Job job = new Job(spec, curves.source(), fits.reset(model, spec, curves.size()), timeLimit, progress);
        whileOpen(() -> solver(model, spec).solve(job, tasks));
        return fits;
    }

    private void solve(Model model, Job job) {
        Solver solver = solver(model, job.spec());
        search(solver.isBrief(job), tasks -> solver.solve(job, tasks));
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

    /** The settings of a fitter. */
    public static final class Builder {
        private static final int MOST_THREADS = 4096;

        private Engine engine = Engine.AUTO;
        private int threads = Runtime.getRuntime().availableProcessors();
        private @Nullable ForkJoinPool pool;
        private @Nullable InstructionSet maxInstructionSet;
        private double timeLimit;
        private DoubleConsumer progress = curves -> {};

        private Builder() {}

        /** Chooses the engine; {@link Engine#AUTO} by default. */
        public Builder engine(Engine engine) {
            this.engine = Objects.requireNonNull(engine, "engine");
            return this;
        }

        /** Gives the fitter a pool of its own with this many threads; by default one for each processor. */
        public Builder threads(int threads) {
            if (threads < 1 || threads > MOST_THREADS) {
                throw new IllegalArgumentException("threads must be from 1 to " + MOST_THREADS + ", not " + threads);
            }
            this.threads = threads;
            this.pool = null;
            return this;
        }

        /** Has the fitter work in the caller's pool, which closing it leaves running. */
        public Builder pool(ForkJoinPool pool) {
            this.pool = Objects.requireNonNull(pool, "pool");
            return this;
        }

        /**
         * Caps the native kernels' instruction set. The default cap is the property {@code segfit.isa} or the
         * variable {@code SEGFIT_ISA}, if either is set.
         */
        public Builder maxInstructionSet(InstructionSet cap) {
            this.maxInstructionSet = Objects.requireNonNull(cap, "cap");
            return this;
        }

        /**
         * Limits the search of each curve. One that runs out of time gets the best fit found so far, which is
         * not {@linkplain Fit#isExact exact} and carries {@link Warning#TIME_LIMIT}.
         */
        public Builder timeLimit(Duration limit) {
            if (limit.isNegative() || limit.isZero()) {
                throw new IllegalArgumentException("the time limit must be positive, not " + limit);
            }
            this.timeLimit = limit.toSeconds() + limit.toNanosPart() * 1e-9;
            return this;
        }

        /**
         * Reports each step of work as a number of curves, which for a long curve is a fraction. The listener
         * is called from the working threads, several at once.
         */
        public Builder onProgress(DoubleConsumer listener) {
            this.progress = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Makes the fitter.
         *
         * @throws EngineUnavailableException if {@link Engine#NATIVE} was chosen and cannot load
         */
        public Fitter build() {
            return new Fitter(this);
        }
    }
}
