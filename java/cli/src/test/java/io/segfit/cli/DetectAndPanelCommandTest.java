package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectAndPanelCommandTest {
    private static final String COUNTS = """
            id,x,y,days
            a,2020-01-01,1,1
            b,2020-01-01,2,2
            a,2020-02-01,2,1
            b,2020-02-01,0,0
            a,2020-03-01,40,1
            b,2020-03-01,85,2
            a,2020-04-01,44,1
            b,2020-04-01,,2
            """;

    @Test
    void aChangeInNoiseCanBeAskedForByName() {
        Random random = new Random(1);
        StringBuilder curve = new StringBuilder("y\n");
        for (int i = 0; i < 300; i++) {
            curve.append((i < 100 ? 0 : 8) + random.nextGaussian() * (i < 200 ? 1 : 6))
                    .append('\n');
        }
        Run all = Run.withInput(curve.toString(), "detect", "-", "--method", "auto", "--format", "csv");
        assertThat(all.column("changed")).containsExactly("level noise");
        assertThat(all.column("noise")).containsExactly("white_by_segment");
        Run noise = Run.withInput(
                curve.toString(), "detect", "-", "--method", "auto", "--changes-in", "noise", "--format", "csv");
        assertThat(noise.column("changed")).containsExactly("noise");
        assertThat(Integer.parseInt(noise.column("breaks").get(0))).isBetween(197, 203);
    }

    @ParameterizedTest
    @CsvSource({
        "auto, candidates, joined_lines",
        "bic, criteria, chosen",
        "dcd, brackets, bracket from",
        "ppm, change_probabilities, mean count"
    })
    void eachMethodGivesItsEvidenceInEveryFormat(String method, String field, String words) {
        String curve = Run.curves(1, 120);
        assertThat(Run.withInput(curve, "detect", "-", "--method", method, "--format", "json")
                        .out())
                .contains("\"method\":\"" + method + "\"", "\"pieces\"", "\"" + field + "\"");
        assertThat(Run.withInput(curve, "detect", "-", "--method", method).out())
                .contains(words);
        assertThat(Run.withInput(curve, "detect", "-", "--method", method, "--format", "csv")
                        .column("changes"))
                .containsExactly("2");
        Run flat = Run.withInput("y\n" + "3.14159265358979\n".repeat(20), "detect", "-", "--method", method);
        assertThat(flat.status()).isZero();
        assertThat(flat.out()).contains("none");
    }

    @ParameterizedTest
    @CsvSource({"'5,25%', 30", "'35,25%', 35", "25%, 30"})
    void minPointsMeansWhatItMeansForFit(String bounds, int points) {
        String curve = Run.curves(1, 120);
        Run found = Run.withInput(curve, "detect", "-", "--min-points", bounds, "--max-changes", 2, "--format", "csv");
        Run fitted =
                Run.withInput(curve, "fit", "-", "--min-points", bounds, "--variance", "common", "--format", "csv");
        assertThat(found.column("breaks")).containsExactly(points + " " + (120 - points));
        assertThat(found.column("log_likelihood")).isEqualTo(fitted.column("log_likelihood"));
    }

    @ParameterizedTest
    @CsvSource({"--method=auto", "--segments=C --max-changes=any"})
    void hundredsOfChangesAreFoundAndDrawn(String options, @TempDir Path folder) throws IOException {
        Random random = new Random(1);
        String curve = IntStream.range(0, 12_000)
                .mapToObj(i -> String.valueOf(20 * (i / 40 % 2) + random.nextGaussian()))
                .collect(Collectors.joining("\n", "y\n", "\n"));
        Path plot = folder.resolve("plot.svg");
        Run run = Run.withInput(
                curve,
                Stream.concat(Stream.of("detect", "-", "--plot", plot), Stream.of(options.split(" ", -1)))
                        .toArray());
        assertThat(run.out()).contains("300 segments of the shape C", "and 294 more");
        assertThat(run.err()).doesNotContain("most_changes");
        assertThat(Files.readString(plot)).contains("Close up", "Criterion against the number of change points");
    }

    @Test
    void aCurveThatPpmHasNoMemoryForFailsAlone(@TempDir Path folder) throws IOException, InterruptedException {
        Path large = Files.writeString(folder.resolve("large.csv"), Run.curves(1, 6000));
        Path small = Files.writeString(folder.resolve("small.csv"), Run.curves(1, 60));
        Run run = Run.forked(folder, List.of("-Xmx128m"), "detect", large, small, "--method", "ppm", "--format", "csv");
        assertThat(run.column("status")).containsExactly("too_long", "ok");
        assertThat(run.err()).contains("6000 distinct positions", "-Xmx");
    }

    @Test
    void winningWithTheMostChangesIsPointedOut() {
        assertThat(Run.withInput(Run.curves(1, 120), "detect", "-", "--max-changes", 1)
                        .err())
                .contains("--max-changes");
    }

    @ParameterizedTest
    @CsvSource({
        "detect - --traces, --method dcd",
        "detect - --method ppm --min-points 4, --method bic",
        "detect - --method ppm --seed 4, gibbs",
        "detect - --method ppm --prior tau=1, intercept_scale",
        "detect - --method ppm --covariates days, covariates",
        "detect - --method dcd --order days --join continuous, free joins",
        "detect - --segments LLL, one letter",
        "detect - --max-changes many, whole number or any",
        "detect - --max-changes any --segments Q, constants or lines",
        "detect - --method auto --engine reference, native engine",
        "detect - --variance ends, three segments",
        "panel - --family normal --exposure days, poisson",
        "panel - --tolerance 0, --tolerance"
    })
    void optionsThatCannotGoTogetherAreRefused(String arguments, String words) {
        Run run = Run.withInput(COUNTS, (Object[]) arguments.split(" ", -1));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(words);
    }

    @Test
    void aPanelTakesInterleavedRowsDatesExposuresAndGaps(@TempDir Path folder) throws IOException {
        Path series = folder.resolve("series.csv");
        Run run = Run.withInput(COUNTS, "panel", "-", "--exposure", "days", "--series", series, "--format", "csv");
        assertThat(run.status()).isZero();
        assertThat(run.column("positions")).containsExactly("2020-01-01 2020-02-01 2020-03-01");
        assertThat(Double.parseDouble(run.column("after_mean").get(0))).isBetween(42.249, 42.251);
        assertThat(Files.readString(series)).contains("a,ok,4,0,true,2020-02-01", "b,ok,2,2,true,2020-02-01");
    }

    @Test
    void aBadCountIsNamedAndTheRestGoOn() {
        Run run = Run.withInput(COUNTS + "c,2020-01-01,1,1\nc,2020-02-01,1.5,1\n", "panel", "-", "--max-iterations", 1);
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("c: standard input, line 11: in column y", "whole number", "not_converged");
        assertThat(run.out()).contains("distribution");
    }
}
