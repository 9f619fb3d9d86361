package io.segfit.bench;

import io.segfit.CurveBatch;
import io.segfit.Engine;
import io.segfit.Fitter;
import io.segfit.Model;
import io.segfit.Simulation;
import io.segfit.spark.SparkFitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;

/** A Spark application that times the adapter beside the plain batch API, both on two cores. */
public final class SparkThroughput {
    private static final Model LLL = Model.of("LLL");
    private static final int CURVES = 200_000;

    private SparkThroughput() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("bench");
        String arrays = folder.resolve("arrays").toString();
        String points = folder.resolve("points").toString();
        String fits = folder.resolve("fits").toString();
        try (SparkSession spark = SparkSession.builder()
                        .config("spark.sql.codegen.hugeMethodLimit", 8000)
                        .getOrCreate();
                Fitter fitter =
                        Fitter.builder().engine(Engine.NATIVE).threads(2).build()) {
            SparkCurves.of(spark, CURVES, 8).write().parquet(arrays);
            SparkCurves.longForm(spark.read().parquet(arrays)).write().parquet(points);
            CurveBatch batch = Simulation.trapezoid().batch(CURVES, Workload.PAPER_POINTS, SparkCurves.SEED);
            double[] expected = fitter.fitAll(LLL, batch).lengths();
            Map<String, Runnable> work = new LinkedHashMap<>();
            work.put("`Fitter.fitAll`, from arrays in memory", () -> fitter.fitAll(LLL, batch));
            work.put("Spark, array columns, Parquet to Parquet", () -> fit(spark, arrays, fits));
            work.put("Spark, long form, Parquet to Parquet", () -> fit(spark, points, fits));
            work.put(
                    "Spark only reading the array columns",
                    () -> spark.read()
                            .parquet(arrays)
                            .write()
                            .format("noop")
                            .mode("overwrite")
                            .save());
            for (String input : List.of(arrays, points)) {
                fit(spark, input, fits);
                SparkCurves.requireLengths(spark.read().parquet(fits), expected);
            }
            print(work, Integer.parseInt(arguments[0]));
        } finally {
            FileUtils.deleteDirectory(folder.toFile());
        }
    }

    private static void fit(SparkSession spark, String input, String output) {
        SparkFitter.of(LLL)
                .fit(spark.read().parquet(input))
                .write()
                .option("parquet.enable.dictionary", false)
                .mode("overwrite")
                .parquet(output);
    }

    private static void print(Map<String, Runnable> work, int rounds) {
        Map<String, List<Double>> seconds = new LinkedHashMap<>();
        for (int round = 0; round < rounds; round++) {
            work.forEach((name, run) -> {
                long start = System.nanoTime();
                run.run();
                seconds.computeIfAbsent(name, unused -> new ArrayList<>())
                        .add((System.nanoTime() - start) * 1e-9 / CURVES);
            });
        }
        Markdown.table(
                "Spark: 200,000 curves of 240 points on two cores",
                "work",
                "curves a second",
                "a billion curves, in core-hours");
        seconds.forEach((name, each) -> Markdown.row(
                name,
                Markdown.figure(1 / Timings.median(each)),
                Markdown.figure(2 * 1e9 * Timings.median(each) / 3600)));
    }
}
