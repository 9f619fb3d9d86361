package io.segfit;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleValueChecker;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Joined constants and lines as a function of knots and variances, for Nelder and Mead's simplex. The x are sorted and distinct. */
record BlackBoxOptimiser(Model model, Data data) {
    /** Of the fit's own knots and variances. */
    double logLikelihood(Fit fit) {
        return logLikelihood(
                fit.breaks(),
                fit.changePoints(),
                fit.pieces().stream().mapToDouble(Piece::variance).toArray());
    }

    double bestOfGuesses(int guesses, Random random) {
        int knots = model.segments().length() - 1;
        double best = Double.NEGATIVE_INFINITY;
        for (int guess = 0; guess < guesses; guess++) {
            int[] breaks = randomBreaks(random);
            var polished = new SimplexOptimizer(new SimpleValueChecker(1e-9, 1e-9, 100))
                    .optimize(
                            MaxEval.unlimited(),
                            new ObjectiveFunction(point -> at(breaks, point)),
                            GoalType.MAXIMIZE,
                            new InitialGuess(
                                    random.doubles(2L * knots + 1, -6, 4).toArray()),
                            new NelderMeadSimplex(2 * knots + 1));
            best = Math.max(best, polished.getValue());
        }
        return best;
    }

    double bestOnGridOfVariances(int[] breaks) {
        double[] knots =
                IntStream.of(breaks).mapToDouble(at -> data.x()[at - 1]).toArray();
        double best = Double.NEGATIVE_INFINITY;
        for (double a = -10; a <= 10; a += 0.5) {
            for (double b = -10; b <= (model.variance() == Variance.SEPARATE ? 10 : -10); b += 0.5) {
                double[] variances = {Math.exp(a), 1, Math.exp(model.variance() == Variance.SEPARATE ? b : a)};
                best = Math.max(best, logLikelihood(breaks, knots, variances));
            }
        }
        return best;
    }

    private int[] randomBreaks(Random random) {
        int count = model.segments().length();
        while (true) {
            int[] ends = IntStream.concat(
                            random.ints(count - 1, 1, data.x().length).sorted(), IntStream.of(data.x().length))
                    .toArray();
            if (IntStream.range(0, count)
                    .allMatch(s ->
                            ends[s] - (s == 0 ? 0 : ends[s - 1]) >= degree(s) + (s == 0 || s == count - 1 ? 2 : 3))) {
                return Arrays.copyOf(ends, count - 1);
            }
        }
    }

    /** The point holds an angle for each knot, which moves it to and fro in its gap, and then log variances. */
    private double at(int[] breaks, double[] point) {
        double[] x = data.x();
        double[] knots = new double[breaks.length];
        Arrays.setAll(
                knots,
                c -> x[breaks[c] - 1]
                        + (model.knots() == Knots.DATA
                                ? 0
                                : (x[breaks[c]] - x[breaks[c] - 1]) * Math.pow(Math.sin(point[c]), 2)));
        double[] variances = new double[breaks.length + 1];
        Arrays.setAll(variances, s -> Math.exp(10 * Math.tanh(point[breaks.length + group(s)] / 10)));
        return logLikelihood(breaks, knots, variances);
    }

    /** With the variances as weights, and then estimated from the residuals. */
    private double logLikelihood(int[] breaks, double[] knots, double[] variances) {
        int n = data.x().length;
        int[] lines =
                IntStream.range(0, variances.length).filter(s -> degree(s) == 1).toArray();
        int[] segment = IntStream.range(0, n)
                .map(i -> (int) IntStream.of(breaks).filter(at -> at <= i).count())
                .toArray();
        RealMatrix design = new Array2DRowRealMatrix(n, lines.length + 1);
        RealVector y = new ArrayRealVector(n);
        for (int i = 0; i < n; i++) {
            double root = 1 / Math.sqrt(variances[segment[i]]);
            y.setEntry(i, root * data.y()[i]);
            design.setEntry(i, lines.length, root);
            for (int c = 0; c < lines.length; c++) {
                double clamped = Math.max(data.x()[i], lines[c] == 0 ? Double.NEGATIVE_INFINITY : knots[lines[c] - 1]);
                design.setEntry(
                        i,
                        c,
                        root
                                * Math.min(
                                        clamped,
                                        lines[c] == knots.length ? Double.POSITIVE_INFINITY : knots[lines[c]]));
            }
        }
        RealVector residuals = y.subtract(
                design.operate(new QRDecomposition(design).getSolver().solve(y)));
        double[] squares = new double[variances.length];
        int[] counts = new int[variances.length];
        for (int i = 0; i < n; i++) {
            squares[group(segment[i])] += Math.pow(residuals.getEntry(i), 2) * variances[segment[i]];
            counts[group(segment[i])]++;
        }
        return IntStream.range(0, counts.length)
                .filter(g -> counts[g] > 0)
                .mapToDouble(g -> -counts[g] / 2.0 * (Math.log(2 * Math.PI * squares[g] / counts[g]) + 1))
                .sum();
    }

    private int degree(int segment) {
        return "CL".indexOf(model.segments().charAt(segment));
    }

    private int group(int segment) {
        return model.variance() == Variance.COMMON ? 0 : model.variance() == Variance.ENDS ? segment % 2 : segment;
    }
}
