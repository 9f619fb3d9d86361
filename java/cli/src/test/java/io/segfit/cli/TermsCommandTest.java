package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermsCommandTest {
    /** Grows by a thousandth a day, and is higher by a fifth on the third day of each week. */
    private static final String DAILY = "x,y\n"
            + rows(i -> LocalDate.of(2020, 1, 1).plusDays(i) + ","
                    + Math.exp(0.001 * i + 1e-7 * Math.sin(i * i)) * (i % 7 == 2 ? 1.2 : 1));

    @Test
    void eachCurveHasTheLevelsThatOccurInIt() {
        String[] shifts = {"night", "day", "late"};
        String input = "id,x,y,shift,z\n"
                + rows(i -> "all," + point(i, 5 * (i % 3)) + (i == 4 ? "NA" : shifts[i % 3]) + "," + i % 5)
                + rows(i -> "two," + point(i, 10 * (i % 2)) + shifts[i % 2 * 2] + "," + i % 5)
                + rows(i -> "one," + point(i, 0) + "day," + i % 5)
                + rows(i -> "many," + point(i, 0) + "s" + i + "," + i % 5)
                + rows(i -> "stray," + point(i, 0) + "day," + (i == 9 ? "oops" : i % 5));
        Run run = run(input, "fit --segments LL --covariates shift,z");
        assertThat(run.column("status")).containsExactly("ok", "ok", "ok", "bad_term", "bad_cell");
        assertThat(run.column("dropped")).startsWith("1", "0");
        assertThat(run.column("term_name"))
                .startsWith("shift=day shift=late shift=night", "shift=late shift=night", "shift=day");
        assertThat(Double.parseDouble(run.column("term_estimate").get(1).replace("0.0 ", "")))
                .isCloseTo(-10, within(0.1));
        assertThat(run.column("coefficient_shift")).startsWith("");
        assertThat(number(run, "coefficient_z")).isCloseTo(0, within(0.1));
    }

    @Test
    void onDatesSeasonsAndPercentsHaveNamedSpans() {
        String fit = "fit --segments L --log y --season week --harmonics 3";
        Run yearly = run(DAILY, fit + " --predict 2020-04-03 --average-last 2weeks");
        assertThat(yearly.column("percent_change_per")).containsExactly("year");
        assertThat(number(yearly, "piece_1_percent_change")).isCloseTo(100 * Math.expm1(0.36525), within(1e-3));
        assertThat(number(yearly, "prediction_1")).isCloseTo(1.2 * Math.exp(0.093), within(1e-5));
        assertThat(yearly.column("average_percent_change_from")).containsExactly("2020-02-15");
        Run weekly = run(DAILY, fit + " --percent-per week --average-over 2020-02-01..");
        assertThat(number(weekly, "average_percent_change")).isCloseTo(100 * Math.expm1(0.007), within(1e-4));
        assertThat(weekly.column("average_percent_change_from")).containsExactly("2020-02-01");
        assertThat(run(DAILY, "fit --season day").out()).contains("bad_term", "cannot be seen");
    }

    @Test
    void freeJoinsHaveJumps() {
        String input = "x,y,z\n" + rows(i -> point(i, i > 30 ? 4 : 0) + i);
        Run run = run(input, "fit --segments LL --join free --at 30 --standard-errors");
        assertThat(number(run, "jump_1")).isCloseTo(4, within(3 * number(run, "jump_1_se")));
        assertThat(number(run, "slope_change_1")).isCloseTo(-1, within(0.01));
        assertThat(number(run(input, "detect --join free"), "jump")).isCloseTo(number(run, "jump_1"), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fit --harmonics 2 | needs --season
            fit --season 12 --harmonics 17 | from 1 to 16
            fit --season spring | such as year
            fit --season 12 --through 0,0 | off that point
            fit --season 12 --segments LLLL --knots anywhere | more than two change points
            fit --percent-per year | needs changes in percent
            fit --log y --average-over 5..2 | must end after it starts
            detect --season 12 --method ppm | needs --method bic
            """)
    void optionsThatCannotGoTogetherAreRefusedAtOnce(String words, String cause) {
        Run run = run(DAILY, words);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains(cause);
    }

    private static String point(int x, double effect) {
        return x + "," + (Math.min(x, 30) + effect + 0.05 * Math.sin(x * x)) + ",";
    }

    private static String rows(IntFunction<String> row) {
        return IntStream.range(0, 60).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
    }

    private static Run run(String input, String words) {
        return Run.withInput(input, (Object[]) (words + " - --format csv").split(" ", -1));
    }

    private static double number(Run run, String heading) {
        return Double.parseDouble(run.column(heading).get(0));
    }
}
