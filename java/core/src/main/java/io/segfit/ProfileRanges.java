package io.segfit;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.inference.Cutoffs;
import io.segfit.internal.solver.Extent;
import io.segfit.internal.solver.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The places and lengths whose profile likelihood is within a threshold of the best. */
final class ProfileRanges {
    /** An end within a gap is found to a millionth of the gap. */
    private static final int HALVINGS = 20;

    private final Fitter fitter;
    private final Fit fit;
    private final Curve curve;
    private final Steps steps;
    private final double[] keys;
    private final Model model;
    private final double threshold;
    private final Extent extent;

    ProfileRanges(Fitter fitter, Fit fit, SortedCurve sorted, double level) {
        this.fitter = fitter;
        this.fit = fit;
        curve = Curve.of(sorted.series(), fit.spec().covariateNames());
        keys = sorted.key();
        // A true change point need not lie on a data point, whatever the fit was told.
        Fit between = fit.model().allowsKnotsAnywhere() && fit.model().knots() == Knots.DATA
                ? fitter.refit(fit.model().withKnots(Knots.ANYWHERE), curve)
                : fit;
        Fit best = between.isOk() ? between : fit;
        model = best.model();
        steps = new Steps(best, sorted);
        // One search serves all the change points, so the faintest sets the threshold.
        Cutoffs cutoffs = Linearised.cutoffs(best, sorted, level);
        double cutoff = IntStream.range(0, best.breaks().length)
                .mapToDouble(cutoffs::ofProfile)
                .max()
                .orElseThrow();
        threshold = best.logLikelihood() - cutoff / 2;
        extent = new Extent(best.spec(), keys, best.breaks());
        fitter.widen(model, curve, threshold, extent);
    }

    Uncertainty uncertainty() {
        double[] fitted = fit.changePoints();
        List<Interval> changePoints = new ArrayList<>();
        for (int c = 0; c < fitted.length; c++) {
            Interval range = model.knots() == Knots.ANYWHERE
                    ? new Interval(end(c, extent.first(c), true), end(c, extent.last(c), false))
                    : steps.around(new Interval(keys[extent.first(c) - 1], keys[extent.last(c) - 1]));
            changePoints.add(Steps.including(range, fitted[c]));
        }
        Interval length = new Interval(extent.shortest(), extent.longest());
        if (model.knots() == Knots.ANYWHERE) {
            Interval first = changePoints.get(0);
            Interval last = changePoints.get(fitted.length - 1);
            length = new Interval(
                    Math.max(length.lower(), last.lower() - first.upper()),
                    Math.min(length.upper(), last.upper() - first.lower()));
        } else {
            length = steps.aroundLength(length);
        }
        return steps.uncertainty(changePoints, Steps.including(length, fitted[fitted.length - 1] - fitted[0]), 0, 0);
    }

    /** The lowest or the highest place in the gap at a break that reaches the threshold. */
    private double end(int changePoint, int at, boolean lowest) {
        double edge = keys[lowest ? at - 1 : at];
        double outside = edge;
        double inside = keys[lowest ? at : at - 1];
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = halving == 0 ? edge : (outside + inside) / 2;
            Places part = new Places(changePoint, at - 1, at, Math.min(edge, middle), Math.max(edge, middle));
            if (!(fitter.profile(model, curve, part)[0] >= threshold)) {
                outside = middle;
            } else if (halving == 0) {
                return edge;
            } else {
                inside = middle;
            }
        }
        return outside;
    }
}
