package io.segfit.analysis;

import io.segfit.Fitter;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.option.Arguments;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The time that is left for one curve. Every step of the work on it, from the search to the pictures, draws on it. */
public final class TimeBudget {
    private static final TimeBudget UNLIMITED = new TimeBudget(null);

    private @Nullable Duration left;

    /** Work on curves that share a budget. */
    interface Work<R> {
        void run(List<InputCurve> curves, TimeBudget budget, Consumer<R> results);
    }

    private TimeBudget(@Nullable Duration limit) {
        left = limit;
    }

    /**
     * Without a time limit the curves are worked on together. With one, each is taken alone, with its own budget, unless
     * they share their change points.
     */
    static <R> void share(Arguments arguments, List<InputCurve> curves, Work<R> work, Consumer<R> results) {
        Duration limit = EngineOptions.timeLimit(arguments);
        if (limit == null) {
            work.run(curves, UNLIMITED, results);
        } else if (arguments.has(FitOptions.TOGETHER)) {
            work.run(curves, new TimeBudget(limit), results);
        } else if (ForkJoinTask.inForkJoinPool()) {
            // A parallel stream stays in its caller's pool.
            curves.parallelStream()
                    .map(curve -> {
                        List<R> own = new ArrayList<>();
                        work.run(List.of(curve), new TimeBudget(limit), own::add);
                        return own.get(0);
                    })
                    .toList()
                    .forEach(results);
        } else {
            curves.forEach(curve -> work.run(List.of(curve), new TimeBudget(limit), results));
        }
    }

    /** Does a step in the time that is left, as {@link Fitter#within} does. */
    public <T> Optional<T> spend(Fitter fitter, Function<Fitter, T> step) {
        Duration limit = left;
        return limit == null ? Optional.of(step.apply(fitter)) : charge(() -> fitter.within(limit, step));
    }

    /** Does a step that keeps to the time by itself, as the first search does. */
    <T> T charge(Supplier<T> step) {
        long start = System.nanoTime();
        T result = step.get();
        if (left != null) {
            left = left.minusNanos(System.nanoTime() - start);
        }
        return result;
    }

    /** What is left, up to some most. */
    Duration upTo(Duration most) {
        return left != null && left.compareTo(most) < 0 ? left : most;
    }
}
