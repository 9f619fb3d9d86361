package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables and times as instruments and agencies write them. Each holds a trapezoid with corners at points 5 and 20. */
class ExportsTest {
    static int y(int point) {
        return 10 * Math.min(Math.min(point, 5), 25 - point);
    }

    private static String rows(IntFunction<String> row) {
        return IntStream.range(0, 30).mapToObj(i -> row.apply(i) + "\n").collect(Collectors.joining());
    }

    private static Run fit(String input, String options) {
        return Run.withInput(
                input, (Object[]) ("fit - --format csv " + options).strip().split(" "));
    }

    static List<String> corners(Run run) {
        return run.rows().stream()
                .map(row -> row.get("n") + " " + row.get("change_point_1") + " " + row.get("change_point_2"))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Peak,Modulus~52,210~~t,F~s,N~ | | | skipped 3 rows above
            Gain,1.5~Offset,0.2~~ | | | above the data
            Dose,Level~1,5~2,6~3,7~4,8~t,F~ | | --x t --y F | skipped 5 rows above
            time,25~ | | --y 25 |
            '% model: beam~% x,y~' | | |
            0,1~ | | --header 1 |
            1,2~3,4~a,b~ | | --header 3 |
            x,y~ | ~Source: county office~ | | 'Source: county office'' on line 33'
            x,y~ | Total,900~ | | skipped 1 row
            x,y~ | Max load,50~Count,30~ | | skipped 2 rows
            x,y~ | ~Results~Peak,Modulus~52,210~ | | skipped 3 rows
            x,y~ | 30,-9999.0~31,Suppressed~32,..~ | --missing=-9999,suppressed | 3 rows with a missing
            """)
    void whatSurroundsTheDataIsSkippedAndSaid(String above, String below, String options, String said) {
        String table = above + rows(i -> (100 + i) + "," + y(i)) + Objects.toString(below, "");
        Run run = fit(table.replace('~', '\n'), Objects.toString(options, ""));
        assertThat(corners(run)).containsExactly("30 105.0 120.0");
        assertThat(run.err()).contains(Objects.toString(said, ""));
    }

    @Test
    void headingsAndNotesAmongTheRowsAreSkipped() {
        Run run = fit(
                "Run 1,,\nt,F,,Mass,71\n"
                        + rows(i -> (i == 9 ? "\nRun 2,,\nt,F\n" : i == 12 ? "sensor restarted\n" : "") + i + "," + y(i)
                                + (i == 0 ? ",,Age,45" : "")),
                "");
        assertThat(corners(run)).containsExactly("30 5.0 20.0");
        assertThat(run.err()).contains("skipped 3 rows of headings");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 | oops,0
            3 | ERR,ERR
            29 | 2..9,0
            29 | 29,oops
            12 | 12,5,7
            """)
    void aFaultyRowIsNeverTakenForANote(int at, String row) {
        Run run = fit("x,y\n" + rows(i -> i == at ? row : i + "," + y(i)), "");
        assertThat(run.column("status")).containsExactly("bad_cell");
        assertThat(run.err()).contains("line " + (at + 2));
    }

