package io.segfit.bench;

import io.segfit.AutoDetector;
import io.segfit.BicDetector;
import io.segfit.Curve;
import io.segfit.Detector;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Join;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The search for any number of changes, beside changepoint and ruptures where they are installed. */
final class ManyChangesReport {
    private static final int MILLION = 1_000_000;
    private static final double PENALTY = 1.5;
    private static final int FEWEST_POINTS = 5;
    private static final List<String> CHANGEPOINT = List.of("Rscript", "bench/penalised.R");
    private static final List<String> RUPTURES = List.of("python3", "bench/penalised.py");

    private static final Shape STEPS = new Shape("steps", "C", Join.FREE, i -> 3.0 * (i / 1000 % 2));
    private static final Shape JUMPS = new Shape("free lines", "L", Join.FREE, i -> 0.1 * (i % 100));
    private static final Shape BENDS =
            new Shape("joined lines", "L", Join.CONTINUOUS, i -> 0.2 * Math.abs((i + 100) % 200 - 100));

    private record Shape(String name, String letter, Join join, IntToDoubleFunction mean) {
        BicDetector detector() {
            return BicDetector.of(letter)
                    .withJoin(join)
                    .withPenalty(PENALTY)
                    .withMinPoints(FEWEST_POINTS)
                    .withAnyNumberOfChanges();
        }
    }

    private final Fitter fitter;
    private final int rounds;

    private ManyChangesReport(Fitter fitter, int rounds) {
        this.fitter = fitter;
        this.rounds = rounds;
    }

    static void print(int rounds) throws IOException, InterruptedException {
        Markdown.comparisons("Any number of changes");
        try (Fitter fitter = Fitter.builder().threads(1).build()) {
            new ManyChangesReport(fitter, rounds).printRows();
        }
    }

    private void printRows() throws IOException, InterruptedException {
        Curve steps = draw(MILLION, STEPS.mean());
        double ours = seconds(STEPS.detector(), steps);
        compare("999 steps in a million points", STEPS, steps, ours, CHANGEPOINT);
        compare("the same", STEPS, steps, ours, RUPTURES);
        Markdown.within(
                "a million points with no step, against 999 steps",
                seconds(STEPS.detector(), draw(MILLION, i -> 0)),
                ours);
        Markdown.within("`auto` on the 999 steps, against `bic`", seconds(AutoDetector.create(), steps), ours);
        Curve jumps = draw(2000, JUMPS.mean());
        compare("20 free lines in 2,000 points", JUMPS, jumps, seconds(JUMPS.detector(), jumps), RUPTURES);
        for (Shape shape : List.of(STEPS, JUMPS, BENDS)) {
            int points = shape.join() == Join.FREE ? MILLION : MILLION / 10;
            Markdown.within(
                    shape.name() + " in " + Markdown.figure(points) + " points, against a tenth of them",
                    seconds(shape.detector(), draw(points, shape.mean())),
                    seconds(shape.detector(), draw(points / 10, shape.mean())));
        }
    }

    /** The winner also has the least sum of squares plus its own variance times the penalty, which a peer is given. */
    private void compare(String work, Shape shape, Curve curve, double ours, List<String> peer)
            throws IOException, InterruptedException {
        String version;
        try {
            version = Processes.output(peer).strip();
        } catch (IOException notInstalled) {
            Markdown.faster(work + ", against the peer in " + peer.get(1), ours, Double.NaN);
            return;
        }
        Fit fit = shape.detector().detect(fitter, curve).fit();
        int parameters = shape.letter().equals("C") ? 2 : 3;
        double price = fit.pieces().get(0).variance() * PENALTY * parameters * Math.log(curve.size());
        Path input = Files.createTempFile("bench", ".txt");
        try {
            Files.write(
                    input,
                    IntStream.range(0, curve.size())
                            .mapToObj(i -> String.valueOf(curve.y(i)))
                            .toList());
            List<String> command = new ArrayList<>(peer);
            command.addAll(
                    List.of(shape.letter(), String.valueOf(price), String.valueOf(FEWEST_POINTS), input.toString()));
            String[] answer = Processes.output(command).strip().split(" +", -1);
            int[] breaks =
                    Arrays.stream(answer).skip(1).mapToInt(Integer::parseInt).toArray();
            if (!Arrays.equals(breaks, fit.breaks())) {
                throw new IllegalStateException(version + " and segfit found different breaks");
            }
            Markdown.faster(work + ", against " + version, ours, Double.parseDouble(answer[0]));
        } finally {
            Files.delete(input);
        }
    }

    private double seconds(Detector<?> detector, Curve curve) {
        return DetectReport.seconds(rounds, () -> detector.detect(fitter, curve));
    }

    private static Curve draw(int points, IntToDoubleFunction mean) {
        Random random = new Random(1);
        return Curve.of(
                IntStream.range(0, points).asDoubleStream().toArray(),
                IntStream.range(0, points)
                        .mapToDouble(i -> mean.applyAsDouble(i) + random.nextGaussian())
                        .toArray());
    }
}
