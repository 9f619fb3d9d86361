package io.segfit.bench;

import java.io.IOException;
import org.openjdk.jmh.runner.RunnerException;

/** More change points, and covariates, against the peers. */
final class ModelsReport {
    private ModelsReport() {}

    static void print(int rounds) throws IOException, InterruptedException, RunnerException {
        double gunpoint = Workload.GUNPOINT.isAvailable()
                ? Peers.seconds(
                        Peers.run("segmented", 4, Workload.GUNPOINT.points().first(40)))
                : Double.NaN;
        double fiveLines = Peers.strucchange(Workload.FIVE_LINES.points().first(1), Workload.FIVE_LINES.model());
        double covariates = Peers.seconds(
                Peers.run("segmented", 2, Workload.COVARIATES.points().first(40)));
        double fourBends = Peers.seconds(Peers.run("segmented", 4, Workload.FOUR_BENDS.points()));
        Timings t =
                new Timings(rounds, Workload.GUNPOINT, Workload.FOUR_BENDS, Workload.FIVE_LINES, Workload.COVARIATES);
        Markdown.comparisons("Other models: time for one curve");
        Markdown.faster(
                "`CLCLC` on gunpoint.csv, against `segmented` with four change points",
                t.of(Workload.GUNPOINT),
                gunpoint);
        Markdown.faster("four bends in 5,000 points, against `segmented`", t.of(Workload.FOUR_BENDS), fourBends);
        Markdown.faster(
                "five free lines through 2,000 points, against `strucchange`", t.of(Workload.FIVE_LINES), fiveLines);
        Markdown.faster(
                "`LLL` with two covariates, 240 points, against `segmented`", t.of(Workload.COVARIATES), covariates);
    }
}
