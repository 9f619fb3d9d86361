package io.segfit.bench;

import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.DifferenceDetector;
import io.segfit.Fitter;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Reruns the DCD columns of Tables 1 and 2 of Park, Park and Lee (2019). */
final class ParkStudy {
    private static final int RUNS = 2000;
    private static final int FIRST_BREAK = 25;
    private static final int SECOND_BREAK = 60;
    /** As a later line's intercept: whatever makes it meet the line before. */
    private static final double JOINED = Double.NaN;

    /** An intercept and a slope for each line, on x from 0 to the width. */
    private record Design(int points, double width, double variance, double covariateEffect, double... lines) {
        Curve draw(Random random) {
            double[] x = random.doubles(points, 0, width).sorted().toArray();
            double[] z = random.doubles(points).toArray();
            double[] y = new double[points];
            double intercept = lines[0];
            int line = 0;
            for (int i = 0; i < points; i++) {
                if ((i == FIRST_BREAK || i == SECOND_BREAK) && line + 2 < lines.length) {
                    line += 2;
                    double meeting = intercept + (lines[line - 1] - lines[line + 1]) * x[i - 1];
                    intercept = Double.isNaN(lines[line]) ? meeting : lines[line];
                }
                y[i] = intercept
                        + lines[line + 1] * x[i]
                        + covariateEffect * z[i]
                        + Math.sqrt(variance) * random.nextGaussian();
            }
            return covariateEffect == 0 ? Curve.of(x, y) : Curve.of(x, y).withCovariate("z", z);
        }
    }

    private ParkStudy() {}

    static void print() {
        Markdown.table(
                "Park's Tables 1 and 2: ours of " + RUNS + " runs (theirs of 100)",
                "model",
                "wrong about a change",
                "mean first break",
                "SD");
        try (Fitter fitter = Fitter.create()) {
            int[] alarms = firstBreaks(fitter, new Design(50, 10, 1.5, 0, 5, -4));
            Markdown.row("1, no change", Figures.beside((double) alarms.length / RUNS, 0.02), "-", "-");
            row(fitter, "2, hinge", new Design(50, 10, 1, 0, 2, 0, JOINED, 5), 24.78, 1.84);
            row(fitter, "2, segmented", new Design(50, 10, 1, 0, 5, -4, JOINED, 2), 24.24, 2.73);
            row(fitter, "2, step", new Design(50, 10, 1, 0, 12, 0, 3, 0), 24.87, 3.37);
            row(fitter, "2, stegmented", new Design(50, 10, 1, 0, 10, -4, 2, 2), 24.44, 2.79);
            row(fitter, "3, two changes", new Design(100, 20, 1, 0, 5, -2, JOINED, 1, JOINED, -2), 24.80, 3.29);
            for (double deviation : new double[] {1, 0.1}) {
                String noise = ", noise of " + Markdown.figure(deviation);
                double variance = deviation * deviation;
                row(fitter, "4, connected" + noise, new Design(50, 1, variance, 2, 5, -3, JOINED, 2), 24.91, 1.49);
                row(fitter, "4, disconnected" + noise, new Design(50, 1, variance, 2, 5, -3, 0, 2), 25.75, 1.74);
            }
        }
    }

    private static void row(Fitter fitter, String name, Design design, double theirMean, double theirDeviation) {
        int[] breaks = firstBreaks(fitter, design);
        double mean = Arrays.stream(breaks).average().orElseThrow();
        double squares = Arrays.stream(breaks)
                .mapToDouble(at -> (at - mean) * (at - mean))
                .sum();
        Markdown.row(
                name,
                Figures.beside(1 - (double) breaks.length / RUNS, 0),
                Figures.beside(mean, theirMean),
                Figures.beside(Math.sqrt(squares / (breaks.length - 1)), theirDeviation));
    }

    /** Of the runs that found a change. */
    private static int[] firstBreaks(Fitter fitter, Design design) {
        Random random = new Random(1);
        List<Curve> curves =
                Stream.generate(() -> design.draw(random)).limit(RUNS).toList();
        return DifferenceDetector.create().detectAll(fitter, CurveBatch.of(curves)).stream()
                .flatMapToInt(found -> Arrays.stream(found.fit().breaks()).limit(1))
                .toArray();
    }
}
