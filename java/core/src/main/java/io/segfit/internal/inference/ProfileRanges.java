package io.segfit.internal.inference;

import io.segfit.Interval;
import io.segfit.Knots;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.engine.Runner;
import io.segfit.internal.model.Columns;
import io.segfit.internal.model.ModelOptions;
import io.segfit.internal.solver.Extent;
import io.segfit.internal.solver.Fitted;
import io.segfit.internal.solver.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The places and lengths whose profile likelihood is within a threshold of the best. */
public final class ProfileRanges {
    /** An end within a gap is found to a millionth of the gap. */
    private static final int HALVINGS = 20;

    private final Runner runner;
    private final Fitted fit;
    private final CurveView curve;
    private final Widening widening;
    private final double[] keys;
    private final Fitted best;
    private final double threshold;
    private final Extent extent;

    public ProfileRanges(Runner runner, Fitted fit, SortedCurve sorted, double level) {
        this.runner = runner;
        this.fit = fit;
        curve = sorted.series();
        keys = sorted.key();
        // A true change point need not lie on a data point, whatever the fit was told. With more than two it takes
        // a search for each place, which is slow enough on the points.
        Fitted between = fit.segments() <= 3 && fit.model().allowsKnotsAnywhere() && fit.model().knots == Knots.DATA
                ? withKnotsAnywhere(runner, fit, curve)
                : fit;
        best = between.isOk() ? between : fit;

        widening = new Widening(best, sorted);
        // One search serves all the change points, so the faintest sets the threshold.
        Cutoffs cutoffs = new Cutoffs(WorkingFit.of(best, sorted), level);
        double cutoff = IntStream.range(0, best.breaks().length)
                .mapToDouble(cutoffs::ofProfile)
                .max()
                .orElseThrow();
        threshold = best.logLikelihood() - cutoff / 2;
        extent = new Extent(best.spec(), keys, best.breaks());
        runner.widen(best.model(), best.spec(), curve, threshold, extent);
    }

    private static Fitted withKnotsAnywhere(Runner runner, Fitted fit, CurveView curve) {
        ModelOptions model = fit.model().with(o -> o.knots = Knots.ANYWHERE);
        Columns columns = new Columns(fit.spec().covariateNames(), curve.order() != null, curve.weights() != null);
        return runner.refit(model, model.spec(columns), curve);
    }

    public Spans spans() {
        double[] fitted = fit.changePoints();
        List<Interval> changePoints = new ArrayList<>();
        for (int c = 0; c < fitted.length; c++) {
            Interval range = best.spec().knots() == Knots.ANYWHERE
                    ? new Interval(end(c, extent.first(c), true), end(c, extent.last(c), false))
                    : widening.around(new Interval(keys[extent.first(c) - 1], keys[extent.last(c) - 1]));
            changePoints.add(Widening.including(range, fitted[c]));
        }
        Interval length = new Interval(extent.shortest(), extent.longest());
        if (best.spec().knots() == Knots.ANYWHERE) {
            Interval first = changePoints.get(0);
            Interval last = changePoints.get(fitted.length - 1);
            length = new Interval(
                    Math.max(length.lower(), last.lower() - first.upper()),
                    Math.min(length.upper(), last.upper() - first.lower()));
        } else {
            length = widening.aroundLength(length);
        }
        return widening.spans(changePoints, Widening.including(length, fitted[fitted.length - 1] - fitted[0]));
    }

    /** The lowest or the highest place in the gap at a break that reaches the threshold. */
    private double end(int changePoint, int at, boolean lowest) {
        double edge = keys[lowest ? at - 1 : at];
        double outside = edge;
        double inside = keys[lowest ? at : at - 1];
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = halving == 0 ? edge : (outside + inside) / 2;
            Places part = new Places(changePoint, at - 1, at, Math.min(edge, middle), Math.max(edge, middle));
            if (!(runner.profile(best.model(), best.spec(), curve, part)[0] >= threshold)) {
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
