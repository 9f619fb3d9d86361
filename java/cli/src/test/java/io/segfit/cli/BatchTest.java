package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.BicDetector;
import io.segfit.Curve;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Measures;
import io.segfit.Model;
import io.segfit.Ranking;
import io.segfit.Ranking.Unusual;
import io.segfit.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys, limits, the table of segments and the summary. */
class BatchTest {
    private static final String LOTS = "lot,length,operator,x,y\n"
            + trapezoid("a/b,007,ann", 10, 30)
            + trapezoid("-20C,7,=1+1", 10, 25)
            + "-20C,short,ann,0,0\n";

    @TempDir
    Path folder;

    @Test
    void keysComeBackUnchangedAfterAllOtherColumns() {
        Run run = run(LOTS, "fit --by lot,length --keep operator --format csv");
        String released = run(LOTS, "fit --by lot,length --format csv")
                .out()
                .lines()
                .findFirst()
                .orElseThrow();
        assertThat(released).endsWith(",message,lot,by_length");
        assertThat(run.out().lines().skip(1))
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("a\\/b/007,ok").endsWith(",a/b,007,ann"),
                        line -> assertThat(line).startsWith("'-20C/7,ok").endsWith(",-20C,7,'=1+1"),
                        line -> assertThat(line).contains("too_short").endsWith(",-20C,short,ann"));
        assertThat(run(LOTS, "detect --by lot,length --keep operator --format json")
                        .out())
                .contains("\"keys\":{\"lot\":\"-20C\",\"length\":\"7\",\"operator\":\"=1+1\"}");
    }

    /** A long curve spans blocks, and is read by the fast path. */
    @ParameterizedTest
    @CsvSource({"40, 20", "120000, 110000"})
    void aKeptColumnThatVariesFailsItsCurveAlone(int points, int change) {
        String table = "curve,rig,x,y\n"
                + rows(points, i -> "odd," + (i < change ? "one," : "two,") + i + "," + i % 7)
                + rows(9, i -> "sparse," + (i == 3 ? "one," : ",") + i + "," + i % 7);
        Run run = run(table, "fit --segments L --keep rig --format json");
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.err()).contains("odd: ", "line " + (change + 2) + ": column rig holds both 'one' and 'two'");
        assertThat(run.out().lines().toList().get(1)).contains("\"ok\"", "\"keys\":{\"rig\":\"one\"}");
    }

    @Test
    void aCurveInEachRowHasKeysToo() {
        assertThat(run("rig,part,1,2,3,4\nr,01,1,2,4,4\n", "fit --rows --by part --keep rig --segments L --format json")
                        .out())
                .contains("\"keys\":{\"part\":\"01\",\"rig\":\"r\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fit --limit length=1.9..2.1 | pass fail fail
            fit --limit length=..2 --limit slope_1=9.. | pass pass fail
            fit --limit length=1.5 | fail pass fail
            fit --limit slope_3=-11..-9,noise_2=..1,n=40 | pass pass fail
            fit --segments LL --limit length=0.. | fail fail fail
            detect --limit changes=2 --limit change_points=..2.7 | fail pass fail
            """)
    void limitsGiveVerdicts(String command, String verdicts) {
        Run run = run(LOTS, command + " --by lot,length --format json");
        assertThat(run.status()).isEqualTo(4);
        assertThat(run.out().lines().map(line -> line.replaceAll(".*\"verdict\":\"(\\w+).*", "$1")))
                .containsExactly(verdicts.split(" "));
    }

    @Test
    void aLimitIncludesItsEndsDespiteRounding() {
        // 2.8 less 0.7 is 2.0999999999999996.
        Run run = run("id,x,y\n" + trapezoid("a", 7, 28), "fit --limit length=2.1.. --limit n=..39 --format csv");
        assertThat(run.column("broken_limits")).containsExactly("n=..39");
        assertThat(run("id,x,y\n" + trapezoid("a", 7, 28), "fit --limit length=2.1..")
                        .status())
                .isZero();
    }

    @Test
    void aChangePointIsLimitedByDates() {
        String table = "x,y\n" + rows(30, i -> LocalDate.of(2024, 1, 1).plusDays(i) + "," + Math.abs(i - 9));
        assertThat(run(table, "fit --segments LL --limit change_point_1=2024-01-10..")
                        .status())
                .isZero();
        assertThat(run(table, "fit --segments LL --limit change_point_1=..2024-01-09")
                        .status())
                .isEqualTo(4);
    }

    @Test
    void aFootprintIsLimitedByItsOwnFields() {
        Run run =
                Run.of("footprint", "../../examples/synthetic-footprint.png", "--limit", "width=..1", "--summary", "-");
        assertThat(run.status()).isEqualTo(4);
        assertThat(run.out()).containsPattern("broken limits +width=..1").containsPattern("contact_area +1 ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --limit lenght=1..2 | no numeric field 'lenght'
            --limit status=1..2 | no numeric field
            --limit length | such as length=3.4..4.6
            --limit length=.. | such as
            --limit length=1...5 | such as
            --limit length=2..1 | lower end first
            --limit length=a..1 | 'a' in length=a..1 is not a number
            --limit change_point_1=2024-01-01.. | is a date, but x is not
            --summary-by lot | --summary
            --summary - --summary-by operator | name 'operator' in --keep or --by
            --keep shift | no column 'shift'
            """)
    void wrongOptionsAreRefused(String options, String cause) {
        Run run = run(LOTS, "fit --by lot,length " + options);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void segmentsHaveTheSameColumnsHoweverManyTheyAre() throws IOException {
        Run fitted = table(LOTS, "fit --by lot,length --segments-table");
        assertThat(fitted.out()).startsWith("id,lot,length,segment,shape,from,to,span,points,slope,level,noise\n");
        assertThat(fitted.column("points")).containsExactly("11", "20", "9", "11", "15", "14");
        assertThat(number(fitted.rows().get(0), "slope")).isCloseTo(10, within(0.1));
        assertThat(number(fitted.rows().get(0), "level")).isCloseTo(5, within(0.1));
        assertThat(table(LOTS, "detect --by lot,length --segments-table")
                        .rows()
                        .get(0)
                        .keySet())
                .isEqualTo(fitted.rows().get(0).keySet());
        List<Map<String, String>> sure = table(
                        LOTS, "fit --by lot,length --intervals profile --standard-errors --segments-table")
                .rows();
        assertThat(sure.get(0))
                .containsEntry("from_lower", "")
                .containsEntry("to_upper", sure.get(1).get("from_upper"));
        assertThat(number(sure.get(0), "slope"))
                .isStrictlyBetween(number(sure.get(0), "slope_lower"), number(sure.get(0), "slope_upper"));
    }

    @ParameterizedTest
    @CsvSource({"--log x", "--join free --order t"})
    void aQuadraticHasOneSlopeWithAndWithoutStandardErrors(String options) throws IOException {
        String curve = "t,x,y\n" + rows(40, i -> -i + "," + (1 + i * i) + "," + Math.sin(i / 9.0));
        String fit = "fit --segments LQ " + options;
        assertThat(number(table(curve, fit + " --segments-table").rows().get(1), "slope"))
                .isCloseTo(
                        number(
                                run(curve, fit + " --standard-errors --format csv")
                                        .rows()
                                        .get(0),
                                "slope_2"),
                        within(1e-10));
    }

    @Test
    void eachGroupIsCountedAndMeasured() throws IOException {
        Run summary = table(LOTS, "fit --by lot,length --limit length=1.9.. --summary-by lot --summary");
        assertThat(summary.out())
                .contains("\n-20C,curves,all,2,", "\n-20C,status,too_short,1,", "\n-20C,verdict,fail,2,")
                .contains(
                        "\na/b,broken_limit,length=1.9..,0,",
                        "\n-20C,measure,length,1,1.5,",
                        "\na/b,measure,length,1,2.0,");
    }

    @Test
    void theSpreadBetweenCurvesIsToldFromTheErrorOfFitting() throws IOException {
        Random random = new Random(1);
        StringBuilder curves = new StringBuilder("id,x,y\n");
        for (int c = 0; c < 400; c++) {
            String id = "c" + c;
            double end = 45 + 0.7 * random.nextGaussian();
            curves.append(rows(
                    60, i -> id + "," + i + "," + (Math.min(Math.min(i, 15), 15 + end - i) + random.nextGaussian())));
        }
        Map<String, String> length =
                table(curves.toString(), "fit --variance common --knots anywhere --standard-errors --summary")
                        .rows()
                        .stream()
                        .filter(row -> row.get("name").equals("length"))
                        .findFirst()
                        .orElseThrow();
        assertThat(number(length, "sd")).isGreaterThan(1);
        assertThat(number(length, "sd_between")).isCloseTo(0.7, within(0.15));
        assertThat(30.0).isBetween(number(length, "mean_lower"), number(length, "mean_upper"));
    }

    @Test
    void oddCurvesComeFirstOnAnyNumberOfThreads() throws IOException {
        Random random = new Random(3);
        StringBuilder curves = new StringBuilder("id,x,y\n");
        for (int c = 0; c < 4200; c++) {
            String id = "c" + c;
            int end = c == 70 ? 35 : 45;
            double noise = c == 4000 ? 0.001 : 0.1;
            curves.append(rows(
                    60,
                    i -> id + "," + i + ","
                            + (float) (Math.min(Math.min(i, 15), 15 + end - i) + noise * random.nextGaussian())));
        }
        Run summary = table(curves.toString(), "fit --variance common --threads 1 --summary");
        assertThat(table(curves.toString(), "fit --variance common --threads 3 --summary"))
                .isEqualTo(summary);
        assertThat(summary.rows().stream()
                        .filter(row -> row.get("kind").equals("unusual"))
                        .limit(2)
                        .map(row -> row.get("id") + " " + row.get("name")))
                .satisfiesExactly(
                        first -> assertThat(first).matches("c4000 (noise_.|misfit)"),
                        next -> assertThat(next).isEqualTo("c70 length"));
        assertThat(summary.rows().stream()
                        .filter(row -> row.get("name").equals("bic"))
                        .map(row -> number(row, "quantile_error")))
                .singleElement()
                .matches(error -> error > 0 && error < 1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit", "detect"})
    void theLibraryRanksAsTheSummaryDoes(String command) throws IOException {
        double[] x = Simulation.trapezoid().x(40);
        Model model = Model.of("LLL");
        Ranking ranking = command.equals("fit") ? Ranking.ofFits(model) : Ranking.ofDetections();
        StringBuilder text = new StringBuilder("id,x,y\n");
        try (Fitter fitter = Fitter.create()) {
            for (int c = 0; c < 30; c++) {
                String id = "c" + c;
                double[] y = Simulation.trapezoid().y(x, 1, c);
                text.append(rows(x.length, i -> id + "," + x[i] + "," + y[i]));
                Curve curve = Curve.of(x, y);
                Fit fit = command.equals("fit")
                        ? fitter.fit(model, curve)
                        : BicDetector.of("L").detect(fitter, curve).fit();
                ranking.add(id, Measures.of(fit, curve));
            }
        }
        assertThat(table(text.toString(), command + " --summary").rows().stream()
                        .filter(row -> row.get("kind").equals("unusual"))
                        .map(row -> new Unusual(
                                row.get("id"), row.get("name"), number(row, "value"), number(row, "score"))))
                .hasSize(20)
                .isEqualTo(ranking.mostUnusual());
    }

    @ParameterizedTest
    @CsvSource({"fit --segments CC --join free, noise_1, change_point_1", "detect --segments C, noise, change_points"})
    void columnsShareAChangeAndAreJudgedApart(String command, String noise, String change) throws IOException {
        Random random = new Random(4);
        String wide = "t,a,b,c,loud,d\n"
                + rows(
                        60,
                        i -> IntStream.range(0, 5)
                                .mapToObj(c -> (i + c) % 11 == 0
                                        ? ""
                                        : "" + ((i > 40 ? 5 : 0) + (c == 3 ? 9 : 1) * random.nextGaussian()))
                                .collect(Collectors.joining(",", i + ",", "")));
        assertJudged(table(wide, command + " --wide --together --limit " + noise + "=..3 --summary"), change, "loud");
    }

    @Test
    void footprintsShareTheirChangePointsAndAreJudgedApart() throws IOException {
        Path summary = folder.resolve("summary.csv");
        List<Object> words =
                new ArrayList<>(List.of("footprint", "--together", "--limit", "width=..70", "--summary", summary));
        for (int tire = 0; tire < 7; tire++) {
            float[] levels = new DrawnTire(90, tire == 2 ? 80 : 60, 14, 6, 0, DrawnTire.Pattern.SLICK)
                    .scene()
                    .levels(120, 1, 1, tire == 2 ? 9 : 1, new Random(tire));
            words.add(Files.writeString(
                    folder.resolve("tire" + tire + ".csv"),
                    "x,y,pressure\n" + rows(levels.length, i -> i % 120 + "," + i / 120 + "," + levels[i])));
        }
        assertJudged(new Run(Run.of(words.toArray()).status(), Files.readString(summary), ""), "length", "tire2");
    }

    /** One curve fails and is the most unusual, though all have the same value of a measure. */
    private static void assertJudged(Run summary, String shared, String odd) {
        assertThat(summary.status()).isEqualTo(4);
        assertThat(summary.rows())
                .anySatisfy(row -> assertThat(row).containsEntry("name", "fail").containsEntry("count", "1"))
                .anySatisfy(row -> assertThat(row).containsEntry("name", shared).containsEntry("sd", "0.0"))
                .filteredOn(row -> row.get("kind").equals("unusual"))
                .first()
                .satisfies(row -> assertThat(row).containsEntry("id", odd));
    }

    @Test
    void byIsSuggestedOnlyWhereItWouldHelp() {
        assertThat(Stream.<IntFunction<String>>of(
                                i -> "mm," + i % 20,
                                i -> (i < 20 ? "load," : "hold,") + i,
                                i -> i % 3 + "," + i,
                                i -> "note" + (char) ('A' + i % 26) + i + "," + i % 20,
                                i -> (i < 20 ? "a," : "b,") + i % 20,
                                i -> (i < 18 ? "a," : "b,") + i / 3 % 6)
                        .map(start -> "label,x,y\n" + rows(40, i -> start.apply(i) + "," + i % 7))
                        .map(table -> run(table, "fit --segments L").err().contains("--by label")))
                .containsExactly(false, false, false, false, true, true);
    }

    private static String trapezoid(String keys, int first, int second) {
        return rows(
                40,
                i -> keys + "," + i / 10.0 + "," + (Math.min(Math.min(i, first), first + second - i) + 0.01 * (i % 2)));
    }

    private static String rows(int count, IntFunction<String> row) {
        return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
    }

    private static Run run(String input, String command) {
        return Run.withInput(input, (Object[]) (command + " -").split(" "));
    }

    /** What the command's last option writes. */
    private Run table(String input, String command) throws IOException {
        Path file = folder.resolve("table.csv");
        Run run = Run.withInput(
                input,
                Stream.concat(Stream.of(command.split(" ")), Stream.of(file, "-"))
                        .toArray());
        assertThat(run.status()).as(run.err()).isNotIn(1, 2);
        return new Run(run.status(), Files.readString(file), "");
    }

    private static double number(Map<String, String> row, String heading) {
        return Double.parseDouble(row.get(heading));
    }
}
