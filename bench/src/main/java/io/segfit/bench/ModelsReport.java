package io.segfit.bench;

import io.segfit.FitBatch;
import io.segfit.Fitter;
import io.segfit.Model;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** More change points, covariates, counts and constraints, against the peers. */
final class ModelsReport {
    /** A difference in log-likelihood. */
    private static final double NOTICEABLE = 1e-4;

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
                "five free lines through 500 points, against `strucchange`", t.of(Workload.FIVE_LINES), fiveLines);
        Markdown.faster(
                "`LLL` with two covariates, 240 points, against `segmented`", t.of(Workload.COVARIATES), covariates);
        printCounts(rounds);
        printAgainstPlainFits(rounds);
    }

    private static void printCounts(int rounds) throws IOException, InterruptedException, RunnerException {
        Workload[] workloads = {
            Workload.BINOMIAL_ONE_BEND,
            Workload.BINOMIAL_TWO_BENDS,
            Workload.POISSON_ONE_BEND,
            Workload.POISSON_TWO_BENDS
        };
        Timings t = new Timings(rounds, workloads);
        Markdown.table(
                "Counts in 240 points, against `segmented` on a `glm`",
                "family",
                "change points",
                "segfit",
                "`segmented`",
                "ratio",
                "curves where its likelihood is lower",
                "higher");
        for (Workload workload : workloads) {
            Model model = workload.model();
            Points points = workload.points();
            String family = model.family().name().toLowerCase(Locale.ROOT);
            int changes = model.segments().length() - 1;
            List<Peers.Result> theirs = Peers.run("segmented-" + family + "-" + points.trials(), changes, points);
            double[] leads;
            try (Fitter fitter = workload.fitter()) {
                FitBatch ours = fitter.fitAll(model, points.batch());
                leads = IntStream.range(0, points.count())
                        .mapToDouble(c -> ours.logLikelihood(c) + theirs.get(c).rss() / 2)
                        .toArray();
            }
            Markdown.row(
                    family,
                    changes,
                    Markdown.time(t.of(workload)),
                    Markdown.time(Peers.seconds(theirs)),
                    Markdown.figure(Peers.seconds(theirs) / t.of(workload)) + " x as fast",
                    Arrays.stream(leads).filter(lead -> !(lead <= NOTICEABLE)).count() + " of " + leads.length,
                    Arrays.stream(leads).filter(lead -> lead < -NOTICEABLE).count());
        }
    }

    private static void printAgainstPlainFits(int rounds) throws RunnerException {
        record Row(String work, Workload optional, Workload plain) {}
        List<Row> rows = List.of(
                new Row("`--log y`", Workload.LOG, Workload.PAPER),
                new Row("`--within`", Workload.WITHIN, Workload.PAPER),
                new Row("`--at`", Workload.AT, Workload.PAPER),
                new Row("`--through`", Workload.THROUGH, Workload.PAPER),
                new Row("`--slopes 20,any,-20`", Workload.FIXED_SLOPES, Workload.PAPER),
                new Row("`--slopes up,any,down`", Workload.SIGNED_SLOPES, Workload.PAPER),
                new Row("`--autocorrelation 0.3`", Workload.AUTOCORRELATION, Workload.PAPER),
                new Row("`--autocorrelation auto`", Workload.AUTOCORRELATION_AUTO, Workload.PAPER),
                new Row("`--family student`", Workload.STUDENT, Workload.PAPER),
                new Row("`--join smooth`, `QC` on a quadratic plateau", Workload.SMOOTH_PLATEAU, Workload.PLATEAU),
                new Row("`--join smooth`, `LQL` on a bent cable", Workload.SMOOTH_CABLE, Workload.CABLE));
        Timings t = new Timings(
                rounds,
                rows.stream()
                        .flatMap(row -> Stream.of(row.plain(), row.optional()))
                        .distinct()
                        .toArray(Workload[]::new));
        Markdown.comparisons("Options in 240 points, against the same fit without the option");
        rows.forEach(row -> Markdown.within(row.work(), t.of(row.optional()), t.of(row.plain())));
    }
}
