package io.segfit.analysis;

import io.segfit.Fit;
import io.segfit.Piece;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Problem;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A curve and its fit, or the reason why it has none. Unless it {@link #isOk}, only its input may be asked for.
 *
 * @param <E> the evidence that comes with the fit
 */
public final class CurveResult<E> implements Outcome {
    private final InputCurve input;
    private final @Nullable Problem problem;
    private final @Nullable Found<E> found;

    private record Found<E>(
            Fit fit,
            List<Piece> pieces,
            String method,
            boolean exact,
            Set<Caution> warnings,
            E evidence,
            TimeBudget budget) {}

    private CurveResult(InputCurve input, @Nullable Problem problem, @Nullable Found<E> found) {
        this.input = input;
        this.problem = problem;
        this.found = found;
    }

    /** With the warnings of the fit and of the source, and some more. */
    static <E> CurveResult<E> of(
            InputCurve input, Fit fit, String method, boolean exact, Set<Caution> more, E evidence, TimeBudget budget) {
        Set<Caution> warnings = Caution.of(fit.warnings());
        warnings.addAll(more);
        warnings.addAll(input.provenance().warnings());
        return new CurveResult<>(
                input, null, new Found<>(fit, fit.pieces(), method, exact, warnings, evidence, budget));
    }

    static <E> CurveResult<E> failed(InputCurve input, Problem problem) {
        return new CurveResult<>(input, problem, null);
    }

    public InputCurve input() {
        return input;
    }

    public Fit fit() {
        return found().fit();
    }

    /** The fit's, made only once. */
    public List<Piece> pieces() {
        return found().pieces();
    }

    public String method() {
        return found().method();
    }

    /** Whether the change points, and their number if that was sought, are proven best. */
    public boolean isExact() {
        return found().exact();
    }

    public E evidence() {
        return found().evidence();
    }

    /** What is left of the curve's time, for its pictures. */
    public TimeBudget budget() {
        return found().budget();
    }

    @Override
    public String id() {
        return input.id();
    }

    @Override
    public Axis axis() {
        return input.axis();
    }

    @Override
    public @Nullable Problem problem() {
        return problem;
    }

    @Override
    public Set<Caution> warnings() {
        return found == null ? Set.of() : found.warnings();
    }

    @Override
    public ColumnSet columns() {
        return input.columns();
    }

    @Override
    public long dropped() {
        return input.dropped();
    }

    private Found<E> found() {
        return Objects.requireNonNull(found, "the curve was not fitted");
    }
}
