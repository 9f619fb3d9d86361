package io.segfit;

import io.segfit.internal.curve.Selection;
import io.segfit.internal.ffi.NativeLibrary;
import io.segfit.internal.ffi.NativeSolver;
import io.segfit.internal.ffi.ProcessSettings;
import io.segfit.internal.methods.plateau.Mmnpr;
import io.segfit.internal.methods.plateau.Quandt;
import io.segfit.internal.model.Extensions;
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

/** Chooses what solves a model, and falls back or refuses when native code cannot load. */
final class Solvers implements AutoCloseable {
    private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

    private final Engine wanted;
    private final @Nullable NativeSolver kernels;
    private final EngineInfo info;

    Solvers(Engine wanted, @Nullable InstructionSet cap, int threads) {
        this.wanted = wanted;
        NativeLibrary library = wanted == Engine.REFERENCE ? new NativeLibrary(null, null) : NativeLibrary.load();
        List<InstructionSet> sets = List.of(InstructionSet.values());
        kernels = library.file() == null
                ? null
                : new NativeSolver(sets.indexOf(cap != null ? cap : configuredCap()), false);
        info = new EngineInfo(
                kernels == null ? null : sets.get(kernels.isa()), library.file(), library.problem(), threads);
        if (kernels == null && wanted != Engine.REFERENCE) {
            fallBack("the native engine cannot load: " + library.problem());
        }
    }

    EngineInfo info() {
        return info;
    }

    Solver of(Model model, Spec spec) {
        if (spec.extensions().isGeneral() && spec.segments() > Extensions.MAX_SEGMENTS) {
            throw new IllegalArgumentException(
                    "counts can be fitted with at most " + Extensions.MAX_SEGMENTS + " segments");
        }
        Solver solver =
                switch (model.method()) {
                    case ML, BAYES, MMP -> kernels != null ? kernels : new ReferenceSolver();
                    case QUANDT -> new Quandt();
                    case MMNPR -> new Mmnpr();
                };
        Log log = model.log();
        solver = log == Log.NONE ? solver : new LogSolver(solver, log.ofX(), log.ofY(), model.rangeEnds());
        return switch (model.family()) {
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

    private void fallBack(String reason) {
        if (wanted == Engine.NATIVE) {
            throw new EngineUnavailableException(reason);
        }
        if (LOGGED.add(reason)) {
            System.getLogger("io.segfit")
                    .log(Level.WARNING, "using the far slower reference engine, because " + reason);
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
