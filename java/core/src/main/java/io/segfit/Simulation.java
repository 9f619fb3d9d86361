package io.segfit;

import io.segfit.internal.inference.Randomness;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Seeded curves with Gaussian noise around known polynomial pieces. Immutable. A curve depends only on the
 * seed and its own number.
 */
public final class Simulation {
    private final double[] knots;
    private final double[][] coefficients;
    private final double[] variances;

    private Simulation(double[] knots, double[][] coefficients, double[] variances) {
        this.knots = knots;
        this.coefficients = coefficients;
        this.variances = variances;
    }

    /**
     * Ganocy and Sun's trapezoid on 0 to 6: it rises to 20 at x = 1 and falls from x = 5, with variance 2 on
     * the flanks and 5 on the plateau.
     */
    public static Simulation trapezoid() {
        return of(new double[] {0, 1, 5, 6}, new double[][] {{0, 20}, {20, 0}, {120, -20}}, new double[] {2, 5, 2});
    }

    /**
     * Any pieces.
     *
     * @param knots the start of x, the change points, and the end of x, which is never reached
     * @param coefficients for each piece, in rising powers of x
     * @param variances for each piece
     */
    public static Simulation of(double[] knots, double[][] coefficients, double[] variances) {
        int pieces = knots.length - 1;
        if (pieces < 1 || coefficients.length != pieces || variances.length != pieces) {
            throw new IllegalArgumentException(Math.max(pieces - 1, 0) + " change points make " + Math.max(pieces, 1)
                    + " pieces, but there are coefficients for " + coefficients.length + " and variances for "
                    + variances.length);
        }
        if (!Double.isFinite(knots[pieces] - knots[0])
                || !IntStream.range(0, pieces).allMatch(s -> knots[s] < knots[s + 1])) {
            throw new IllegalArgumentException(
                    "the start, the change points and the end must rise: " + Arrays.toString(knots));
        }
        if (!Arrays.stream(variances).allMatch(v -> v >= 0 && Double.isFinite(v))) {
            throw new IllegalArgumentException(
                    "variances must be finite and not negative: " + Arrays.toString(variances));
        }
        if (!Arrays.stream(coefficients).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
            throw new IllegalArgumentException("coefficients must be finite: " + Arrays.deepToString(coefficients));
        }
        return new Simulation(
                knots.clone(),
                Arrays.stream(coefficients).map(double[]::clone).toArray(double[][]::new),
                variances.clone());
    }

    /** Returns evenly spaced x from the start up to, but without, the end. */
    public double[] x(int points) {
        if (points < 1 || points > Curve.MAX_POINTS) {
            throw new IllegalArgumentException("points must be from 1 to " + Curve.MAX_POINTS + ", not " + points);
        }
        double[] x = new double[points];
        Arrays.setAll(x, i -> knots[0] + (knots[knots.length - 1] - knots[0]) * i / points);
        return x;
    }

    /** Returns the y of one numbered curve at the given x. */
    public double[] y(double[] x, long seed, long curve) {
        ContinuousSampler noise = Randomness.normal(seed, curve);
        double[] y = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            int piece = 0;
            while (piece < variances.length - 1 && x[i] > knots[piece + 1]) {
                piece++;
            }
            double mean = 0;
            for (int power = coefficients[piece].length - 1; power >= 0; power--) {
                mean = mean * x[i] + coefficients[piece][power];
            }
            y[i] = mean + Math.sqrt(variances[piece]) * noise.sample();
        }
        return y;
    }

    /** Returns the curves numbered from 0, on one grid. */
    public CurveBatch batch(int curves, int points, long seed) {
        double[] x = x(points);
        return CurveBatch.sharedX(
                x, IntStream.range(0, curves).mapToObj(c -> y(x, seed, c)).toArray(double[][]::new));
    }
}
