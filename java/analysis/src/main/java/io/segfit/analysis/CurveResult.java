package io.segfit.analysis;

import io.segfit.BicDetector.Criterion;
import io.segfit.Change;
import io.segfit.Curve;
import io.segfit.Fit;
import io.segfit.Interval;
import io.segfit.Join;
import io.segfit.Measures;
import io.segfit.Piece;
import io.segfit.Quantity;
import io.segfit.analysis.Finder.Finding;
import io.segfit.analysis.Inferred.Ranges;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.InputOutcome;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A curve and its fit, or the reason why it has none. Unless it {@link #isOk}, only its input may be asked for. */
public final class CurveResult implements InputOutcome {
    private final InputCurve input;
    private final @Nullable Problem problem;
    private final @Nullable Found found;
    private final List<Segment> segments;

    /** Made when first needed. Threads that race for it get equal, immutable values. */
    private @Nullable Measures measures;

    private record Found(
            Finding finding,
            List<Piece> pieces,
            String method,
            Set<Caution> warnings,
            Inferred inferred,
            TimeBudget budget) {}

    /** A piece, with the result that it is part of. */
    public record Segment(CurveResult result, int index, Piece piece) implements InputOutcome {
        public double slope() {
            return result.measures().slope(index);
        }

        public double level() {
            return result.measures().level(index);
        }

        public double noise() {
            return result.measures().noise(index);
        }

        @Override
        public InputCurve input() {
            return result.input;
        }

        @Override
        public @Nullable Problem problem() {
            return null;
        }
    }

    private CurveResult(InputCurve input, @Nullable Problem problem, @Nullable Found found) {
        this.input = input;
        this.problem = problem;
        this.found = found;
        Segment[] all = new Segment[found == null ? 0 : found.pieces().size()];
        for (int s = 0; found != null && s < all.length; s++) {
            all[s] = new Segment(this, s, found.pieces().get(s));
        }
        segments = List.of(all);
    }

    /** With the warnings of the fit, of how it was found, of the inference and of the source. */
    static CurveResult of(InputCurve input, String method, Finding finding, Inferred inferred, TimeBudget budget) {
        Set<Caution> warnings = Caution.of(finding.fit().warnings());
        warnings.addAll(finding.warnings());
        warnings.addAll(inferred.warnings());
        warnings.addAll(input.provenance().warnings());
        return new CurveResult(
                input, null, new Found(finding, finding.fit().pieces(), method, warnings, inferred, budget));
    }

    static CurveResult failed(InputCurve input, Problem problem) {
        return new CurveResult(input, problem, null);
    }

    @Override
    public InputCurve input() {
        return input;
    }

    public Fit fit() {
        return found().finding().fit();
    }

    /** The fit's, made only once. */
    public List<Piece> pieces() {
        return found().pieces();
    }

    /**
     * A covariate of the fit, under the name that the record gives it.
     *
     * @param index among the fit's coefficients; negative for the first level of a factor, which has none
     */
    public record Term(String name, int index, double estimate) {}

    /** The levels of its factors and the waves of its season. */
    public List<Term> terms() {
        List<String> named = input.columns().names(Role.COVARIATES);
        List<String> names = fit().covariateNames();
        double[] estimates = fit().covariateCoefficients();
        List<Term> terms = new ArrayList<>();
        int next = 0;
        for (int c = 0; c < named.size(); c++) {
            String baseline = input.baseline(c);
            if (baseline == null) {
                next++;
                continue;
            }
            String prefix = named.get(c) + "=";
            terms.add(new Term(prefix + baseline, -1, 0));
            for (; next < names.size() && names.get(next).startsWith(prefix); next++) {
                terms.add(new Term(names.get(next), next, estimates[next]));
            }
        }
        for (; next < names.size(); next++) {
            terms.add(new Term(names.get(next), next, estimates[next]));
        }
        return terms;
    }

    /** One of the fit's figures for each column that was named as a covariate, or else another value if it is a factor. */
    <T> List<T> ofCovariates(IntFunction<T> figure, T ofFactor) {
        return input.columns().names(Role.COVARIATES).stream()
                .map(fit().covariateNames()::indexOf)
                .map(index -> index < 0 ? ofFactor : figure.apply(index))
                .toList();
    }

    /** Whether the pieces need not meet, and x tells where they part. */
    public boolean hasJumps() {
        return fit().model().join() == Join.FREE && !input.has(Role.ORDER);
    }

    /** Whether the fit's change point with this index is among those that were asked for. */
    private boolean reports(int change) {
        SortedMap<Integer, Change> changes = found().finding().changes();
        return changes == null || changes.containsKey(change);
    }

    /** Those, with their sizes; empty unless they were chosen by direction or size. */
    public List<Change> sizes() {
        SortedMap<Integer, Change> changes = found().finding().changes();
        return changes == null ? List.of() : List.copyOf(changes.values());
    }

    /** The change points that are reported. */
    public double[] changePoints() {
        return found().finding().changes() == null
                ? fit().changePoints()
                : sizes().stream().mapToDouble(Change::position).toArray();
    }

    /** A figure for each of them, from its index among the fit's. */
    public <T> List<T> ofReported(IntFunction<T> figure) {
        return IntStream.range(0, pieces().size() - 1)
                .filter(this::reports)
                .mapToObj(figure)
                .toList();
    }

    /** Their breaks. */
    int[] breaks() {
        int[] all = fit().breaks();
        return found().finding().changes() == null
                ? all
                : ofReported(c -> all[c]).stream().mapToInt(at -> at).toArray();
    }

    /** Their intervals, unless those were not asked for, or were left out. */
    public @Nullable Ranges intervals() {
        Ranges all = inferred().intervals();
        return all == null || found().finding().changes() == null
                ? all
                : new Ranges(
                        all.method(),
                        all.level(),
                        ofReported(all.changePoints()::get),
                        all.length(),
                        all.replicates(),
                        all.blockLength());
    }

    /** Of each piece, or NaN for a constant. */
    public double[] percentChanges() {
        return IntStream.range(0, pieces().size())
                .mapToDouble(s -> pieces().get(s).localCoefficients().length > 1
                        ? percentChange(s).estimate()
                        : Double.NaN)
                .toArray();
    }

    /** Without an interval if the write-up was left out. */
    public Quantity percentChange(int segment) {
        WriteUp writeUp = inferred().writeUp();
        if (writeUp != null) {
            return writeUp.percentChange(segment);
        }
        double[] terms = pieces().get(segment).localCoefficients();
        return withoutErrors(
                terms.length == 2
                        ? 100 * Math.expm1(terms[1] * inferred().percents().per())
                        : Double.NaN);
    }

    Quantity averagePercentChange() {
        WriteUp writeUp = inferred().writeUp();
        return writeUp != null ? writeUp.averagePercentChange() : withoutErrors(Double.NaN);
    }

    private static Quantity withoutErrors(double estimate) {
        return new Quantity(estimate, Double.NaN, new Interval(Double.NaN, Double.NaN));
    }

    /** Empty unless it was fitted. */
    public List<Segment> segments() {
        return segments;
    }

    /** Its cells in the columns of {@link ColumnOptions#keys}, which a failed result has too. */
    public List<String> keys() {
        return input.provenance().keys();
    }

    public Measures measures() {
        Measures known = measures;
        if (known == null) {
            Curve curve = input.curve(fit().model().log());
            known = found().finding().changes() == null
                    ? Measures.of(fit(), curve)
                    : Measures.of(fit(), curve, sizes());
            measures = known;
        }
        return known;
    }

    public String method() {
        return found().method();
    }

    /** Whether the change points, and their number if that was sought, are proven best. */
    public boolean isExact() {
        return found().finding().exact();
    }

    /** The grounds for the fit, if the way that it was found gives any of this kind. */
    public <E> Optional<E> evidence(Class<E> kind) {
        return Optional.ofNullable(found().finding().evidence())
                .filter(kind::isInstance)
                .map(kind::cast);
    }

    /** The evidence of a detection by BIC; empty for any other result. */
    public List<Criterion> criteria() {
        return criteriaIn(found().finding().evidence());
    }

    static List<Criterion> criteriaIn(@Nullable Object evidence) {
        return evidence instanceof List<?> list
                ? list.stream().map(Criterion.class::cast).toList()
                : List.of();
    }

    public Inferred inferred() {
        return found().inferred();
    }

    /** What is left of the curve's time, for its pictures. */
    public TimeBudget budget() {
        return found().budget();
    }

    @Override
    public @Nullable Problem problem() {
        return problem;
    }

    @Override
    public Set<Caution> warnings() {
        return found == null ? Set.of() : found.warnings();
    }

    private Found found() {
        return Objects.requireNonNull(found, "the curve was not fitted");
    }
}
