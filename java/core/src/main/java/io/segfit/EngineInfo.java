package io.segfit;

import io.segfit.internal.ffi.OpenBlas;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a {@link Fitter} runs on. */
public final class EngineInfo {
    private final @Nullable InstructionSet instructionSet;
    private final @Nullable Path library;
    private final @Nullable String note;
    private final int threads;

    EngineInfo(@Nullable InstructionSet instructionSet, @Nullable Path library, @Nullable String note, int threads) {
        this.instructionSet = instructionSet;
        this.library = library;
        this.note = note;
        this.threads = threads;
    }

    /** Returns {@link Engine#NATIVE} or {@link Engine#REFERENCE}. */
    public Engine engine() {
        return instructionSet != null ? Engine.NATIVE : Engine.REFERENCE;
    }

    /** Returns which build of the native kernels runs. */
    public Optional<InstructionSet> instructionSet() {
        return Optional.ofNullable(instructionSet);
    }

    /** Returns the file that the native kernels were loaded from. */
    public Optional<Path> library() {
        return Optional.ofNullable(library);
    }

    /** Returns the reason for a fallback: to the reference engine, or from the cache to a temporary folder. */
    public Optional<String> fallbackReason() {
        return Optional.ofNullable(note);
    }

    /**
     * Returns the BLAS that the largest fits with covariates use, or why there is none. Asking loads it. Empty for the
     * reference engine, which needs none.
     */
    public Optional<String> blas() {
        return library()
                .map(loaded -> OpenBlas.load())
                .map(blas -> (blas.dposv() == 0 ? "none: " : "") + blas.description());
    }

    /** Returns the number of threads that share the work. */
    public int threads() {
        return threads;
    }

    @Override
    public String toString() {
        return engine() + (instructionSet != null ? " " + instructionSet : "") + ", " + threads + " threads"
                + (note != null ? " (" + note + ")" : "");
    }
}
