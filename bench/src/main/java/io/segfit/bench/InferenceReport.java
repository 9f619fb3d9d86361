package io.segfit.bench;

import org.openjdk.jmh.runner.RunnerException;

/** What uncertainty costs, in plain fits. */
final class InferenceReport {
    private InferenceReport() {}

    static void print(int rounds) throws RunnerException {
        Timings t = new Timings(rounds, Workload.PAPER, Workload.POSTERIOR, Workload.BOOTSTRAP);
        Markdown.targets("Inference at 240 points, against one maximum-likelihood fit");
        Markdown.within("the exact posterior", t.of(Workload.POSTERIOR), t.of(Workload.PAPER), 40);
        Markdown.within("1,000 bootstrap replicates", t.of(Workload.BOOTSTRAP), t.of(Workload.PAPER), 1500);
    }
}
