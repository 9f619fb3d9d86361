package io.segfit.internal.detect;

import io.segfit.BicDetector.Criterion;
import io.segfit.Curve;
import io.segfit.Join;
import io.segfit.Status;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Choice.Effort;
import io.segfit.internal.solver.Fitted;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** The inside of a {@link io.segfit.BicDetector}: its settings, which are written only within {@link #with}, and its work. */
public final class BicSearch {
    /** As the most changes. */
    public static final int ANY = -1;

    private static final double DEFAULT_PENALTY = 1.5;
    private static final int DEFAULT_MIN_POINTS = 5;
    private static final int DEFAULT_MAX_CHANGES = 5;
    private static final int SHORT_CURVE = 200;
    private static final int LONG_CURVE = 1000;

    /** Of one segment, with the joins and variances that the others will have. */
    public ModelOptions whole;

    public int maxChanges = DEFAULT_MAX_CHANGES;
    public double penalty = DEFAULT_PENALTY;
    public int minPoints;
    public double minShare;
    public double minWidth;

    /** Whether the curves of a batch share their change points. */
    public boolean together;

    /** What -2l is divided by. */
    private double dispersion = 1;

    /** The best fit of one curve with each number of changes. */
    interface Fits {
        Fitted with(int changes);

        /** A log-likelihood that it cannot exceed, and that is negative infinity if there is no room for it. */
        default double bound(int changes) {
            return Double.POSITIVE_INFINITY;
        }
    }

    public BicSearch(ModelOptions whole) {
        this.whole = whole;
    }

    /** A changed copy. */
    public BicSearch with(Consumer<BicSearch> change) {
        BicSearch copy = new BicSearch(whole);
        copy.maxChanges = maxChanges;
        copy.penalty = penalty;
        copy.minPoints = minPoints;
        copy.minShare = minShare;
        copy.minWidth = minWidth;
        copy.together = together;
        copy.dispersion = dispersion;
        change.accept(copy);
        return copy;
    }

    BicSearch withDispersion(double value) {
        return with(search -> search.dispersion = value);
    }

    /** Counts are never taken to vary less than their family says. */
    static double dispersionOf(Fitted fit) {
        return Math.max(1, fit.dispersion().orElse(1));
    }

    /** Whether a curve that has this fit could have had a change point, if any was asked for. */
    boolean hasRoomToSplit(Fitted chosen, CurveView curve) {
        if (maxChanges == 0 || chosen.breaks().length > 0) {
            return true;
        }
        List<String> covariates = chosen.spec().covariateNames();
        Spec split = model(1, covariates.size()).spec(new Columns(covariates, false, false));
        return new Admissibility(split, new SortedCurve(curve, 0)).allowsAny();
    }

    /** The same search for another shape, with free joins. */
    public BicSearch withFree(String shape) {
        return with(search -> search.whole = whole.with(o -> {
            o.join = Join.FREE;
            o.segments = shape;
        }));
    }

    /** What one more parameter adds to the criterion. */
    double price(int points) {
        return penalty * Math.log(points);
    }

    /** The criterion, of which the least wins. */
    double score(Fitted fit) {
        double deviance = -2 * fit.logLikelihood();
        return Double.isFinite(deviance) ? deviance / dispersion + penalty * (fit.bic() - deviance) : deviance;
    }

    public ModelOptions model(int changes, int covariates) {
        return whole.with(o -> {
            o.segments = whole.segments.repeat(changes + 1);
            o.minPoints = minPoints > 0 ? minPoints : DEFAULT_MIN_POINTS + covariates;
            o.minShare = minShare;
            o.minWidth = minWidth;
        });
    }

    int mostChanges() {
        int most = maxChanges == ANY ? Curve.MAX_POINTS : maxChanges;
        if (minShare * (most + 1.0) <= 1) {
            return most;
        }
        int segments = (int) (1 / minShare) + 1;
        while (minShare * segments > 1) {
            segments--;
        }
        return segments - 1;
    }

    public Finding<List<Criterion>> examine(DetectionInput input, Fitted unbroken) {
        return whole.hasCounts()
                ? new CountSearch(this, input, unbroken).examine(input::reportDone)
                : choose(input, unbroken, fitsOf(input), input::reportDone);
    }

    /** The winner at this search's dispersion. */
    Finding<List<Criterion>> choose(DetectionInput input, Fitted unbroken, Fits fits, DoubleConsumer progress) {
        if (mostChanges() == 0 || !input.canChoose(model(1, unbroken.spec().covariates()))) {
            return fitEachNumber(input, unbroken, fits, progress);
        }
        boolean counts = whole.hasCounts();
        Effort effort = counts && maxChanges != ANY ? Effort.FIT_EVERY_NUMBER : Effort.PROVE;
        Choice choice = input.choose(model(1, 0), rule(input, 1, Double.POSITIVE_INFINITY, effort), progress);
        Fitted best = choice.breaks().length == 0 ? unbroken : fitAt(input, choice.breaks());
        if (!best.isOk()) {
            return fitEachNumber(input, unbroken, fits, progress);
        }
        int chosen = choice.breaks().length;
        int flags = choice.flags();
        List<Criterion> criteria = new ArrayList<>(List.of(criterion(unbroken)));
        for (int changes = 1; changes < choice.rows().size(); changes++) {
            if (counts && maxChanges == ANY && changes != chosen) {
                continue;
            }
            Choice.Row row = choice.rows().get(changes);
            double value = score(input, changes, row.logLikelihood());
            Criterion known = new Criterion(changes, row.logLikelihood(), value, !row.isBound(), row.isBound());
            if (changes == chosen) {
                known = criterion(best.withFlags(row.isBound() ? FitFlags.NOT_PROVEN : 0));
            } else if (row.isBound() && flags == 0 && isCheap(changes, chosen, unbroken.size())) {
                Fitted fit = fits.with(changes);
                known = fit.isOk() && fit.isExact() ? criterion(fit) : known;
            }
            criteria.add(known);
        }
        return new Finding<>(best.withFlags(flags), List.copyOf(criteria));
    }

    /** Whether a loser's own fit, which says more than its bound, is quick. Bends that only fit noise are not. */
    private boolean isCheap(int changes, int chosen, int points) {
        return points <= SHORT_CURVE
                && changes <= DEFAULT_MAX_CHANGES
                && (whole.join == Join.FREE || changes <= Math.max(chosen + 1, 2));
    }

    /** A good choice under a multiple of the penalty. A curve that can have no change gets no breaks. */
    Choice propose(DetectionInput input, double factor) {
        return input.choose(model(1, 0), rule(input, factor, Double.POSITIVE_INFINITY, Effort.PROPOSE), share -> {});
    }

    /** Looks for changes that get the criterion below a value. Returns their flag if so, with that of a time limit. */
    int undercut(DetectionInput input, double value, int flag) {
        ModelOptions pair = model(1, input.columns().covariates().size());
        if (input.canChoose(pair)) {
            double base = whole.spec(input.columns()).parameters()
                    * price(input.points().size());
            Choice choice = input.choose(pair, rule(input, 1, value - base, Effort.PROVE), share -> {});
            return (choice.breaks().length > 0 ? flag : 0) | (choice.flags() & FitFlags.TIMED_OUT);
        }
        Fitted unbroken = input.fitWhole(whole);
        Fitted best = unbroken;
        if (unbroken.isOk()) {
            // A warning needs only an example, and no proof that it is the best.
            best = mostChanges() > 0 && unbroken.size() > LONG_CURVE && canBackfit(input, unbroken)
                    ? Backfitting.best(this, input, unbroken)
                    : fitEachNumber(input, unbroken, fitsOf(input), share -> {}).fit();
        }
        return best.isOk()
                ? (best.breaks().length > 0 && score(best) < value ? flag : 0) | (best.flags() & FitFlags.TIMED_OUT)
                : 0;
    }

    Choice.Rule rule(DetectionInput input, double factor, double toBeat, Effort effort) {
        return new Choice.Rule(dispersion * factor * priceOfChange(input), dispersion * toBeat, mostChanges(), effort);
    }

    Fitted fitAt(DetectionInput input, int[] breaks) {
        ModelOptions model = model(breaks.length, 0);
        return whole.hasCounts() ? input.fitStepsAt(model, breaks) : input.fitAt(model, breaks);
    }

    private double priceOfChange(DetectionInput input) {
        int added = model(1, 0).spec(input.columns()).parameters()
                - whole.spec(input.columns()).parameters();
        return added * price(input.points().size());
    }

    /** The criterion of so many changes with this log-likelihood. */
    private double score(DetectionInput input, int changes, double logLikelihood) {
        double base =
                whole.spec(input.columns()).parameters() * price(input.points().size());
        return base + priceOfChange(input) * changes - 2 * logLikelihood / dispersion;
    }

    private Fits fitsOf(DetectionInput input) {
        return changes -> input.fit(model(changes, input.columns().covariates().size()));
    }

    private Finding<List<Criterion>> fitEachNumber(
            DetectionInput input, Fitted unbroken, Fits fits, DoubleConsumer progress) {
        if (maxChanges == ANY && canBackfit(input, unbroken)) {
            Fitted found = Backfitting.best(this, input, unbroken);
            return new Finding<>(
                    found,
                    found.segments() == 1
                            ? List.of(criterion(unbroken))
                            : List.of(criterion(unbroken), criterion(found)));
        }
        Fitted best = unbroken;
        List<Criterion> criteria = new ArrayList<>(List.of(criterion(unbroken)));
        int doubts = 0;
        int likely = likelyChanges(input, unbroken);
        for (int changes = 1; changes <= mostChanges() && (doubts & FitFlags.TIMED_OUT) == 0; changes++) {
            if (changes - 1 > Math.max(likely, best.breaks().length)) {
                doubts |= FitFlags.NOT_PROVEN;
                break;
            }
            double bound = fits.bound(changes);
            if (bound == Double.NEGATIVE_INFINITY) {
                break;
            }
            double atBest = score(input, changes, bound);
            if (atBest > score(best)) {
                criteria.add(new Criterion(changes, bound, atBest, false, true));
                continue;
            }
            Fitted fit = fits.with(changes);
            if (fit.status() == Status.TOO_SHORT) {
                break;
            }
            if (fit.isOk()) {
                criteria.add(criterion(fit));
                doubts |= fit.flags() & (FitFlags.TIMED_OUT | FitFlags.NOT_PROVEN);
                best = score(fit) < score(best) ? fit : best;
            }
            progress.accept(changes / (mostChanges() + 1.0));
        }
        return new Finding<>(best.withFlags(doubts), List.copyOf(criteria));
    }

    private boolean canBackfit(DetectionInput input, Fitted unbroken) {
        return unbroken.spec().covariates() > 0
                && !whole.hasCounts()
                && input.without(unbroken.covariateCoefficients()).canChoose(model(1, 0));
    }

    /** On a long curve with covariates, many bends that only fit noise are slow to place, and prove nothing. */
    private int likelyChanges(DetectionInput input, Fitted unbroken) {
        if (whole.join == Join.FREE
                || unbroken.size() <= LONG_CURVE
                || mostChanges() <= 2
                || !canBackfit(input, unbroken)) {
            return mostChanges();
        }
        return Math.max(
                1,
                Backfitting.best(with(any -> any.maxChanges = ANY), input, unbroken)
                        .breaks()
                        .length);
    }

    Criterion criterion(Fitted fit) {
        return new Criterion(fit.breaks().length, fit.logLikelihood(), score(fit), fit.isExact());
    }
}
