package io.segfit.cli;

import io.segfit.Engine;
import io.segfit.Fitter;
import io.segfit.InstructionSet;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What does the arithmetic, and on how many threads. */
final class EngineOptions {
    private static final int MOST_THREADS = 4096;

    @Option(
            names = "--engine",
            paramLabel = "NAME",
            description = "auto (default), native or reference. Native fails rather than fall back.")
    Engine engine = Engine.AUTO;

    @Option(names = "--isa", paramLabel = "NAME", description = "Cap the instruction set: baseline, avx2 or avx512.")
    @Nullable
    InstructionSet isa;

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: one for each processor).")
    int threads = Runtime.getRuntime().availableProcessors();

    ForkJoinPool newPool() {
        Usage.require(
                threads >= 1 && threads <= MOST_THREADS,
                "--threads must be from 1 to " + MOST_THREADS + ", not " + threads);
        return new ForkJoinPool(threads);
    }

    Fitter.Builder builder(ForkJoinPool pool) {
        Usage.require(isa == null || engine != Engine.REFERENCE, "--isa does not apply to --engine reference");
        Fitter.Builder builder = Fitter.builder().engine(engine).pool(pool);
        return isa != null ? builder.maxInstructionSet(isa) : builder;
    }
}
