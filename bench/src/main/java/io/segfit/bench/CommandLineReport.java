package io.segfit.bench;

import static io.segfit.bench.Processes.segfit;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.segfit.bench.Processes.Cost;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command line from start to exit. */
final class CommandLineReport {
    private static final int CURVES = 40_000;
    private static final int COPIES = 10;
    private static final String SMALL_HEAP = "-Xmx256m";

    private CommandLineReport() {}

    static void print(int rounds) throws IOException, InterruptedException {
        Path input = Files.createTempFile("bench", ".csv");
        Path larger = Files.createTempFile("bench", ".csv");
        Path output = Files.createTempFile("bench", ".csv");
        try {
            Processes.output(segfit(
                    "simulate", "--curves", CURVES, "--points", Workload.PAPER_POINTS, "--decimals", 5, "-o", input));
            double segmented = Peers.seconds(Peers.run("segmented", 2, Points.trapezoids(60, Workload.PAPER_POINTS)));
            List<Double> large = new ArrayList<>();
            List<Double> unchecked = new ArrayList<>();
            List<Double> small = new ArrayList<>();
            List<Double> checkout = new ArrayList<>();
            List<Double> java = new ArrayList<>();
            for (int round = 0; round < 3 * rounds; round++) {
                large.add(fit(input, output, CURVES).seconds());
                unchecked.add(Processes.measure(segfit("fit", input, "--no-checks", "-o", output), SMALL_HEAP)
                        .seconds());
                small.add(Processes.measure(segfit("fit", "examples/trapezoids.csv"), "")
                        .seconds());
                checkout.add(Processes.measure(List.of("./segfit", "fit", "examples/trapezoids.csv"), "")
                        .seconds());
                java.add(Processes.measure(List.of("java", "-version"), "").seconds());
            }
            Markdown.comparisons("The command line, start to finish");
            Markdown.faster(
                    "a CSV of 40,000 curves, for each curve, against `segmented`",
                    Timings.median(large) / CURVES,
                    segmented);
            Markdown.within("the whole file, against `--no-checks`", Timings.median(large), Timings.median(unchecked));
            Markdown.within("one small file, against `java -version`", Timings.median(small), Timings.median(java));
            Markdown.within("the same through a checkout's `./segfit`", Timings.median(checkout), Timings.median(java));

            Markdown.table("The same CSV on one thread", "work", "time");
            Markdown.row(
                    "`segfit fit --threads 1`, start to finish",
                    Markdown.time(Processes.measure(segfit("fit", input, "--threads", 1, "-o", output), "")
                            .seconds()));
            Markdown.row(
                    "only reading its numbers with FastCSV and FastDoubleParser",
                    Markdown.time(readWithFastCsv(input)));

            Markdown.table("Memory, with a heap of 256 MB", "file", "curves", "time", "peak resident memory");
            memory(input, output, CURVES);
            repeat(input, larger);
            memory(larger, output, COPIES * CURVES);
        } finally {
            for (Path file : List.of(input, larger, output)) {
                Files.delete(file);
            }
        }
    }

    private static double readWithFastCsv(Path input) throws IOException {
        long start = System.nanoTime();
        try (CsvReader<CsvRecord> rows = CsvReader.builder().ofCsvRecord(input)) {
            double sum = rows.stream()
                    .skip(1)
                    .mapToDouble(row -> JavaDoubleParser.parseDouble(row.getField(1))
                            + JavaDoubleParser.parseDouble(row.getField(2)))
                    .sum();
            return sum > 0 ? (System.nanoTime() - start) * 1e-9 : Double.NaN;
        }
    }

    private static void memory(Path input, Path output, int curves) throws IOException, InterruptedException {
        Cost cost = fit(input, output, curves);
        Markdown.row(
                Markdown.figure(Files.size(input) / 1e6) + " MB",
                Markdown.figure(curves),
                Markdown.time(cost.seconds()),
                cost.megabytes() + " MB");
    }

    private static Cost fit(Path input, Path output, int curves) throws IOException, InterruptedException {
        Cost cost = Processes.measure(segfit("fit", input, "-o", output), SMALL_HEAP);
        try (var lines = Files.lines(output)) {
            if (lines.filter(line -> line.contains(",ok,")).count() != curves) {
                throw new IllegalStateException("not every curve was fitted");
            }
        }
        return cost;
    }

    /** Each copy's curves get another first letter. */
    private static void repeat(Path input, Path larger) throws IOException {
        String rows = Files.readString(input).replace("curve,x,y\n", "");
        try (Writer out = Files.newBufferedWriter(larger)) {
            out.write("curve,x,y\n");
            for (int copy = 0; copy < COPIES; copy++) {
                out.write(rows.replace('c', (char) ('k' + copy)));
            }
        }
    }
}
