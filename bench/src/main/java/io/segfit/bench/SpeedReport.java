package io.segfit.bench;

import static io.segfit.bench.Markdown.faster;
import static io.segfit.bench.Markdown.figure;
import static io.segfit.bench.Markdown.row;
import static io.segfit.bench.Markdown.time;
import static io.segfit.bench.Markdown.within;

import java.io.IOException;
import java.util.EnumSet;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.util.Statistics;

/** The library on three segments, against the peers and against itself. */
final class SpeedReport {
    private SpeedReport() {}

    static void print(int rounds) throws IOException, InterruptedException, RunnerException {
        Points paper = Points.trapezoids(60, Workload.PAPER_POINTS);
        double segmented = Peers.seconds(Peers.run("segmented", 2, paper));
        double strucchange = Peers.strucchange(paper.first(10), Workload.FREE_COMMON.model());
        Timings t = new Timings(
                rounds, EnumSet.range(Workload.PAPER, Workload.SQUID).toArray(Workload[]::new));
        double ours = t.of(Workload.PAPER);

        Markdown.comparisons("Three segments: time for one curve");
        faster("240 points, against `segmented`", ours, segmented);
        within("240 points, against one straight line in a Java loop", ours, t.of(Workload.STRAIGHT_LINE));
        faster("240 points, against the reference engine", ours, t.of(Workload.REFERENCE));
        within("`LQL`, against `LLL`", t.of(Workload.LQL), ours);
        within("each curve with its own random x, against one grid", t.of(Workload.OWN_X), ours);
        faster("free joins, common variance, against `strucchange`", t.of(Workload.FREE_COMMON), strucchange);
        within("100,000 points, against 10,000", t.of(Workload.POINTS_1E5), t.of(Workload.POINTS_1E4));
        within("1,000,000 points, against 100,000", t.of(Workload.POINTS_1E6), t.of(Workload.POINTS_1E5));
        within("10,000,000 points, against 1,000,000", t.of(Workload.POINTS_1E7), t.of(Workload.POINTS_1E6));
        within(
                "pure noise, 10,000 points, against the unpruned scan",
                t.of(Workload.NOISE_10K),
                t.of(Workload.NOISE_10K_UNPRUNED));
        faster("a batch on two threads, against one", t.of(Workload.TWO_THREADS), ours);
        faster(
                "pure noise, 20,000 points, on two threads, against one",
                t.of(Workload.NOISE_20K_TWO_THREADS),
                t.of(Workload.NOISE_20K));

        Markdown.table("Other measurements", "work", "time for one curve", "against the first row");
        other("240 points, best instruction set", ours, ours);
        other("the same, AVX2", t.of(Workload.AVX2), ours);
        other("the same, baseline", t.of(Workload.BASELINE), ours);
        other("the same, CHIRLS at every pair through jblas", t.of(Workload.JBLAS), ours);
        Statistics latency = Timings.latency();
        other("the same, a single call: median", latency.getPercentile(50), ours);
        other("the same, a single call: 99th percentile", latency.getPercentile(99), ours);
        other("60 points", t.of(Workload.POINTS_60), ours);
        other("1,000 points", t.of(Workload.POINTS_1000), ours);
        other("one bend in 30 points", t.of(Workload.ONE_BEND_30), ours);
        other("one bend in 240 points", t.of(Workload.ONE_BEND_240), ours);
        other("240 points with a noise of 12, where the plateau is 20 high", t.of(Workload.FAINT), ours);
        other("240 points with `--knots anywhere`", t.of(Workload.ANYWHERE), ours);
        other("a smooth arch of 30,000 points", t.of(Workload.SMOOTH), ours);
        other("gait.csv: 1,643 footsteps of about 73 points", t.of(Workload.GAIT), ours);
        other("woodboard.csv: 50 profiles of 500 points", t.of(Workload.WOODBOARD), ours);
        other("squid_oxygen.csv: one smooth curve of 34,120 points", t.of(Workload.SQUID), ours);
    }

    private static void other(String work, double seconds, double first) {
        row(work, time(seconds), figure(seconds / first) + " x");
    }
}
