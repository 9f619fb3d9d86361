package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.solver.Fitted;
import java.util.ArrayList;
import java.util.List;

/**
 * How far a change took a curve from its old course. Both values are in the units of y, or are rates or probabilities
 * for counts, whatever the scale of the model.
 *
 * <p>For a step they are the two levels. Where segments slope, the old one is carried on under the new one, and both
 * are read where they lie farthest apart on that scale. After a bend that is the new segment's last point, so a fall that flattens is
 * a change upwards.
 *
 * @param position the change point
 * @param before where the curve would be without the change
 * @param after where it is
 * @since 0.2
 */
public record Change(double position, double before, double after) {
    /**
     * Returns the change at each of a fit's change points, with any covariates at their means.
     *
     * @throws IllegalArgumentException unless the curve is the one that was fitted
     */
    public static List<Change> allIn(Fit fit, Curve curve) {
        Fitted scaled = fit.inside().onModelScale();
        CurveView points = OwnCurve.sample(fit.inside(), curve.points()).series();
        double[] x = points.x();
        double covariates = 0;
        for (int i = 0; i < points.size(); i++) {
            covariates += (scaled.predictor(0, points, i) - scaled.term(0, x[i], 0)) / points.size();
        }
        List<Change> changes = new ArrayList<>();
        for (int s = 1; s < scaled.segments(); s++) {
            double farthest = x[scaled.begin(s)];
            for (int i = scaled.begin(s); i < scaled.end(s); i++) {
                farthest = gap(scaled, s, x[i]) > gap(scaled, s, farthest) ? x[i] : farthest;
            }
            changes.add(new Change(
                    fit.inside().from(s),
                    fit.model().inside().mean(covariates + scaled.term(s - 1, farthest, 0)),
                    fit.model().inside().mean(covariates + scaled.term(s, farthest, 0))));
        }
        return List.copyOf(changes);
    }

    private static double gap(Fitted fit, int segment, double x) {
        return Math.abs(fit.term(segment, x, 0) - fit.term(segment - 1, x, 0));
    }

    /** Returns after less before. */
    public double size() {
        return after - before;
    }

    /** Returns the size as a percentage of the magnitude of before. It is infinite for a change from zero. */
    public double percent() {
        return size() == 0 ? 0 : 100 * size() / Math.abs(before);
    }
}
