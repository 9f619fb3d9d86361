package io.segfit.internal.detect;

import io.segfit.BicDetector.Criterion;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.methods.counts.FreeLineBound;
import io.segfit.internal.methods.counts.Repeats;
import io.segfit.internal.methods.counts.Roughness;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;

/**
 * The choice of changes in one curve of counts. The criterion divides by the dispersion of its own winner, as that of
 * Gaussian noise does by the winner's variance, so the two are found in turns.
 */
final class CountSearch implements BicSearch.Fits {
    /** Searches for up to this many change points take less time than the bound that might spare them. */
    private static final int QUICK = 2;

    private final BicSearch search;
    private final DetectionInput input;
    private final Fitted unbroken;
    private final boolean hasBound;
    private final Map<Integer, Fitted> fits = new HashMap<>();
    private double[] bounds = {};

    CountSearch(BicSearch search, DetectionInput input, Fitted unbroken) {
        this.search = search;
        this.input = input;
        this.unbroken = unbroken;
        hasBound = unbroken.spec().degrees()[0] == 1 && unbroken.spec().covariates() == 0;
    }

    /** With one dispersion, and then anew if what the winner leaves shows that the dispersion grows with the size. */
    Finding<List<Criterion>> examine(DoubleConsumer progress) {
        Finding<List<Criterion>> found = choose(1, progress);
        if (!found.fit().isOk() || search.mostChanges() == 0 || input.deadline().isOutOfTime()) {
            return found;
        }
        SortedCurve sample = input.sample();
        double[] predictors = found.fit().predictors(sample.series());
        return Repeats.of(unbroken.spec().noise(), sample, predictors, search.price(sample.size()))
                .map(input::repeated)
                .flatMap(this::chooseWeighted)
                .orElse(found);
    }

    /**
     * The plain fit at the breaks that win in the weighted counts, from which the criteria differ as theirs do. Empty
     * if those counts are beyond the largest that can be fitted.
     */
    private Optional<Finding<List<Criterion>>> chooseWeighted(DetectionInput weighted) {
        Fitted whole = weighted.fitWhole(search.whole);
        if (!whole.isOk()) {
            return Optional.empty();
        }
        Finding<List<Criterion>> found = new CountSearch(search, weighted, whole).choose(Repeats.FEWEST, share -> {});
        Fitted winner = found.fit();
        int[] breaks = winner.breaks();
        Fitted fit = breaks.length == 0 ? unbroken : fitAt(breaks);
        double dispersion = BicSearch.dispersionOf(fit);
        double ofWeighted = BicSearch.dispersionOf(winner);
        double shift = search.withDispersion(dispersion).score(fit)
                - search.withDispersion(ofWeighted).score(winner);
        return Optional.of(new Finding<>(
                fit.withFlags(FitFlags.NOT_PROVEN | (winner.flags() & FitFlags.TIMED_OUT)),
                Objects.requireNonNull(found.evidence()).stream()
                        .map(row -> new Criterion(
                                row.changes(),
                                fit.logLikelihood()
                                        + (row.logLikelihood() - winner.logLikelihood()) * dispersion / ofWeighted,
                                row.value() + shift,
                                false,
                                row.bound()))
                        .toList()));
    }

    private Fitted fitAt(int[] breaks) {
        ModelOptions model = search.model(breaks.length, unbroken.spec().covariates());
        return breaks.length < Spec.MAX_SEGMENTS ? input.fitAt(model, breaks) : input.fitStepsAt(model, breaks);
    }

    /**
     * Starts low, since changes that a fit leaves out pass for dispersion, and would then stay hidden. Only lines start
     * from an estimate: it hardly sees their bends, and spares them the slow searches for bends in mere noise.
     */
    private Finding<List<Criterion>> choose(double least, DoubleConsumer progress) {
        double dispersion =
                Math.max(least, hasBound ? Roughness.of(unbroken.spec().noise(), input.sample()) : 0);
        Set<Integer> winners = new HashSet<>();
        Finding<List<Criterion>> found = search.withDispersion(dispersion).choose(input, unbroken, this, progress);
        while (winners.add(found.fit().segments()) && BicSearch.dispersionOf(found.fit()) != dispersion) {
            double next = BicSearch.dispersionOf(found.fit());
            Finding<List<Criterion>> rescored = rescored(found, dispersion, next);
            boolean stands = stands(rescored, next > dispersion);
            dispersion = next;
            found = stands ? rescored : search.withDispersion(next).choose(input, unbroken, this, progress);
        }
        return found;
    }

    private static Finding<List<Criterion>> rescored(Finding<List<Criterion>> found, double from, double to) {
        return new Finding<>(
                found.fit(),
                Objects.requireNonNull(found.evidence()).stream()
                        .map(row -> new Criterion(
                                row.changes(),
                                row.logLikelihood(),
                                row.value() + 2 * row.logLikelihood() * (1 / from - 1 / to),
                                row.exact(),
                                row.bound()))
                        .toList());
    }

    /** Whether the criteria show, without another search, that the winner still wins. */
    private boolean stands(Finding<List<Criterion>> found, boolean changesAreDearer) {
        int chosen = found.fit().breaks().length;
        if (search.maxChanges == BicSearch.ANY) {
            return chosen == 0 && changesAreDearer;
        }
        return Objects.requireNonNull(found.evidence()).stream()
                        .min(Comparator.comparingDouble(Criterion::value))
                        .orElseThrow()
                        .changes()
                == chosen;
    }

    @Override
    public Fitted with(int changes) {
        return fits.computeIfAbsent(
                changes, k -> input.fit(search.model(k, unbroken.spec().covariates())));
    }

    @Override
    public double bound(int changes) {
        if (!hasBound || changes <= QUICK || fits.containsKey(changes)) {
            return Double.POSITIVE_INFINITY;
        }
        if (bounds.length == 0) {
            int minPoints = search.model(1, 0).spec(input.columns()).minPoints(0, unbroken.size());
            bounds = FreeLineBound.of(
                    unbroken.spec().noise(), input.sample(), search.mostChanges(), minPoints, input.deadline());
        }
        return bounds[changes];
    }
}
