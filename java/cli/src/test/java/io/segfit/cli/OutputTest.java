package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputTest {
    private static final String HOSTILE = "=cmd|<script>alert(1)</script>&\u001b[31m";
    private static final String CURVES = Run.curves(3, 60);

    @TempDir
    Path folder;

    @Test
    void aStreamLeavesItsFilesAloneUntilItHasAResult() throws IOException {
        Path results = Files.writeString(folder.resolve("fits.csv"), "old");
        for (String mistake : List.of("--y=force", "--fitted=" + results)) {
            Run run = Run.withInput(
                    CURVES, "fit", "-", "--stream", "-o", results, "--profile", folder.resolve("new.csv"), mistake);
            assertThat(run.status()).isEqualTo(2);
            assertThat(results).hasContent("old");
            assertThat(folder.toFile().list()).containsExactly("fits.csv");
        }
        Run.withInput(CURVES, "fit", "-", "--stream", "-o", results);
        assertThat(results)
                .hasContent(Run.withInput(CURVES, "fit", "-", "--format", "csv").out());
        assertThat(folder.toFile().list()).containsExactly("fits.csv");
    }

    @Test
    void aHardLinkedFileIsWholeOrAsItWas() throws Exception {
        Path file = Files.writeString(folder.resolve("curves.csv"), "old");
        Path twin = Files.createLink(folder.resolve("twin.csv"), file);
        List<String> smallDisk = List.of("bash", "-c", "ulimit -f 64; exec \"$@\"", "bash");
        Run run = Run.forked(smallDisk, folder, List.of(), "simulate", "--curves", 100, "-o", file);
        assertThat(run.err()).contains("cannot write " + file);
        assertThat(twin).hasContent("old");
        for (int points : new int[] {60, 20}) {
            Run.of("simulate", "--points", points, "-o", file);
            assertThat(twin).hasContent(Run.of("simulate", "--points", points).out());
        }
    }

    @Test
    void aNameThatTheLocaleCannotSpellIsExplained() throws Exception {
        String script = "LC_ALL=C exec \"$@\" \"$(printf 'caf\\303\\251.csv')\"";
        Run run = Run.forked(List.of("sh", "-c", script, "sh"), folder, List.of(), "fit");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("character set", "LC_ALL");
    }

    @Test
    void aFailedRunLeavesTheOldFileAndNothingElse() throws IOException {
        Path results = Files.writeString(folder.resolve("fits.csv"), "old");
        assertThat(Run.withInput(CURVES + "\"c4,1,2\n", "fit", "-", "-o", results)
                        .status())
                .isEqualTo(1);
        assertThat(results).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("fits.csv");
        assertThat(Run.withInput(CURVES, "fit", "-", "-o", results).status()).isZero();
        assertThat(results).content().startsWith("id,status");
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path input = Files.writeString(folder.resolve("in.csv"), CURVES);
        Path alias = Files.createSymbolicLink(folder.resolve("alias.csv"), input);
        for (String option : List.of("-o", "--fitted", "--report")) {
            assertThat(Run.of("fit", input, option, alias).err()).contains("is an input");
        }
        assertThat(input).hasContent(CURVES);
    }

    @Test
    void aFullDiskIsAnErrorAndAClosedPipeIsNot() throws Exception {
        assertThat(fitInto("> /dev/full"))
                .isEqualTo(new Run(1, "", "segfit: cannot write standard output: No space left on device\n"));
        assertThat(fitInto("| true")).isEqualTo(new Run(0, "", ""));
    }

    @Test
    void numbersAreTheSameInEveryLocale() throws Exception {
        Path input = Files.writeString(folder.resolve("in.csv"), CURVES);
        assertThat(Run.forked(
                                folder,
                                List.of("-Duser.language=tr", "-Duser.country=TR"),
                                "fit",
                                input,
                                "--join",
                                "CONTINUOUS")
                        .out())
                .isEqualTo(Run.of("fit", input).out());
    }

    @Test
    void textStaysTextEverywhere() throws Exception {
        Path plot = folder.resolve("plot.svg");
        Path report = folder.resolve("report.html");
        for (String input :
                List.of(CURVES.replace("c1", HOSTILE), Run.curves(1, 60).replace("c1", HOSTILE))) {
            assertThat(Run.withInput(input, "fit", "-", "--format", "csv").out())
                    .contains("\n'=cmd");
            assertThat(Run.withInput(input, "fit", "-", "--plot", plot, "--report", report)
                            .out())
                    .contains("=cmd|<script>")
                    .doesNotContain("\u001b");
            assertThat(report)
                    .content()
                    .containsAnyOf("&lt;script&gt;alert", "\\u003cscript>alert")
                    .doesNotContain("<script>alert", "src=", "https:");
            assertThat(DocumentBuilderFactory.newInstance()
                            .newDocumentBuilder()
                            .parse(plot.toFile())
                            .getDocumentElement()
                            .getTextContent())
                    .contains("=cmd|<script>");
        }
    }

    @Test
    void theReportOfALongCurveStaysSmallAndSaysWhatItLeftOut() throws IOException {
        Path report = folder.resolve("report.html");
        Run.withInput(Run.curves(1, 100_000), "fit", "-", "--report", report);
        assertThat(report)
                .content()
                .contains("of 100,000", "profile is left out")
                .hasSizeLessThan(1_000_000);
    }

    @Test
    void detectAndPanelReportTheProbabilitiesOfChange() throws IOException {
        Path report = folder.resolve("report.html");
        Run.withInput(Run.curves(1, 60), "detect", "-", "--method", "ppm", "--report", report);
        assertThat(report).content().contains("probability of a change", "class=\"bar");
        Run.withInput(CURVES, "panel", "-", "--family", "normal", "--report", report);
        assertThat(report).content().contains("Share of the series", "class=\"bar");
    }

    @Test
    void everyCommandsHelpHasAnExample() {

        for (String command : Main.commandLine("").getSubcommands().keySet()) {
            assertThat(Run.of(command, "--help").out()).contains("Example", "  segfit " + command);
        }
    }

    private Run fitInto(String redirection) throws Exception {
        Path input = Files.writeString(folder.resolve("in.csv"), Run.curves(2000, 12));
        List<String> shell = List.of("bash", "-o", "pipefail", "-c", "\"$@\" " + redirection, "bash");
        return Run.forked(shell, folder, List.of(), "fit", input, "--format", "json");
    }
}
