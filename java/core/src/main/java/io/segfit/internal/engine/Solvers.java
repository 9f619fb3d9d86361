package io.segfit.internal.engine;

import io.segfit.Engine;
import io.segfit.InstructionSet;
import io.segfit.Log;
import io.segfit.internal.curve.Selection;
import io.segfit.internal.ffi.NativeLibrary;
import io.segfit.internal.ffi.NativeSolver;
import io.segfit.internal.ffi.ProcessSettings;
import io.segfit.internal.methods.plateau.Mmnpr;
import io.segfit.internal.methods.plateau.Quandt;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.reference.ReferenceSolver;
import io.segfit.internal.solver.LogSolver;
import io.segfit.internal.solver.SelectingSolver;
import io.segfit.internal.solver.Solver;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Chooses what solves a model, and falls back when native code cannot load. */
public final class Solvers implements AutoCloseable {
    private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

    private final NativeLibrary library;
    private final @Nullable NativeSolver kernels;
    private final @Nullable InstructionSet instructionSet;

    public Solvers(Engine wanted, @Nullable InstructionSet cap) {
        library = wanted == Engine.REFERENCE ? new NativeLibrary(null, null) : NativeLibrary.load();
        List<InstructionSet> sets = List.of(InstructionSet.values());
        kernels = library.file() == null
                ? null
                : new NativeSolver(sets.indexOf(cap != null ? cap : configuredCap()), false);
        instructionSet = kernels == null ? null : sets.get(kernels.isa());
        if (kernels == null && wanted == Engine.AUTO && LOGGED.add(whyNotNative())) {
            System.getLogger("io.segfit")
                    .log(Level.WARNING, "using the far slower reference engine, because " + whyNotNative());
        }
    }

    public NativeLibrary library() {
        return library;
    }

    /** Null for the reference engine. */
    public @Nullable InstructionSet instructionSet() {
        return instructionSet;
    }

    public String whyNotNative() {
        return "the native engine cannot load: " + library.problem();
    }

    Solver of(ModelOptions model, Spec spec) {
        if (!spec.isPlain() && spec.segments() > Spec.MAX_SEGMENTS) {
            throw new IllegalArgumentException("counts can be fitted with at most " + Spec.MAX_SEGMENTS + " segments");
        }
        if (kernels == null) {
            ReferenceSolver.check(spec);
        }
        Solver solver =
                switch (model.method) {
                    case ML, BAYES, MMP -> kernels != null ? kernels : new ReferenceSolver();
                    case QUANDT -> new Quandt();
                    case MMNPR -> new Mmnpr();
                };

        solver = model.log == Log.NONE
                ? solver
                : new LogSolver(solver, model.logOfX(), model.logOfY(), model.rangeEnds());
        return switch (model.family) {
            case BINOMIAL, POISSON -> new SelectingSolver(solver, Selection.OBSERVED);
            case STUDENT -> new SelectingSolver(solver, Selection.CANONICAL);
            case NORMAL -> solver;
        };
    }

    @Override
    public void close() {
        if (kernels != null) {
            kernels.close();
        }
    }

    private static InstructionSet configuredCap() {
        String name = Objects.requireNonNullElse(ProcessSettings.get("isa"), "avx512");
        try {
            return InstructionSet.valueOf(name.toUpperCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("SEGFIT_ISA must be baseline, avx2 or avx512, not '" + name + "'", e);
        }
    }
}
