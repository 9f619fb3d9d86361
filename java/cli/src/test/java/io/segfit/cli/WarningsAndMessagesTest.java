package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WarningsAndMessagesTest {
    @TempDir
    Path folder;

    /** Sixty rows, each with some Gaussian noise to use. */
    private static String rows(BiFunction<Integer, Double, String> row) {
        Random random = new Random(3);
        return IntStream.range(0, 60)
                .mapToObj(i -> row.apply(i, random.nextGaussian()) + "\n")
                .collect(Collectors.joining());
    }

    private static Run run(String table, String arguments) {
        return Run.withInput(table, (Object[]) (arguments + " - --format csv").split(" "));
    }

    private static void assertChecked(String table, String arguments, String warning, String advice) {
        Run checked = run(table, arguments);
        assertThat(checked.column("warnings").get(0)).contains(warning);
        assertThat(checked.err()).containsSubsequence(warning, advice);
        Run unchecked = run(table, arguments + " --no-checks");
        assertThat(unchecked.out() + unchecked.err()).doesNotContain(warning);
        assertThat(unchecked.column("log_likelihood")).isEqualTo(checked.column("log_likelihood"));
    }

    @Test
    void checksWarnAndAdviseUnlessTheyAreTurnedOff() {
        assertChecked(
                rows((i, e) -> i + "," + (Math.abs(i - 30) + e + (i == 12 ? 40 : 0))),
                "fit --segments LL",
                "outliers",
                "--fitted");
        assertChecked(
                rows((i, e) -> Math.min(i, 60 - i) + "," + (i + e)), "fit --segments LL", "x_doubles_back", "--order");
        assertChecked(rows((i, e) -> i + "," + (i < 30 ? e : 20 + e)), "detect", "jumps_fit_better", "--segments C");
        assertChecked(
                rows((i, e) -> i + "," + (5 * Math.sin(i / 3.0) + e / 5)),
                "detect --max-changes 1",
                "autocorrelated_residuals",
                "--penalty");
        assertChecked(rows((i, e) -> i + "," + e), "detect --min-points 40", "too_short_to_split", "--min-points");
    }

    @Test
    void theRemedyForGrowingNoiseComesFirst() {
        assertThat(run(rows((i, e) -> i + "," + Math.exp(i / 8.0 + e / 10)), "fit")
                        .err())
                .startsWith("segfit: noise_grows: try --log y");
    }

    @Test
    void aTestNamesWhatItWasAgainst() {
        String table = rows((i, e) -> i + "," + (i + e));
        assertThat(run(table, "fit --segments CL --test --replicates 19").column("change_null_model"))
                .containsExactly("constant");
        assertThat(Run.withInput(table, "fit", "-", "--segments", "LL", "--test", "--replicates", "19")
                        .out())
                .containsSubsequence("tested against", "one line");
    }

    @Test
    void whatTheTimeLimitCutsShortIsLeftOutAndOwnedUpTo() {
        String table = rows((i, e) -> i + "," + (Math.abs(i - 30) + e));
        String arguments = "fit --segments LL --intervals bootstrap --test --replicates 39";
        Run hurried = run(table, arguments + " --time-limit 1e-9");
        assertThat(hurried.column("warnings").get(0)).contains("time_limit");
        assertThat(hurried.column("change_p")).containsExactly("");
        assertThat(hurried.column("change_point_1_lower")).containsExactly("");
        assertThat(run(table, arguments + " --time-limit 1000").out())
                .isEqualTo(run(table, arguments).out());
    }

    @Test
    void anIntervalThatTheCurveDoesNotBoundIsWarnedOf() {
        assertThat(run(rows((i, e) -> i + "," + (i + e)), "fit --segments LL --intervals profile --no-checks")
                        .err())
                .containsSubsequence("interval_unbounded", "--test");
    }

    @Test
    void autocorrelationIsWarnedOfWithIntervalsEvenWithoutChecks() {
        assertThat(run(rows((i, e) -> i + "," + (Math.sin(i / 3.0) + e / 9)), "fit --intervals profile --no-checks")
                        .err())
                .containsSubsequence("autocorrelated_residuals", "--intervals block");
    }

    @Test
    void aFailedCheckOutranksAWorseFit() throws IOException {
        String table = "curve,x,y\n" + rows((i, e) -> "noisy," + i + "," + (Math.abs(i - 30) + 6 * e))
                + rows((i, e) -> "spiked," + i + "," + (Math.abs(i - 30) + e / 10 + (i == 12 ? 4 : 0)));
        Path plot = folder.resolve("plot.svg");
        run(table, "fit --segments LL --plot " + plot);
        assertThat(Files.readString(plot)).containsSubsequence("spiked: misfit", "outliers", "noisy: misfit");
        run(table, "fit --segments LL --no-checks --plot " + plot);
        assertThat(Files.readString(plot)).containsSubsequence("noisy: misfit", "spiked: misfit");
    }

    /** Point 21 is on line 25, after a title, the header, a comment and a dropped row. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fit --se err | 20,5,0,1 | bad_weight | the standard error in column err is 0.0, but must be positive
            detect --se err | 20,5,-2,1 | bad_weight | the standard error in column err is -2.0
            detect --method ppm --weights err | 20,5,0,1 | bad_weight | the weight in column err is 0.0
            fit --weights err | 20,5,1e-300,1 | bad_weight | the weight in column err is 1.0E-300, which is too extreme
            fit --method mmnpr | 20.5,5,1,1 | uneven_x | at time = 20.5, the method needs evenly spaced x
            panel --exposure err,area | 20,5,1,-1 | bad_weight | the exposure in column area is -1.0
            panel --exposure err,area | 20,5,-3,-1 | bad_weight | the exposure in column err is -3.0
            fit --family poisson --exposure err,area | 20,5,1,0 | bad_weight | count = 5 cannot have been counted, since the exposure in column area is 0
            fit --family binomial --trials err | 20,5,0,1 | bad_weight | count = 5 cannot have been counted, since the number of trials
            panel | 20,-5,1,1 | out_of_range | in column count
            panel | 19,5,1,1 | uneven_x | at time = 19.0
            """)
    void aBadValueIsNamedByItsLineAndColumn(String command, String row, String status, String cause) {
        String table = "Rig 4\ntime,count,err,area\n0,NA,1,1\n"
                + rows((i, e) -> i == 20 ? "# a note\n" + row : i + "," + Math.min(i, 30) + ",1,1");
        Run run = Run.withInput(table, (Object[]) (command + " - --x time --y count --format json").split(" "));
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.out()).contains("\"status\":\"" + status + "\",\"message\":\"standard input, line 25: " + cause);
    }

    @ParameterizedTest
    @CsvSource({
        "fit --segments LL --family poisson --exposure size --standard-errors, no exposure",
        "fit --segments LL --family binomial --trials size, no trials",
        "detect --segments C --family poisson --exposure size, no exposure"
    })
    void rowsThatObservedNothingAreDroppedLikeMissingOnes(String command, String reason) {
        String table = "x,y,size\n"
                + rows((i, e) -> i + (i == 0 || i == 7 ? ",0,0" : "," + (Math.min(i, 30) + i % 3) + ",50"));
        Run run = run(table, command);
        assertThat(run.column("dropped")).containsExactly("2");
        assertThat(run.out())
                .isEqualTo(run(table.replace(",0,0", ",NA,0"), command).out());
        assertThat(run.err()).contains("2 rows with a missing value or " + reason + " dropped");
        assertThat(run(table.replace("\n9,9,50", "\n9,9,0"), command).err()).contains("line 11: y = 9 cannot");
    }

    /** Each of two subjects has four passes, which the columns {@code day} and the named one tell apart. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            walk | 300 | subject | --by subject,day,walk
            walk | 30 | subject,day | --by subject,day,walk
            walk | 30 | subject,day,walk |
            plate | 8 | subject |
            replicate | 30 | subject,day |
            """)
    void aKeyThatIsLeftOutIsNamedUnlessItMarksReplicates(String name, int points, String keys, String advice) {
        String table = IntStream.range(0, 8 * points)
                .mapToObj(i -> {
                    int pass = i / points;
                    return "s" + pass % 2 + "," + pass / 4 + ",w" + pass / 2 % 2 + ",Ann," + i + "," + i % points + ","
                            + Math.sin(i);
                })
                .collect(Collectors.joining("\n", "subject,day," + name + ",operator,serial,x,y\n", "\n"));
        Run run = run(table, "fit --segments LL --by " + keys);
        assertThat(run.status()).isZero();
        assertThat(run.err()
                        .lines()
                        .filter(line -> line.contains("keep them apart"))
                        .map(line -> line.substring(line.indexOf("--by"))))
                .containsExactlyElementsOf(advice == null ? List.of() : List.of(advice));
    }

    @Test
    void theLineIsFoundAmongInterleavedCurvesAndNumberedRows() {
        String interleaved = IntStream.range(0, 300_000)
                .mapToObj(i -> "c" + i % 3 + "," + i + "," + i % 7 + "," + (i == 290_000 ? 0 : 1))
                .collect(Collectors.joining("\n"));
        assertThat(run("curve,x,y,w\n" + interleaved, "fit --segments L --weights w")
                        .err())
                .contains("c2: standard input, line 290002: the weight");
        assertThat(run("y,w\n" + rows((i, e) -> (i == 3 ? "NA" : e) + "," + (i == 9 ? -1 : 1)), "fit --weights w")
                        .err())
                .contains("line 11: the weight");
    }
}
