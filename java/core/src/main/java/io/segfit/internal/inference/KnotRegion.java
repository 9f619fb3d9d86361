package io.segfit.internal.inference;

import io.segfit.internal.inference.LocalProfile.PlaceFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/**
 * The places of a knot, with the pieces beside it, that lose less than a cut-off. What a place leaves of the cut-off is
 * its <em>room</em>, and there a slope or a value may stray by the root of the room, in standard errors.
 */
public final class KnotRegion {
    /** The places at first, and the least number across the region in the end. */
    private static final int PLACES = 64;

    private static final int MOST_HALVINGS = 48;

    private final WorkingFit fit;
    private final int changePoint;
    private final SegmentPair pair;
    private final LocalProfile profile;
    private final double cutoff;
    private final List<PlaceFit> trials;
    private final double limit;

    /** The cut-off is in twice the profile log-likelihood. */
    KnotRegion(WorkingFit fit, int changePoint, double cutoff) {
        this.fit = fit;
        this.changePoint = changePoint;
        pair = new SegmentPair(fit, changePoint, fit.variances(), true);
        profile = new LocalProfile(fit, changePoint, pair);
        this.cutoff = cutoff;
        List<PlaceFit> found = firstTrials();
        for (int halving = 0, before = 0; halving < MOST_HALVINGS && found.size() > before; halving++) {
            before = found.size();
            found = refined(found);
        }
        trials = found;
        limit = limit(found);
    }

    /** The knot's places. A region that the rules stop, and the data do not, goes on to the end of its segment. */
    public DoubleSummaryStatistics places() {
        DoubleSummaryStatistics places = new DoubleSummaryStatistics();
        for (int t = 1; t < trials.size(); t++) {
            PlaceFit a = trials.get(t - 1);
            PlaceFit b = trials.get(t);
            if ((a.loss() <= limit) != (b.loss() <= limit)) {
                places.accept(a.place() + (b.place() - a.place()) * (limit - a.loss()) / (b.loss() - a.loss()));
            }
        }
        double[] keys = fit.sample().key();
        if (trials.get(0).loss() <= limit) {
            places.accept(fit.spec().ranges().hold(changePoint, keys[Math.max(fit.begin(changePoint) - 1, 0)]));
        }
        if (trials.get(trials.size() - 1).loss() <= limit) {
            places.accept(fit.spec().ranges().hold(changePoint, keys[fit.ends()[changePoint + 1] - 1]));
        }
        return places;
    }

    /** The slopes at x of one of the two segments. */
    public DoubleSummaryStatistics slopes(int segment, double x) {
        return range(own -> pair.term(own, x, 1), trial -> segment - changePoint);
    }

    /** The values of the curve at an x that one of the two segments covers, with the covariates as given. */
    public DoubleSummaryStatistics values(double x, double[] covariates) {
        return range(own -> pair.value(own, x, covariates), trial -> x > trial.place() ? 1 : 0);
    }

    private DoubleSummaryStatistics range(IntFunction<double[]> ofSegment, ToIntFunction<PlaceFit> sideAt) {
        double[][] terms = {ofSegment.apply(changePoint), ofSegment.apply(changePoint + 1)};
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (PlaceFit trial : trials) {
            if (trial.loss() <= limit) {
                int side = sideAt.applyAsInt(trial);
                double value = trial.sums().value(terms[side]);
                double reach = trial.reach(terms[side], side, limit - trial.loss());
                range.accept(value - reach);
                range.accept(value + reach);
            }
        }
        return range;
    }

    /** The fitted place, the two extremes, and places that are spread as the points are. */
    private List<PlaceFit> firstTrials() {
        double[] keys = fit.sample().key();
        int first = pair.breakAt(pair.lowest) - 1;
        int gaps = pair.breakAt(pair.highest) - first;
        double[] places = new double[PLACES + 3];
        for (int p = 0; p < PLACES; p++) {
            double index = first + (p + 0.5) * gaps / PLACES;
            int below = (int) index;
            double place = keys[below] + (index - below) * (keys[below + 1] - keys[below]);
            places[p] = Math.min(Math.max(place, pair.lowest), pair.highest);
        }
        places[PLACES] = pair.lowest;
        places[PLACES + 1] = pair.highest;
        places[PLACES + 2] = fit.changePoints()[changePoint];
        return Arrays.stream(places).sorted().distinct().mapToObj(profile::at).toList();
    }

    /** Halves the steps that touch the region and are long beside it. */
    private List<PlaceFit> refined(List<PlaceFit> coarse) {
        double bar = limit(coarse);
        DoubleSummaryStatistics inside = coarse.stream()
                .filter(trial -> trial.loss() <= bar)
                .mapToDouble(PlaceFit::place)
                .summaryStatistics();
        double longest = (inside.getMax() - inside.getMin()) / PLACES;
        List<PlaceFit> fine = new ArrayList<>(List.of(coarse.get(0)));
        for (int t = 1; t < coarse.size(); t++) {
            PlaceFit a = coarse.get(t - 1);
            PlaceFit b = coarse.get(t);
            double middle = (a.place() + b.place()) / 2;
            if (Math.min(a.loss(), b.loss()) <= bar
                    && b.place() - a.place() > longest
                    && a.place() < middle
                    && middle < b.place()) {
                fine.add(profile.at(middle));
            }
            fine.add(b);
        }
        return fine;
    }

    private double limit(List<PlaceFit> found) {
        return found.stream().mapToDouble(PlaceFit::loss).min().orElseThrow() + cutoff;
    }
}
