package io.segfit.bench;

import io.segfit.Fitter;
import io.segfit.Model;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times single calls, each on a curve that has not been seen lately. */
@State(Scope.Benchmark)
public class LatencyBenchmark {
    private final Points points = Workload.PAPER.points();
    private final Model model = Workload.PAPER.model();
    private final Fitter fitter = Workload.PAPER.fitter();
    private int next;

    @Benchmark
    public double call() {
        next = (next + 1) % points.count();
        return fitter.fit(model, points.curve(next)).length();
    }

    @TearDown
    public void close() {
        fitter.close();
    }
}
