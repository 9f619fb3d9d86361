package io.segfit.bench;

import java.util.Locale;
import java.util.Objects;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;

/** What it costs to hand data to segfit: from each form in memory, a call at a time, and a point at a time. */
final class InputReport {
    private InputReport() {}

    static void print() throws RunnerException {
        Markdown.table("A batch as it lies in memory", "form", "time for a curve", "bytes allocated for a curve");
        rows(InputBenchmark.class, "form", InputBenchmark.Form.values());
        Markdown.table("Detecting steps in one curve of 100 points", "where", "time", "bytes allocated");
        rows(DetectCallBenchmark.class, "place", DetectCallBenchmark.Place.values());
        Markdown.table("A point for a monitor", "watching", "time", "bytes allocated");
        rows(MonitorBenchmark.class, "watching", MonitorBenchmark.Watching.values());
    }

    private static void rows(Class<?> benchmark, String parameter, Enum<?>[] values) throws RunnerException {
        for (Enum<?> value : values) {
            RunResult result = Timings.withAllocation(benchmark, parameter, value.name());
            Markdown.row(
                    value.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    Markdown.time(result.getPrimaryResult().getScore()),
                    Markdown.figure(
                            Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                                    .getScore()));
        }
    }
}
