package io.segfit.internal.methods.auto;

import io.segfit.AutoDetector.Shape;
import java.util.BitSet;

/** The rival of all segments: one polynomial, which changes everywhere a little and nowhere at once. */
final class Smooth {
    /** Enough for about eight turns. More would be a season. */
    private static final int HIGHEST_DEGREE = 24;

    private Smooth() {}

    /** The criterion of the best polynomial that bends, with the scale, season and spikes of an explanation. */
    static double cost(Explanation beside) {
        // A polynomial turns less often than its degree.
        if (beside.turns() >= HIGHEST_DEGREE) {
            return Double.POSITIVE_INFINITY;
        }
        Series series = beside.series;
        int n = series.size;
        BitSet spikes = beside.errors.spikes;
        double[] y = beside.season.takenFrom(series.y);
        double[] left = new double[n];
        double[] t = new double[n];
        double[] term = series.roots.clone();
        double[] before = new double[n];
        for (int i = 0; i < n; i++) {
            t[i] = (series.x[i] - series.x[0]) / series.span();
            term[i] = spikes.get(i) ? 0 : term[i];
            left[i] = term[i] * (y[i] - y[0]);
        }
        double[] best = left;
        int bestDegree = 0;
        double least = Double.POSITIVE_INFINITY;
        double normBefore = 1;
        // Forsythe's recurrence gives polynomials that are orthogonal on the points, so each is fitted alone.
        for (int degree = 0; degree <= Math.min(HIGHEST_DEGREE, n / 4) && degree <= bestDegree + 6; degree++) {
            double norm = 0;
            double product = 0;
            double centre = 0;
            for (int i = 0; i < n; i++) {
                norm += term[i] * term[i];
                product += term[i] * left[i];
                centre += term[i] * term[i] * t[i];
            }
            double amount = product / norm;
            double shrink = norm / normBefore;
            centre /= norm;
            double squares = 0;
            for (int i = 0; i < n; i++) {
                left[i] -= amount * term[i];
                squares += left[i] * left[i] + series.blur[i];
                double next = (t[i] - centre) * term[i] - shrink * before[i];
                before[i] = term[i];
                term[i] = next;
            }
            normBefore = norm;
            double cost = n * Math.log(squares) + degree * series.prices.parameter();
            if (degree >= 2 && cost < least) {
                least = cost;
                best = left.clone();
                bestDegree = degree;
            }
        }
        if (bestDegree == 0) {
            return Double.POSITIVE_INFINITY;
        }
        for (int i = spikes.nextSetBit(0); i >= 0; i = spikes.nextSetBit(i + 1)) {
            best[i] = beside.residuals[i];
        }
        double errors = Double.POSITIVE_INFINITY;
        for (boolean correlated : new boolean[] {false, true}) {
            Form form = new Form(Shape.LEVELS, correlated, false);
            double rho = correlated ? Errors.autocorrelation(best, spikes) : 0;
            errors = Math.min(
                    errors,
                    new Errors(series, form, best, new int[0], spikes, rho, bestDegree + 1 + beside.season.numbers())
                            .cost);
        }
        return errors
                + series.prices.segments(Form.plain(Shape.FREE_LINES), new int[0])
                + (bestDegree - 1 + (series.isLog ? 1 : 0)) * series.prices.parameter()
                + beside.season.price(series.prices);
    }
}
