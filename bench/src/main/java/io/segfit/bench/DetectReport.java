package io.segfit.bench;

import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.DifferenceDetector;
import io.segfit.Fitter;
import io.segfit.Panel;
import io.segfit.PartitionDetector;
import io.segfit.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;

/** The time and memory of the detectors and of panels. */
final class DetectReport {
    private static final double SECONDS_IN_A_ROUND = 0.3;
    private static final int WARMING_CALLS = 2000;
    private static final int ITERATIONS = 60;

    private DetectReport() {}

    static void print(int rounds) throws IOException, InterruptedException {
        Markdown.comparisons("Detection and panels");
        try (Fitter one = Fitter.builder().threads(1).build();
                Fitter two = Fitter.builder().threads(2).build()) {
            Curve scenario = LoschiStudy.draw(0, 200, new Random(1));
            PartitionDetector exact = LoschiStudy.detector(0);
            for (int call = 0; call < WARMING_CALLS; call++) {
                exact.detect(one, scenario);
            }
            Markdown.faster(
                    "exact PPM at 200 points, against 11,000 Gibbs sweeps",
                    seconds(rounds, () -> exact.detect(one, scenario)),
                    seconds(rounds, () -> exact.withGibbsSampler(1).detect(one, scenario)));
            for (boolean traced : new boolean[] {false, true}) {
                DifferenceDetector detector = DifferenceDetector.create().withTraces(traced);
                CurveBatch small = Simulation.trapezoid().batch(2, 2000, 1);
                CurveBatch large = Simulation.trapezoid().batch(2, 8000, 1);
                Markdown.within(
                        "DCD" + (traced ? " with traces" : "") + " at 8,000 points, against 2,000",
                        seconds(rounds, () -> detector.detectAll(one, large)) / 2,
                        seconds(rounds, () -> detector.detectAll(one, small)) / 2);
            }
            // The first pass compiles the code and touches the heap.
            iteration(1, two, 100_000);
            double whole = iteration(rounds, two, 100_000);
            Markdown.within(
                    "an EM iteration on 100,000 series of 40, against 25,000", whole, iteration(rounds, two, 25_000));
            Markdown.faster("the same on two threads, against one", whole, iteration(rounds, one, 100_000));
        }
        printMemory();
    }

    private static void printMemory() throws IOException, InterruptedException {
        Path input = Files.createTempFile("bench", ".csv");
        try {
            Curve curve = LoschiStudy.draw(0, 5000, new Random(1));
            Files.write(
                    input,
                    IntStream.rangeClosed(0, curve.size())
                            .mapToObj(t -> t == 0 ? "t,x,y" : t + "," + curve.x(t - 1) + "," + curve.y(t - 1))
                            .toList());
            Processes.Cost cost = Processes.measure(Processes.segfit("detect", input, "--method=ppm", "--order=t"), "");
            Markdown.row(
                    "`detect --method ppm` on 5,000 points, start to exit",
                    Markdown.time(cost.seconds()) + ", " + cost.megabytes() + " MB",
                    "-",
                    "-");
        } finally {
            Files.delete(input);
        }
    }

    /** The difference of two runs leaves out what is done once. */
    private static double iteration(int rounds, Fitter fitter, int series) {
        CurveBatch counts = new JosephStudy.Design(40, 'U', 15, 24, 3, 5).draw(series, 1, new double[40]);
        Panel panel = Panel.of(Panel.Family.POISSON).withTolerance(1e-300);
        // It may reach a fixed point sooner.
        int done = panel.withMaxIterations(1 + ITERATIONS).fit(fitter, counts).iterations();
        double many =
                seconds(rounds, () -> panel.withMaxIterations(1 + ITERATIONS).fit(fitter, counts));
        return (many - seconds(rounds, () -> panel.withMaxIterations(1).fit(fitter, counts))) / (done - 1);
    }

    /** The least time of a call, so that warming up does not count. */
    static double seconds(int rounds, Runnable work) {
        double least = Double.POSITIVE_INFINITY;
        double spent = 0;
        for (int calls = 0; calls < rounds || spent < rounds * SECONDS_IN_A_ROUND; calls++) {
            long start = System.nanoTime();
            work.run();
            double taken = (System.nanoTime() - start) * 1e-9;
            least = Math.min(least, taken);
            spent += taken;
        }
        return least;
    }
}
