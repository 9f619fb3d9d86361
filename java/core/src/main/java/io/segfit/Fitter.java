package io.segfit;

import io.segfit.internal.concurrent.FairQueue;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Selection;
import io.segfit.internal.detect.SharedSearch;
import io.segfit.internal.engine.Runner;
import io.segfit.internal.engine.Solvers;
import io.segfit.internal.methods.together.Group;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.solver.PackedFits;
import io.segfit.internal.solver.Places;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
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

    private final Runner runner;
    private final EngineInfo info;

    private Fitter(Runner runner, EngineInfo info) {
        this.runner = runner;
        this.info = info;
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
        return info;
    }

    /** Fits one curve. A curve that cannot be fitted gets a {@link Status}, not an exception. */
    public Fit fit(Model model, Curve curve) {
        CurveBatch batch = CurveBatch.of(List.of(curve));
        Spec spec = model.inside().spec(batch.columns());
        PackedFits record = new PackedFits();
        record.reset(spec, 1);
        runner.solve(model.inside(), spec, batch.source(), record);
        return new Fit(model, new Fitted(model.inside(), spec, record));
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
        Spec spec = model.inside().spec(curves.columns());
        PackedFits records = into.reset(model, spec, curves.size());
        boolean filled = false;
        try {
            runner.solve(model.inside(), spec, curves.source(), records);
            filled = true;
            return into;
        } finally {
            if (!filled) {
                records.clear();
            }
        }
    }

    /**
     * Fits a batch whose curves share their change points. Each has its own coefficients and variances, and the change
     * points maximise the sum of their log-likelihoods. They lie at an x of any curve, and leave every curve enough
     * points in each segment. If there are more than 2,048 such places, and more than twice the longest curve's points,
     * the proof covers that many evenly spaced quantiles of them, and the winner then moves to any better x nearby.
     * A curve that cannot be fitted gets a {@link Status}, and has no say; nor has one that
     * stops early, or has a gap, where the others change.
     *
     * <p>A fit's {@linkplain Fit#model model} has the change points as given, so its standard errors and BIC take them
     * as known. {@link Fit#isExact} says whether they are proven best. A time limit is for the whole search.
     *
     * @throws IllegalArgumentException unless the model is least squares with independent errors by {@link
     *     Method#ML}, with at most 32 segments, knots on the data and no covariates
     * @since 0.2
     */
    public List<Fit> fitTogether(Model model, CurveBatch curves) {
        Group.check(model.inside(), curves.columns());
        if (model.segments().length() == 1) {
            FitBatch apart = fitAll(model, curves);
            return IntStream.range(0, apart.size()).mapToObj(apart::get).toList();
        }
        return together(curves, shared -> shared.fit(model.inside())).stream()
                .map(Fit::new)
                .toList();
    }

    /**
     * Starts a stream, for curves that come one by one or are too many to hold.
     *
     * @param sink is given each curve's key and fit, in the order that they were added and one at a time, on a
     *     thread of this fitter's pool; it must not use the stream or close the fitter
     * @param <K> whatever tells the caller's curves apart
     */
    public <K> FitStream<K> stream(Model model, BiConsumer<? super K, Fit> sink) {
        FairQueue queue = runner.queue();
        Objects.requireNonNull(model, "model").inside().check();
        return new FitStream<>(runner, queue, model, Objects.requireNonNull(sink, "sink"));
    }

    /**
     * Returns the likelihood profile of each change point. It costs a search for every point, is exact wherever
     * the model's fit is, and has no time limit but that of {@link #within}.
     *
     * @throws IllegalArgumentException unless the method is {@link Method#ML} or {@link Method#QUANDT}
     */
    public List<Profile> profile(Model model, Curve curve) {
        ModelOptions options = model.inside();
        Spec spec = options.spec(curve.columns());
        CurveView observed = options.hasCounts() ? Selection.OBSERVED.narrow(curve.points()) : curve.points();
        double[] keys = observed.sorted().key();
        return IntStream.range(0, spec.segments() - 1)
                .mapToObj(c ->
                        new Profile(keys, runner.profile(options, spec, curve.points(), new Places(c, 0, keys.length))))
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
        Fitter timed = new Fitter(runner.within(limit), info);
        return timed.runner.unlessLate(() -> work.apply(timed));
    }

    /**
     * Waits for the calls under way, then frees the native memory and ends the fitter's own threads. Later
     * calls throw {@link IllegalStateException}. Close any {@link FitStream} first, or it fails.
     */
    @Override
    public void close() {
        runner.close();
    }

    <T> List<T> together(CurveBatch curves, Function<SharedSearch, List<T>> work) {
        List<T> found = new ArrayList<>();
        runner.run(
                false,
                tasks -> found.addAll(work.apply(new SharedSearch(runner, tasks, curves.columns(), curves.source()))));
        return found;
    }

    Runner inside() {
        return runner;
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
            Solvers solvers = new Solvers(engine, maxInstructionSet);
            if (engine == Engine.NATIVE && solvers.instructionSet() == null) {
                throw new EngineUnavailableException(solvers.whyNotNative());
            }
            int parallelism = pool != null ? pool.getParallelism() : threads;
            return new Fitter(
                    new Runner(solvers, pool, parallelism, timeLimit, progress),
                    new EngineInfo(
                            solvers.instructionSet(),
                            solvers.library().file(),
                            solvers.library().problem(),
                            parallelism));
        }
    }
}
