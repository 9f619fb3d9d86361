package io.segfit.bench;

import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Simulation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Curves as the plain arrays that a caller starts from. On one grid, all of {@code xs} is the same array. Unless they are binomial counts, the trials are 0. */
record Points(double[][] xs, double[][] ys, double[][] covariates, int trials) {
    private static final long SEED = 2015;
    private static final Simulation NOISE = Simulation.of(new double[] {0, 6}, new double[][] {{0}}, new double[] {1});

    Points(double[][] xs, double[][] ys) {
        this(xs, ys, new double[0][], 0);
    }

    static Points trapezoids(int curves, int points) {
        return onOneGrid(Simulation.trapezoid(), curves, points);
    }

    static Points noise(int curves, int points) {
        return onOneGrid(NOISE, curves, points);
    }

    static Points onOneGrid(Simulation simulation, int curves, int points) {
        double[] x = simulation.x(points);
        return at(simulation, IntStream.range(0, curves).mapToObj(c -> x).toArray(double[][]::new));
    }

    static Points trapezoidsWithOwnX(int curves, int points) {
        Random random = new Random(SEED);
        return at(
                Simulation.trapezoid(),
                IntStream.range(0, curves)
                        .mapToObj(c -> random.doubles(points, 0, 6).sorted().toArray())
                        .toArray(double[][]::new));
    }

    /** Reads a file with a header and the columns curve, x and y; or x and y alone. */
    static Points read(Path file) {
        Map<String, List<String[]>> curves = new LinkedHashMap<>();
        try (var lines = Files.lines(file)) {
            lines.skip(1)
                    .map(line -> line.split(",", -1))
                    .forEach(cells -> curves.computeIfAbsent(cells.length > 2 ? cells[0] : "", id -> new ArrayList<>())
                            .add(cells));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Points(column(curves, 2), column(curves, 1));
    }

    int count() {
        return ys.length;
    }

    Points first(int curves) {
        int kept = Math.min(curves, count());
        return new Points(Arrays.copyOf(xs, kept), Arrays.copyOf(ys, kept), covariates, trials);
    }

    /** Gives curves on one grid the same normal covariates, each with the coefficient 3. */
    Points withCovariates(int count) {
        double[][] columns = IntStream.range(0, count)
                .mapToObj(z -> NOISE.y(xs[0], SEED + 1, z))
                .toArray(double[][]::new);
        double[] effect = IntStream.range(0, xs[0].length)
                .mapToDouble(
                        i -> 3 * Arrays.stream(columns).mapToDouble(z -> z[i]).sum())
                .toArray();
        return new Points(
                xs,
                Arrays.stream(ys)
                        .map(y -> IntStream.range(0, y.length)
                                .mapToDouble(i -> y[i] + effect[i])
                                .toArray())
                        .toArray(double[][]::new),
                columns,
                trials);
    }

    /** With y changed at each point, given its x. */
    Points map(DoubleBinaryOperator change) {
        return new Points(
                xs,
                IntStream.range(0, count())
                        .mapToObj(c -> IntStream.range(0, ys[c].length)
                                .mapToDouble(i -> change.applyAsDouble(xs[c][i], ys[c][i]))
                                .toArray())
                        .toArray(double[][]::new));
    }

    /** Counts of successes in so many trials, with this logit. */
    static Points binomial(int curves, int points, int trials, DoubleUnaryOperator logit) {
        Random random = new Random(SEED);
        Points counts = noise(curves, points).map((x, y) -> {
            double chance = 1 / (1 + Math.exp(-logit.applyAsDouble(x)));
            return (double)
                    random.doubles(trials).filter(uniform -> uniform < chance).count();
        });
        return new Points(counts.xs, counts.ys, counts.covariates, trials);
    }

    /** Counts of events with this log rate: how many exponential waits fit into it. */
    static Points poisson(int curves, int points, DoubleUnaryOperator logRate) {
        Random random = new Random(SEED);
        return noise(curves, points).map((x, y) -> {
            int count = -1;
            for (double left = Math.exp(logRate.applyAsDouble(x)); left > 0; left -= random.nextExponential()) {
                count++;
            }
            return count;
        });
    }

    Curve curve(int c) {
        Curve curve = Curve.of(xs[c], ys[c]);
        if (trials > 0) {
            curve = curve.withWeights(Arrays.stream(xs[c]).map(x -> trials).toArray());
        }
        for (int z = 0; z < covariates.length; z++) {
            curve = curve.withCovariate("z" + z, covariates[z]);
        }
        return curve;
    }

    CurveBatch batch() {
        if (xs[0] == xs[count() - 1] && covariates.length == 0 && trials == 0) {
            return CurveBatch.sharedX(xs[0], ys);
        }
        return CurveBatch.of(IntStream.range(0, count()).mapToObj(this::curve).toList());
    }

    void write(Path file) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("curve,x,y");
            for (int z = 0; z < covariates.length; z++) {
                out.write(",z" + z);
            }
            for (int c = 0; c < count(); c++) {
                for (int i = 0; i < xs[c].length; i++) {
                    out.write("\n" + c + "," + xs[c][i] + "," + ys[c][i]);
                    for (double[] covariate : covariates) {
                        out.write("," + covariate[i]);
                    }
                }
            }
            out.write("\n");
        }
    }

    private static Points at(Simulation simulation, double[][] xs) {
        return new Points(
                xs,
                IntStream.range(0, xs.length)
                        .mapToObj(c -> simulation.y(xs[c], SEED, c))
                        .toArray(double[][]::new));
    }

    private static double[][] column(Map<String, List<String[]>> curves, int fromTheEnd) {
        return curves.values().stream()
                .map(rows -> rows.stream()
                        .mapToDouble(cells -> Double.parseDouble(cells[cells.length - fromTheEnd]))
                        .toArray())
                .toArray(double[][]::new);
    }
}
