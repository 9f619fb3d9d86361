package io.segfit.bench;

import io.segfit.ChangeFilter;
import io.segfit.Monitor;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Times one point of normal noise, with its share of the false alarms. With {@code -prof gc} it counts the bytes too. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class MonitorBenchmark {
    private static final int EVERY = 10_000;
    private static final int POINTS = 1 << 18;

    /** {@code FILTERED} is always following a change that is too small to report. */
    public enum Watching {
        STEPS,
        DRIFT,
        FILTERED
    }

    @Param
    public Watching watching = Watching.STEPS;

    private final double[] noise = DoubleStream.generate(new SplittableRandom(1)::nextGaussian)
            .limit(POINTS)
            .toArray();
    private Monitor monitor = Monitor.ofSteps(EVERY);
    private double step;
    private long x;

    @Setup
    public void choose() {
        step = watching == Watching.FILTERED ? 1 : 0;
        monitor = switch (watching) {
            case DRIFT -> Monitor.ofDrift(EVERY);
            case FILTERED -> monitor.withFilter(ChangeFilter.all().withMinSize(10));
            case STEPS -> monitor;
        };
    }

    @Benchmark
    public boolean point() {
        x++;
        double level = step * (double) ((x / POINTS) & 1);
        return monitor.add((double) x, level + noise[(int) x & (POINTS - 1)]).isPresent();
    }
}
