package io.segfit;

import io.segfit.internal.curve.CurveView;
import io.segfit.internal.inference.OwnCurve;
import io.segfit.internal.model.Require;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The few figures by which one fitted curve is judged against {@linkplain Limit limits} and {@linkplain Ranking compared}
 * with others. It is immutable, and holds neither the fit nor the curve. Its serialized form is not for storage.
 *
 * @since 0.2
 */
public final class Measures implements Serializable {
    private static final long serialVersionUID = 1;

    final double[] slopes;
    final double[] noises;
    final double length;

    /** NaN unless there is just one. */
    final double onlyChangePoint;

    /** The mean distance between neighbouring points. */
    final double step;

    final int changes;

    private final double[] levels;
    private final double misfit;

    private Measures(Fit fit, int changes, Curve curve) {
        List<Piece> pieces = fit.pieces();
        Require.that(curve.size() == fit.size() + fit.dropped(), "the curve is not the one that was fitted");
        CurveView points = curve.points();
        boolean logOfX = fit.model().inside().logOfX();
        double[] middles = curve.hasOrder() ? middlesInOrder(fit, points) : null;
        slopes = new double[pieces.size()];
        levels = new double[slopes.length];
        noises = new double[slopes.length];
        for (int s = 0; s < slopes.length; s++) {
            Piece piece = pieces.get(s);
            double middle = middles != null
                    ? middles[s]
                    : logOfX ? Math.sqrt(piece.from() * piece.to()) : (piece.from() + piece.to()) / 2;
            double[] terms = piece.localCoefficients();
            slopes[s] = terms.length > 1 ? terms[1] : 0;
            if (terms.length > 2) {
                slopes[s] += 2 * terms[2] * (logOfX ? Math.log(middle / piece.origin()) : middle - piece.origin());
            }
            levels[s] = piece.predict(middle);
            noises[s] = Math.sqrt(piece.variance());
        }
        this.changes = changes;
        length = fit.length();
        onlyChangePoint = slopes.length == 2 ? pieces.get(0).to() : Double.NaN;
        step = (pieces.get(slopes.length - 1).to() - pieces.get(0).from()) / Math.max(1, fit.size() - 1);
        misfit = Math.sqrt(Math.max(0, shareLeft(fit, pieces, points)));
    }

    /**
     * Measures a fit, or the {@linkplain Detection#fit fit of a detection}.
     *
     * @throws IllegalStateException unless the curve {@linkplain Fit#isOk was fitted}
     */
    public static Measures of(Fit fit, Curve curve) {
        return new Measures(fit, fit.changePoints().length, curve);
    }

    /** The same, for a fit of whose changes only these are to count, as when a {@link ChangeFilter} chose them. */
    public static Measures of(Fit fit, Curve curve, List<Change> changes) {
        return new Measures(fit, changes.size(), curve);
    }

    /** Returns a segment's slope, on the scale that it was fitted on; for a quadratic, the slope at its middle. */
    public double slope(int segment) {
        return slopes[segment];
    }

    /** Returns the fitted value at a segment's middle, without covariates. */
    public double level(int segment) {
        return levels[segment];
    }

    /** Returns the standard deviation of a segment's errors; NaN for counts. */
    public double noise(int segment) {
        return noises[segment];
    }

    /** Returns the root of the share of y's variance, or for counts of the deviance, that the fit leaves. */
    public double misfit() {
        return misfit;
    }

    /** The x of each segment's middle point. */
    private static double[] middlesInOrder(Fit fit, CurveView points) {
        double[] order = points.key();
        int[] sorted = IntStream.range(0, points.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> order[i]))
                .mapToInt(i -> i)
                .toArray();
        int[] counts = new int[fit.pieces().size()];
        Arrays.stream(sorted).forEach(i -> counts[fit.segmentAt(order[i])]++);
        double[] middles = new double[counts.length];
        for (int s = 0, begin = 0; s < counts.length; begin += counts[s++]) {
            middles[s] = points.x()[sorted[begin + counts[s] / 2]];
        }
        return middles;
    }

    private static double shareLeft(Fit fit, List<Piece> pieces, CurveView points) {
        Model model = fit.model();
        if (model.family() != Family.NORMAL
                || model.log() != Log.NONE
                || fit.autocorrelation().isPresent()) {
            // The pieces' variances are then not those of y about the fit.
            return 1 - Summary.rSquared(fit.inside().onModelScale(), OwnCurve.sample(fit.inside(), points));
        }
        double left = 0;
        for (Piece piece : pieces) {
            left += piece.size() * piece.variance();
        }
        double[] weights = points.weights();
        left /= weights == null ? 1 : Arrays.stream(weights).average().orElse(1);
        double total = squaresAboutMean(points.y());
        return total > 0 && left > 0 ? left / total : 0;
    }

    private static double squaresAboutMean(double[] y) {
        double first = y[0];
        double sum = 0;
        double squares = 0;
        for (double value : y) {
            sum += value - first;
            squares += (value - first) * (value - first);
        }
        return squares - sum * sum / y.length;
    }
}