    @ParameterizedTest
    @CsvSource({"%d%%, 1", "(%d), -1", "%d-, -1", "$%d, 1", "%d.0D+00, 1"})
    void numbersMayBeDressed(String format, int sign) {
        assertThat(fit("x,y\n" + rows(i -> i + "," + String.format(Locale.ROOT, format, 100 + y(i))), "")
                        .out())
                .isEqualTo(fit("x,y\n" + rows(i -> i + "," + sign * (100 + y(i))), "")
                        .out());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a>b>c>d>e~P>1>2>3>4~~t>T>F>>>> | %d>0.5>%d | --x 1 --y 3
            t>>T>>F | %d>0.5>%d | --x t --y F
            >t>F>T | %d>%d>0.5 | --x t --y F
            t>F>T | >%d>>%d>0.5 | --x t --y F
            t (s)  F  T (deg C) | %d %d 0.5 | --x 1 --y F
            """)
    void aHeaderMayBeOutOfLineWithItsColumns(String header, String row, String options) {
        String table = header + "~" + rows(i -> String.format(Locale.ROOT, row, 100 + i, y(i)));
        assertThat(corners(fit(table.replace('~', '\n').replace('>', '\t'), options)))
                .containsExactly("30 105.0 120.0");
    }

    @Test
    void namesThatSpacesCutInTwoAreNotTrusted() {
        assertThat(fit("Test time  F  T\n" + rows(i -> i + " " + y(i) + " 0.5"), "--x 1 --y F")
                        .err())
                .contains("4 words in its header and 3 columns");
    }

    @Test
    void changesAreReportedByTheLabelsOfTheirRows() {
        String table = "commit,score\n" + rows(i -> "c" + i + "," + (i == 2 ? "NA" : y(i)));
        assertThat(Run.withInput(table, "fit", "-", "--y", "score", "--format", "json")
                        .out())
                .contains("\"change_points\":[6.0,21.0]", "\"change_labels\":[\"c6\",\"c21\"]");
        assertThat(fit(table, "").err()).contains("--y score");
        assertThat(fit("rig,score\n" + rows(i -> "a," + y(i)), "--y score").err())
                .contains("--by rig");
    }

    @Test
    void aRowOfTotalsIsNoCurve() {
        assertThat(fit("id,x,y\n" + rows(i -> "a," + i + "," + y(i)) + "Total,435,900", "")
                        .column("id"))
                .containsExactly("a");
        String values = rows(i -> "," + y(i)).replace("\n", "") + "\n";
        assertThat(fit("a" + values + "Total protein" + values + "Total" + values, "--rows")
                        .column("id"))
                .containsExactly("a", "Total protein");
    }

    @Test
    void unitsThatAreAllDashesStartNoCurve() {
        assertThat(corners(fit("id,x,y\n,-,-\n" + rows(i -> "a," + i + "," + y(i)), "")))
                .containsExactly("30 5.0 20.0");
    }

    @Test
    void countedNamesAreToldFromData() {
        assertThat(corners(fit("0,1\n" + rows(i -> i + ".0," + y(i)), ""))).containsExactly("30 5.0 20.0");
        assertThat(fit("0,1\n" + rows(i -> (i + 1) + "," + y(i)), "").column("n"))
                .containsExactly("31");
        assertThat(fit("0,1\n" + rows(i -> (i + 50) + "," + y(i)), "").err()).contains("--header 1 or --header none");
    }

    @Test
    void anEmptyLineInASingleColumnIsAGap() {
        assertThat(corners(fit("y\n" + rows(i -> i == 9 ? "" : "" + y(i)) + "\n\n", "")))
                .containsExactly("29 6.0 21.0");
    }

    @Test
    void aColumnOfSubjectsIsPointedOut() {
        assertThat(fit("subject,x,y\n" + rows(i -> "1," + i + "," + y(i) + "\n2," + i + "," + y(i)), "")
                        .err())
                .contains("--by subject");
    }

    @Test
    void aCurveInEachRowTakesItsXFromTheHeader() {
        String values = rows(i -> "," + y(i)).replace("\n", "");
        for (String prefix : List.of("", "X")) {
            Run run = fit(
                    "name,lat" + rows(i -> "," + prefix + (1990 + i)).replace("\n", "") + "\na,3" + values + "\nb,4"
                            + values,
                    "--rows");
            assertThat(corners(run)).containsExactly("30 1995.0 2010.0", "30 1995.0 2010.0");
            assertThat(run.column("id")).containsExactly("a", "b");
        }
        for (String above : List.of("Sales report" + ",".repeat(30), "# Exported: 2022-06-03")) {
            String years = rows(i -> "," + (1990 + i)).replace("\n", "");
            assertThat(corners(fit(above + "\nname" + years + "\na" + values, "--rows")))
                    .containsExactly("30 1995.0 2010.0");
        }
        assertThat(corners(fit("a" + values + "\nb" + values + ",-50", "--rows")))
                .containsExactly("30 6.0 21.0", "31 6.0 21.0");
    }

    @Test
    void aPanelLeavesOutItsTotals() {
        Run run = Run.withInput(
                "t,a,b,Total\n" + rows(i -> i + "," + i / 9 + "," + i / 7 + "," + (i / 9 + i / 7)) + "Total,1,2,3",
                "panel",
                "-",
                "--wide");
        assertThat(run.err()).contains("'Total' is taken for a total", "skipped 1 row", "2 curves fitted");
    }

    @Test
    void aPanelWhoseSeriesShareNoXIsRefusedAtOnce() {
        String table = IntStream.range(0, 1000)
                .mapToObj(s -> rows(i -> s + "," + (1000 * i + s) + "," + i))
                .collect(Collectors.joining());
        assertThat(Run.withInput("id,x,y\n" + table, "panel", "-").err()).contains("do not share their x", "round x");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            yyyyMMdd | 1 | 0 | 2021-01-09
            ddMMMyyyy | 1 | 0 | 2021-01-09
            ddMMMyy:HH:mm:ss | 1 | 0 | 2021-01-09T00:00:00
            yyyyMMddHHmm | 1 | 0 | 2021-01-09T00:00:00
            yyyy年M月d日 | 1 | 0 | 2021-01-09
            YYYY-'W'ww | 7 | 0 | 2021-02-08
            yyyyMM | 0 | 1 | 2021-06-01
            MMM-yy | 0 | 1 | 2021-06-01
            yyyy'M'MM | 0 | 1 | 2021-06-01
            yyyyQQQ | 0 | 3 | 2022-04-01
            QQQ yyyy | 0 | 3 | 2022-04-01
            """)
    void periodsStandForTheirFirstDay(String pattern, int days, int months, String first) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.UK);
        LocalDateTime start = LocalDateTime.of(2021, 1, 4, 0, 0);
        Run run = fit(
                "t,v\n"
                        + rows(i -> format.format(
                                        start.plusDays((long) days * i).plusMonths((long) months * i)) + "," + y(i)),
                "");
        assertThat(run.column("change_point_1")).containsExactly(first);
    }

    @Test
    void clocksAndDurationsRunOnPastADay() {
        assertThat(corners(fit(rows(i -> 2 * i + ":00:00," + y(i)), ""))).containsExactly("30 10:00:00 40:00:00");
        assertThat(corners(fit(rows(i -> (10 + i) % 24 + ":30:00," + y(i)), "")))
                .containsExactly("30 15:30:00 30:30:00");
        String stopwatch = rows(i -> i / 3 + ":" + i % 3 * 2 + "0," + y(i));
        assertThat(fit(stopwatch, "").err()).contains("--time-format");
        assertThat(corners(fit(stopwatch, "--time-format minutes-seconds"))).containsExactly("30 00:01:40 00:06:40");
    }

    @Test
    void theOrderOfDayAndMonthMayShowLate() {
        String early = ("03/03/2024,0," + "-".repeat(200) + "\n").repeat(6000);
        String late = rows(i -> "03/" + (i + 1) + "/2024," + y(i) + ",");
        assertThat(fit(early + late, "--x 1 --y 2 --variance common").column("change_point_2"))
                .containsExactly("2024-03-21");
        assertThat(fit(early + "03/04/2024,1,", "--x 1 --y 2").err()).contains("--date-order");
    }
}
