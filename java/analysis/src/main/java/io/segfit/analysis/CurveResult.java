package io.segfit.analysis;

import io.segfit.BicDetector.Criterion;
import io.segfit.Change;
import io.segfit.Family;
import io.segfit.Fit;
import io.segfit.Interval;
import io.segfit.Join;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.Piece;
import io.segfit.Quantity;
import io.segfit.Summary;
import io.segfit.analysis.Finder.Finding;
import io.segfit.analysis.Inferred.Ranges;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.InputOutcome;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Role;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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

    private record Found(
            Finding finding,
            List<Piece> pieces,
            String method,
            Set<Caution> warnings,
            Inferred inferred,
            TimeBudget budget) {}

    /** A piece, with the result that it is part of. */
    public record Segment(CurveResult result, int index, Piece piece) implements InputOutcome {
        /** On the scale that the piece describes; for a quadratic, at its middle. */
        public double slope() {
            double[] terms = piece.localCoefficients();
            if (terms.length < 3) {
                return terms.length == 2 ? terms[1] : 0;
            }
            return terms[1]
                    + 2 * terms[2] * (hasLogOfX() ? Math.log(middle() / piece.origin()) : middle() - piece.origin());
        }

        /** The piece's value at its middle. */
        public double level() {
            return piece.predict(middle());
        }

        /** The standard deviation of its errors; NaN for counts. */
        public double noise() {
            return Math.sqrt(piece.variance());
        }

        @Override
        public InputCurve input() {
            return result.input;
        }

        @Override
        public @Nullable Problem problem() {
            return null;
        }

        /** As an x. Along an order of its own, that of the middle point. */
        private double middle() {
            if (!input().has(Role.ORDER)) {
                return hasLogOfX() ? Math.sqrt(piece.from() * piece.to()) : (piece.from() + piece.to()) / 2;
            }
            double[] order = input().column(Role.ORDER);
            List<Integer> points = IntStream.range(0, order.length)
                    .filter(i -> result.fit().segmentAt(order[i]) == index)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> order[i]))
                    .toList();
            return input().column(Role.X)[points.get(points.size() / 2)];
        }

        private boolean hasLogOfX() {
            Log log = result.fit().model().log();
            return log == Log.X || log == Log.XY;
        }
    }

    private CurveResult(InputCurve input, @Nullable Problem problem, @Nullable Found found) {
        this.input = input;
        this.problem = problem;
        this.found = found;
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

    /** Empty unless it was fitted. Each is made when it is asked for, since most callers want only one. */
    public List<Segment> segments() {
        return new AbstractList<>() {
            @Override
            public Segment get(int index) {
                return new Segment(CurveResult.this, index, pieces().get(index));
            }

            @Override
            public int size() {
                return isOk() ? pieces().size() : 0;
            }
        };
    }

    /** Its cells in the columns of {@link ColumnOptions#keys}, which a failed result has too. */
    public List<String> keys() {
        return input.provenance().keys();
    }

    /** The root of the share of y's variance that the fit leaves. */
    public double misfit() {
        Model model = fit().model();
        if (model.family() != Family.NORMAL
                || model.log() != Log.NONE
                || fit().autocorrelation().isPresent()) {
            // The pieces' variances are then not those of y about the fit.
            return Math.sqrt(Math.max(
                    0, 1 - Summary.of(fit(), input.curve(model.log()), 0.95).rSquared()));
        }
        double[] y = input.column(Role.Y);
        double sum = 0;
        double squares = 0;
        for (double value : y) {
            sum += value - y[0];
            squares += (value - y[0]) * (value - y[0]);
        }
        double total = squares - sum * sum / y.length;
        double left = 0;
        for (Piece piece : pieces()) {
            left += piece.size() * piece.variance();
        }
        double[] weights = input.weights();
        left /= weights == null ? 1 : Arrays.stream(weights).average().orElse(1);
        return total > 0 && left > 0 ? Math.sqrt(left / total) : 0;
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
