package io.segfit.bench;

import io.segfit.CurveBatch;
import io.segfit.Fitter;
import io.segfit.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Reruns the Mean column of Tables 1 and 2 of Joseph and Wolfson (1993). */
final class JosephStudy {
    private static final int FEWEST_RUNS = 300;
    /** The errors of few series vary most, so those get more runs. */
    private static final int SERIES_IN_A_CELL = 30_000;

    private static final int[] SERIES = {10, 30, 100, 500};
    private static final String SHAPES = "UTS";
    /** Positions; the law's shape and its two ends; the two rates; then their mean for each number of series. */
    private static final String TABLE = """
            40 0 15 24 3 5 0.3298 0.2149 0.1421 0.0751
            40 0 1 40 3 5 0.2492 0.1531 0.0955 0.0497
            40 1 15 25 3 5 0.3392 0.2352 0.1503 0.0755
            40 1 3 7 3 5 0.3670 0.2456 0.1509 0.0667
            40 2 4 38 3 5 0.3193 0.1733 0.0883 0.0397
            40 0 15 24 2 6 0.1730 0.1072 0.0574 0.0230
            40 0 1 40 2 6 0.1351 0.0773 0.0420 0.0185
            40 1 15 25 2 6 0.1938 0.1153 0.0609 0.0268
            40 1 3 7 2 6 0.1901 0.1004 0.0586 0.0241
            40 2 4 38 2 6 0.0938 0.0506 0.0252 0.0090
            8 0 1 8 3 5 0.3785 0.2429 0.1515 0.0782
            8 1 3 7 3 5 0.3700 0.2557 0.1489 0.0642
            8 2 2 6 3 5 0.3739 0.2265 0.1268 0.0585
            8 0 1 8 2 6 0.1793 0.1125 0.0603 0.0265
            8 1 3 7 2 6 0.1922 0.1076 0.0559 0.0255
            8 2 2 6 2 6 0.1189 0.0600 0.0293 0.0125
            """;

    /** The shape is U for uniform, T for a tent that is zero at both ends, or S for a spike at each end. */
    record Design(int positions, char shape, int low, int high, double before, double after) {
        /** Adds the share of the series that change at each position to {@code realised}. */
        CurveBatch draw(int series, long seed, double[] realised) {
            UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
            var early = PoissonSampler.of(random, before);
            var late = PoissonSampler.of(random, after);
            double[][] counts = new double[series][positions];
            for (double[] row : counts) {
                int change = change(random);
                realised[change - 1] += 1.0 / series;
                for (int t = 0; t < positions; t++) {
                    row[t] = (t < change ? early : late).sample();
                }
            }
            return CurveBatch.sharedX(
                    IntStream.rangeClosed(1, positions).asDoubleStream().toArray(), counts);
        }

        private int change(UniformRandomProvider random) {
            int half = (high - low) / 2;
            return switch (shape) {
                case 'U' -> random.nextInt(low, high + 1);
                case 'T' -> low + 1 + random.nextInt(half) + random.nextInt(half);
                default -> random.nextBoolean() ? low : high;
            };
        }
    }

    private JosephStudy() {}

    static void print() {
        Markdown.table(
                "Joseph's Tables 1 and 2: the mean largest error of the law, ours (theirs)",
                "positions, distribution, rates",
                "10 series",
                "30",
                "100",
                "500");
        double worst = 0;
        try (Fitter fitter = Fitter.create()) {
            for (double[] row : Figures.parse(TABLE)) {
                Design design = new Design(
                        (int) row[0], SHAPES.charAt((int) row[1]), (int) row[2], (int) row[3], row[4], row[5]);
                List<Object> cells = new ArrayList<>();
                cells.add(design.positions() + ", " + design.shape() + "(" + design.low() + ", " + design.high() + "), "
                        + (int) design.before() + " to " + (int) design.after());
                for (int s = 0; s < SERIES.length; s++) {
                    double ours = meanLargestError(fitter, design, SERIES[s]);
                    double gap = Math.abs(ours / row[6 + s] - 1);
                    worst = Math.max(worst, gap);
                    cells.add(Figures.beside(ours, row[6 + s]));
                }
                Markdown.row(cells.toArray());
            }
        }
        System.out.println("\nThe largest gap is " + Markdown.figure(100 * worst) + "%.");
    }

    private static double meanLargestError(Fitter fitter, Design design, int series) {
        Panel panel = Panel.of(Panel.Family.POISSON).withNoChange(true);
        int runs = Math.max(FEWEST_RUNS, SERIES_IN_A_CELL / series);
        return IntStream.range(0, runs)
                .parallel()
                .mapToDouble(run -> {
                    double[] realised = new double[design.positions()];
                    double[] estimate = panel.fit(
                                    fitter, design.draw(series, (long) series * SERIES_IN_A_CELL + run, realised))
                            .distribution();
                    return IntStream.range(0, realised.length)
                            .mapToDouble(t -> Math.abs(estimate[t] - realised[t]))
                            .max()
                            .orElseThrow();
                })
                .average()
                .orElseThrow();
    }
}
