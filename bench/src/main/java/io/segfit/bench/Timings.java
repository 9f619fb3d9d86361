package io.segfit.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Runs JMH. The workloads take turns, so that a slow spell of the machine falls on all of them alike. */
final class Timings {
    private final Map<Workload, List<Double>> secondsForACurve = new EnumMap<>(Workload.class);

    /** Leaves out the workloads whose real data is not at hand. */
    Timings(int rounds, Workload... workloads) throws RunnerException {
        for (int round = 1; round <= rounds; round++) {
            for (Workload workload : workloads) {
                if (workload.isAvailable()) {
                    System.err.println("round " + round + " of " + rounds + ": " + workload);
                    time(workload);
                }
            }
        }
    }

    /** In seconds for a single call. */
    static Statistics latency() throws RunnerException {
        return new Runner(options(LatencyBenchmark.class)
                        .mode(Mode.SampleTime)
                        .warmupIterations(4)
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getStatistics();
    }

    /** A benchmark at one value of its parameter, with the bytes that it allocates on all threads. */
    static RunResult withAllocation(Class<?> benchmark, String parameter, String value) throws RunnerException {
        return new Runner(options(benchmark)
                        .mode(Mode.AverageTime)
                        .warmupIterations(4)
                        .param(parameter, value)
                        .addProfiler(GCProfiler.class)
                        .build())
                .runSingle();
    }

    static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return sorted.isEmpty()
                ? Double.NaN
                : (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** The median time for one curve, in seconds; NaN if it was left out. */
    double of(Workload workload) {
        return median(secondsForACurve.getOrDefault(workload, List.of()));
    }

    private void time(Workload workload) throws RunnerException {
        RunResult result = new Runner(options(FitBenchmark.class)
                        .mode(Mode.AverageTime)
                        .param("workload", workload.name())
                        .build())
                .runSingle();
        result.getAggregatedResult()
                .getIterationResults()
                .forEach(iteration -> secondsForACurve
                        .computeIfAbsent(workload, unused -> new ArrayList<>())
                        .add(Objects.requireNonNull(
                                        iteration.getSecondaryResults().get("curves"))
                                .getScore()));
    }

    private static ChainedOptionsBuilder options(Class<?> benchmark) {
        return new OptionsBuilder()
                .include(benchmark.getName())
                .timeUnit(TimeUnit.SECONDS)
                .forks(1)
                .warmupIterations(1)
                .warmupTime(TimeValue.milliseconds(600))
                .measurementIterations(3)
                .measurementTime(TimeValue.milliseconds(250))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
    }
}
