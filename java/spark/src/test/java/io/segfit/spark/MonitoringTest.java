package io.segfit.spark;

import static io.segfit.spark.Local.SPARK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.segfit.Monitor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitoringTest {
    @TempDir
    Path folder;

    @Test
    void aQueryThatIsRestartedRaisesTheAlarmsOfAMonitorThatNeverStopped() throws Exception {
        Random random = new Random(1);
        List<List<String>> parts = List.of(new ArrayList<>(List.of("1,,3")), new ArrayList<>());
        List<String> expected = new ArrayList<>();
        for (int sensor = 1; sensor <= 2; sensor++) {
            Monitor monitor = Monitor.ofSteps(10_000);
            for (int t = 0; t < 400; t++) {
                // The second sensor's step begins before the restart, and is noticed after it.
                double y = random.nextGaussian() + (t > 99 * sensor ? 8 : 0);
                parts.get(t <= 200 ? 0 : 1).add(sensor + "," + Instant.ofEpochSecond(t) + "," + y);
                String start = sensor + " " + t + " ";
                monitor.add(t, y).ifPresent(c -> expected.add(start + (long) c.position() + " " + c.size()));
            }
        }
        List<String> raised = Collections.synchronizedList(new ArrayList<>());
        Path input = Files.createDirectory(folder.resolve("input"));
        for (int run = 0; run < parts.size(); run++) {
            Collections.shuffle(parts.get(run), random);
            Files.write(input.resolve(run + ".csv"), parts.get(run));
            runToTheEnd(input, raised);
            assertThat(raised).hasSize(run + 1);
        }
        assertThat(raised).isEqualTo(expected);
    }

    @Test
    void anOlderSparkIsToldWhatIsNeeded() {
        assertThatThrownBy(() -> SparkVersion.requireSupported("3.5.1"))
                .hasMessageContainingAll("Spark 4.0 or later", "3.5.1");
    }

    private void runToTheEnd(Path input, List<String> raised) throws Exception {
        Dataset<Row> points =
                SPARK.readStream().schema("sensor int, x timestamp, y double").csv(input.toString());
        SparkFitter.parse(Map.of("by", "sensor"))
                .monitor(points)
                .selectExpr("sensor", "unix_seconds(alarm)", "unix_seconds(change_point)", "size")
                .writeStream()
                .option("checkpointLocation", folder.resolve("checkpoint").toString())
                .trigger(Trigger.AvailableNow())
                .foreachBatch((VoidFunction2<Dataset<Row>, Long>)
                        (alarms, batch) -> alarms.collectAsList().forEach(row -> raised.add(row.mkString(" "))))
                .start()
                .awaitTermination();
    }
}
