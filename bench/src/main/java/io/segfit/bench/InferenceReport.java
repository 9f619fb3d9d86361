package io.segfit.bench;

import org.openjdk.jmh.runner.RunnerException;

/** What uncertainty costs, in plain fits. */
final class InferenceReport {
    private InferenceReport() {}

    static void print(int rounds) throws RunnerException {
        Timings t = new Timings(
                rounds,
                Workload.PAPER,
                Workload.POSTERIOR,
                Workload.BOOTSTRAP,
                Workload.CHECKS,
                Workload.POINTS_1E4,
                Workload.PROFILE_10K);
        Markdown.comparisons("Checks and uncertainty, against one plain fit of the same curve");
        Markdown.within("a fit with its checks, 240 points", t.of(Workload.CHECKS), t.of(Workload.PAPER));
        Markdown.within("the exact posterior, 240 points", t.of(Workload.POSTERIOR), t.of(Workload.PAPER));
        Markdown.within("1,000 bootstrap replicates, 240 points", t.of(Workload.BOOTSTRAP), t.of(Workload.PAPER));
        Markdown.within("profile intervals, 10,000 points", t.of(Workload.PROFILE_10K), t.of(Workload.POINTS_1E4));
    }
}
