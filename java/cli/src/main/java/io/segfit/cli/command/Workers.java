package io.segfit.cli.command;

import io.segfit.EngineInfo;
import io.segfit.Fitter;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.Console;
import io.segfit.cli.console.Progress;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;

/** The pool that reading and fitting share, the fitter that works in it, and the bar that shows their progress. */
final class Workers implements AutoCloseable {
    static final Option<Integer> THREADS =
            Option.of("threads", Integer.class, "N", "Threads to use. Default: one for each processor.");

    final ForkJoinPool pool;
    final Progress progress;
    private final ForkJoinTask<Fitter> fitter;

    /** Unless {@code countsFits}, the caller tells the progress. */
    Workers(Console console, Arguments arguments, Fitter.Builder builder, boolean countsFits) {
        arguments.apply(builder, THREADS, Fitter.Builder::threads);
        pool = new ForkJoinPool(
                arguments.has(THREADS)
                        ? arguments.get(THREADS)
                        : Runtime.getRuntime().availableProcessors());
        progress = new Progress(console);
        builder.pool(pool);
        if (countsFits) {
            builder.onProgress(progress::advance);
        }
        // The native library loads while the first file is opened.
        fitter = pool.submit(() -> UsageException.blame("", builder::build));
    }

    Fitter fitter() {
        return fitter.join();
    }

    String describe() {
        EngineInfo info = fitter().info();
        return Text.lowerCase(info.engine()) + " engine, "
                + info.instructionSet().map(set -> Text.lowerCase(set) + ", ").orElse("")
                + Text.count(info.threads(), "thread");
    }

    @Override
    public void close() {
        progress.close();
        fitter.quietlyJoin();
        if (fitter.isCompletedNormally()) {
            fitter().close();
        }
        pool.shutdownNow();
    }
}
