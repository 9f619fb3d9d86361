package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelOptionsCommandTest {
    private static final int[] HITS = {3, 5, 4, 6, 3, 5, 6, 9, 12, 17, 19, 26, 30, 33, 36, 38};
    private static final String COUNTS = table("x,y,n", i -> (i + 1) + "," + HITS[i] + ",40");

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--family binomial --trials n --knots anywhere --standard-errors --intervals profile --test --replicates 39",
                "--family poisson --exposure n --slopes up,up --predict 3,20 --intervals bootstrap --replicates 39",
                "--log xy --se n --through 1,3 --within 3..9 --standard-errors --intervals profile",
                "--family student --df 3 --covariates z",
                "--autocorrelation 0.3 --at 6.5 --standard-errors"
            })
    void optionsCombineAndTheEnginesAgree(String options) {
        String input = table("x,y,n,z", i -> (i + 1) + "," + HITS[i] + ",40," + i % 3);
        Run run = fit(input, options + " --verify --format csv");
        assertThat(run.column("status")).as(run.err()).containsExactly("ok");
        assertThat(fit(input, options).status()).isZero();
    }

    @Test
    void aStandardErrorOfYBecomesOneOfItsLogarithm() {
        String input = table("x,y,se,w", i -> i + "," + HITS[i] + ",2," + HITS[i] * HITS[i] / 4.0);
        assertThat(number(fit(input, "--log y --se se --format csv"), "average_percent_change"))
                .isCloseTo(
                        number(fit(input, "--log y --weights w --format csv"), "average_percent_change"), within(1e-9));
    }

    @Test
    void newColumnsComeAfterTheReleasedOnes() {
        assertThat(fit(COUNTS, "--standard-errors --format csv").out())
                .contains("_se_given_breaks,warnings,message,slope_1,");
    }

    @Test
    void placesMayBeDates() {
        String dated = table("x,y", i -> LocalDate.of(2020, 1, i + 1) + "," + HITS[i]);
        Run run = fit(dated, "--at 2020-01-07 --predict 2020-02-01 --format csv");
        assertThat(run.column("change_point_1")).containsExactly("2020-01-07");
        assertThat(number(run, "prediction_1"))
                .isCloseTo(number(fit(COUNTS, "--at 7 --predict 32 --format csv"), "prediction_1"), within(1e-8));
        assertThat(fit(COUNTS, "--at 2020-01-07").out()).contains("bad_place", "is a date, but x is not");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "4,-6,40|--family poisson|line 5: y = -6 is not a count",
                "4,6.5,40|--family binomial --trials n|line 5: y = 6.5 is not a count",
                "4,6,7.5|--family binomial --trials n|line 5: n = 7.5 is not a count",
                "4,41,40|--family binomial --trials n|line 5: y = 41 is more successes than the trials, n = 40",
                "4,6,0|--family binomial --trials n|line 5: y = 6 cannot have been counted",
                "4,0,40|--log y --se n|line 5: y = 0 is not positive",
                "0,6,40|--log xy|line 5: x = 0 is not positive"
            })
    void aBadValueIsBlamedOnItsLine(String row, String options, String complaint) {
        Run run = fit(COUNTS.replace("\n4,6,40\n", "\n" + row + "\n"), options);
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.out()).contains(complaint);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--trials n|--trials needs --family binomial",
                "--family poisson --weights n|--weights cannot go with --family",
                "--family poisson --intervals block|--intervals block needs --family normal or student",
                "--at 6 --intervals profile|--intervals cannot go with --at",
                "--log x --predict 0|--predict: '0' has no logarithm",
                "--through 1|--through: give an x and a y"
            })
    void whatDoesNotCombineIsRefusedByName(String options, String complaint) {
        Run run = fit(COUNTS, options);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(complaint);
    }

    @Test
    void detectTakesLogarithmsAndCounts() {
        Run steps = run("detect", COUNTS, "--segments C --family binomial --trials n --max-changes 1 --format csv");
        Run fitted = run(
                "fit", COUNTS, "--segments CC --join free --min-points 5 --family binomial --trials n --format csv");
        assertThat(number(steps, "log_likelihood")).isCloseTo(number(fitted, "log_likelihood"), within(1e-8));
        String doubling = table("x,y", i -> i + "," + Math.pow(2, i) * (1 + 1e-3 * (i % 2)));
        assertThat(number(run("detect", doubling, "--log y --format csv"), "percent_changes"))
                .isCloseTo(100, within(0.1));
        assertThat(run("detect", COUNTS, "--family student").err()).contains("--family", "binomial and poisson");
    }

    private static Run fit(String input, String options) {
        return run("fit", input, "--segments LL " + options);
    }

    private static Run run(String command, String input, String options) {
        return Run.withInput(
                input,
                Stream.of((command + " - --x x --y y " + options).split(" ", -1))
                        .toArray());
    }

    private static double number(Run run, String heading) {
        return Double.parseDouble(run.column(heading).get(0));
    }

    private static String table(String header, IntFunction<String> row) {
        return IntStream.range(0, HITS.length).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }
}
