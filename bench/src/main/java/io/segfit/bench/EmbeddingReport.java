package io.segfit.bench;

import io.segfit.CurveBatch;
import io.segfit.FitBatch;
import io.segfit.FitStream;
import io.segfit.Fitter;
import io.segfit.Model;
import io.segfit.Simulation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** What the library costs its host over a long life: resident memory, and the threads that are left. */
public final class EmbeddingReport {
    private static final Model LLL = Model.of("LLL");
    private static final int CURVES = 10_000;
    private static final int PASSES_IN_A_MILLION = 100;

    private EmbeddingReport() {}

    /** In a JVM whose heap is all resident from the start, so that any growth is native. */
    static void print() throws IOException, InterruptedException {
        System.out.print(Processes.output(List.of(
                Processes.JAVA,
                "-Xms128m",
                "-Xmx128m",
                "-XX:+AlwaysPreTouch",
                "-XX:+UseSerialGC",
                "-Dfile.encoding=UTF-8",
                "-Dstdout.encoding=UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                EmbeddingReport.class.getName())));
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        CurveBatch batch = Simulation.trapezoid().batch(CURVES, Workload.PAPER_POINTS, 1);
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Markdown.table("Resident memory over three million fits", "calls, on two threads", "after 1 million", "2", "3");
        try (Fitter fitter = Fitter.builder().threads(2).build()) {
            FitBatch reused = new FitBatch();
            row("`fitAll` into one result", () -> count(fitter.fitAll(LLL, batch, reused)));
            row("`stream`", () -> streamed(fitter, batch));
            row(
                    "`fit`, on the caller's thread",
                    () -> IntStream.range(0, CURVES)
                            .filter(c -> fitter.fit(LLL, batch.get(c)).isOk())
                            .count());
            // OpenBLAS, which this loads, must leave no thread either.
            var unused = fitter.info().blas();
        }
        row("a new fitter for every 10,000", () -> {
            try (Fitter fitter = Fitter.builder().threads(2).build()) {
                return count(fitter.fitAll(LLL, batch));
            }
        });
        printThreadsLeft(before);
    }

    private static void printThreadsLeft(Set<Thread> before) throws InterruptedException {
        Markdown.table("Threads that are left", "when", "threads");
        Markdown.row("after `close`", startedSince(before));
        System.gc();
        Thread.sleep(35_000);
        Markdown.row("35 s after the next full collection", startedSince(before));
    }

    private static String startedSince(Set<Thread> before) {
        List<String> left = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread))
                .map(Thread::getName)
                .toList();
        return left.isEmpty() ? "none" : String.join(", ", left);
    }

    private static void row(String calls, LongSupplier pass) throws IOException {
        List<Object> cells = new ArrayList<>(List.of(calls));
        for (int millions = 1; millions <= 3; millions++) {
            for (int p = 0; p < PASSES_IN_A_MILLION; p++) {
                if (pass.getAsLong() != CURVES) {
                    throw new IllegalStateException("not every curve was fitted");
                }
            }
            cells.add(Processes.megabytes(ProcessHandle.current().pid(), "VmRSS") + " MB");
        }
        Markdown.row(cells.toArray());
    }

    private static long count(FitBatch fits) {
        return IntStream.range(0, fits.size()).filter(fits::isExact).count();
    }

    private static long streamed(Fitter fitter, CurveBatch batch) {
        AtomicLong fitted = new AtomicLong();
        try (FitStream<Integer> stream = fitter.stream(LLL, (key, fit) -> fitted.addAndGet(fit.isOk() ? 1 : 0))) {
            IntStream.range(0, CURVES).forEach(c -> stream.add(c, batch.get(c)));
        }
        return fitted.get();
    }
}
