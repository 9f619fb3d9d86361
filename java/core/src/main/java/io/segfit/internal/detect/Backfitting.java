package io.segfit.internal.detect;

import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Choice.Effort;
import io.segfit.internal.solver.Fitted;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds any number of changes in a curve with covariates, which tie all its segments together. It takes turns: the number
 * and the breaks are chosen for y less the covariates' effect, and then all the coefficients are fitted at those breaks.
 * That ends where neither turn gains, which need not be the best of all, so it starts from several fits and proves nothing.
 */
final class Backfitting {
    private final BicSearch search;
    private final DetectionInput input;
    private final int covariates;
    private final Set<List<Integer>> tried = new HashSet<>();
    private Fitted best;
    private int flags = FitFlags.NOT_PROVEN;

    private Backfitting(BicSearch search, DetectionInput input, Fitted unbroken) {
        this.search = search;
        this.input = input;
        covariates = unbroken.spec().covariates();
        best = unbroken;
    }

    /** The best fit that it finds. */
    static Fitted best(BicSearch search, DetectionInput input, Fitted unbroken) {
        Backfitting turns = new Backfitting(search, input, unbroken);
        turns.descend(unbroken, 1);
        turns.descend(input.fit(search.model(1, turns.covariates)), 1);
        // A covariate that drifts can stand in for changes, and hide them. Cheap changes take that work back from it.
        turns.descend(turns.descend(turns.best, 0.25), 1);
        return turns.best.withFlags(turns.flags);
    }

    /** Takes turns, under a multiple of the penalty, until breaks come up again. Returns the last fit. */
    private Fitted descend(Fitted start, double factor) {
        Fitted fit = start;
        Set<List<Integer>> seen = factor == 1 ? tried : new HashSet<>();
        while (fit.isOk()) {
            best = search.score(fit) < search.score(best) ? fit : best;
            flags |= fit.flags() & FitFlags.TIMED_OUT;
            if ((flags & FitFlags.TIMED_OUT) != 0) {
                break;
            }
            Choice choice = choose(fit, factor);
            flags |= choice.flags() & FitFlags.TIMED_OUT;
            int[] breaks = choice.breaks();
            if (breaks.length == 0 || !seen.add(Arrays.stream(breaks).boxed().toList())) {
                break;
            }
            fit = input.fitAt(search.model(breaks.length, covariates), breaks);
        }
        return fit;
    }

    private Choice choose(Fitted fit, double factor) {
        // What is left of y no longer shows the step that it was rounded to.
        double step = fit.spec().resolution() >= 0
                ? fit.spec().resolution()
                : input.sample().step();
        ModelOptions pair = search.model(1, covariates).with(o -> o.resolution = step);
        DetectionInput rest = input.without(fit.covariateCoefficients());
        return rest.choose(pair, search.rule(rest, factor, Double.POSITIVE_INFINITY, Effort.PROPOSE), share -> {});
    }
}
