package io.segfit.spark;

import static io.segfit.spark.Local.SPARK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchException;

import io.segfit.cli.LocalFits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.ParameterException;

class FitJobTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fit --segments auto --covariates z,w",
                "fit --method bayes",
                "fit --method mmnpr",
                "fit --segments LL --family student --predict 1,2.5 --standard-errors",
                "fit --intervals block --replicates 49 --covariates z",
                "detect --max-changes 2"
            })
    void csvHasTheRowsOfTheCommandLine(String flags) throws Exception {
        assertSameRows(Local.curves(folder), flags);
    }

    private void assertSameRows(Path input, String flags) throws Exception {
        Path output = folder.resolve("fits.csv");
        List<String> words = List.of(flags.split(" "));
        List<String> options = words.subList(1, words.size());
        run(Stream.concat(Stream.of(words.get(0), input, "-o", output), options.stream())
                .toArray());
        assertThat(lines(output)).hasSameElementsAs(LocalFits.of(words.get(0), input, "csv", options));
    }

    @ParameterizedTest
    @CsvSource({"--segments LL, 3", "--segments LL --together, 1"})
    void keysLimitsSegmentsAndSummaryAreThoseOfTheCommandLine(String model, int failing) throws Exception {
        StringBuilder text = new StringBuilder("lot,part,operator,x,y\n");
        Random random = new Random(1);
        for (int i = 0; i < 30; i++) {
            for (int part = 0; part < 9; part++) {
                String operator = part == 8 && i == 20 ? "z" : i == 0 ? "" : "=op" + part % 2;
                double y = Math.abs(i - 10 - part) + 0.3 * random.nextGaussian();
                text.append((part < 4 ? "-20C" : "a/b") + ",00" + part + "," + operator + "," + i + "," + y + "\n");
            }
        }
        Path input = Files.writeString(folder.resolve("in.csv"), text);
        String common = model + " --by lot,part --keep operator --limit change_point_1=..15 --summary-by lot";
        Function<String, List<String>> options =
                name -> Stream.of((common + " --segments-table @segments.csv --summary @summary.csv").split(" "))
                        .map(word -> word.startsWith("@")
                                ? folder.resolve(name + word.substring(1)).toString()
                                : word)
                        .toList();
        Path output = folder.resolve("fits.csv");
        assertThat(new FitJob(Stream.concat(Stream.of(input + "", "-o", output + ""), options.apply("spark").stream())
                                .toArray(String[]::new))
                        .run(SPARK))
                .isEqualTo(new FitJob.Ending("8 curves fitted, 1 failed; " + failing + " did not meet the limits", 4));
        assertThat(lines(output)).hasSameElementsAs(LocalFits.of("fit", input, "csv", options.apply("local")));
        assertThat(lines(folder.resolve("sparksegments.csv")))
                .hasSameElementsAs(Files.readAllLines(folder.resolve("localsegments.csv")));
        assertThat(rounded(lines(folder.resolve("sparksummary.csv"))))
                .isEqualTo(rounded(Files.readAllLines(folder.resolve("localsummary.csv"))));
    }

    @Test
    void aCovariateOfTextIsAFactor() throws Exception {
        StringBuilder text = new StringBuilder("curve,x,y,shift,z\n");
        for (int i = 0; i < 120; i++) {
            String shift = i == 7 ? "NA" : List.of("night", "day", "late").get(i % (1 + i / 40));
            text.append("c" + i / 40 + "," + i + "," + (i % 40 > 20 ? i : 3 * Math.sin(i)) + "," + shift + "," + i % 7
                    + "\n");
        }
        assertSameRows(
                Files.writeString(folder.resolve("shifts.csv"), text),
                "fit --segments LL --join free --covariates shift,z --season 5 --standard-errors");
    }

    @Test
    void aBadCellOrRowFailsOnlyItsCurve() throws Exception {
        Path input = Files.writeString(folder.resolve("rig.txt"), """
                tire;time;force;
                a;1;1;
                b;1;2d;
                a ;2; 3 ;
                c;1;2;5;x
                a;3;NA;
                d;1
                a;4;4e0;
                """);
        String output = folder.resolve("fits").toString();
        assertThat(run(
                        input,
                        "--input-format=csv",
                        "--delimiter",
                        ";",
                        "--output",
                        output,
                        "--by",
                        "tire",
                        "--x",
                        "time",
                        "--y",
                        "force",
                        "--segments",
                        "L"))
                .isEqualTo("1 curves fitted, 3 failed");
        assertThat(SPARK.read().parquet(output).select("tire", "n", "message").collectAsList())
                .containsExactlyInAnyOrder(
                        RowFactory.create("a", 3, null),
                        RowFactory.create("b", null, "'2d' in column force is not a finite number"),
                        RowFactory.create("c", null, "the row 'c;1;2;5;x' does not have a cell for each column"),
                        RowFactory.create("d", null, "the row 'd;1' does not have a cell for each column"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void idsWithLineBreaksStayApart(String lineEnd) throws Exception {
        StringBuilder text = new StringBuilder("x,y,id\n");
        for (int i = 0; i < 9; i++) {
            text.append(i + "," + i * i + ","
                    + List.of("\"rig\nleft\"", "\"rig\nright\"", "5\" rig").get(i % 3) + "\n");
        }
        Path input = Files.writeString(folder.resolve("in.csv"), text.toString().replace("\n", lineEnd));
        String output = folder.resolve("fits").toString();
        run(input, "-o", output, "--segments", "L");
        assertThat(SPARK.read().parquet(output).select("id", "n").collectAsList())
                .containsExactlyInAnyOrder(
                        RowFactory.create("rig\nleft", 3),
                        RowFactory.create("rig\nright", 3),
                        RowFactory.create("5\" rig", 3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "id,x,y\n"})
    void inputWithNoCurvesIsAnErrorAndLeavesNoOutput(String text) throws Exception {
        Path input = Files.writeString(folder.resolve("in.csv"), text);
        assertThat(catchException(() -> run(input, "-o", folder.resolve("fits"))))
                .hasMessage("there are no curves in " + input);
        assertThat(folder.resolve("fits")).doesNotExist();
    }

    @Test
    void aFolderOfCsvIsKnownByItsFilesAndKeepsTheNamesOfItsParts() throws Exception {
        for (String part : List.of("id=007", "id=7")) {
            Files.writeString(
                    Files.createDirectories(folder.resolve("in").resolve(part)).resolve("part.csv"),
                    "x,y\n1,1\n2,3\n3,4\n");
        }
        String output = folder.resolve("fits.csv.gz").toString();
        run(folder.resolve("in"), "-o", output, "--segments", "L");
        assertThat(Path.of(output)).isDirectoryContaining("glob:**.csv.gz");
        assertThat(SPARK.read()
                        .option("header", true)
                        .csv(output)
                        .select("id", "n")
                        .collectAsList())
                .containsExactlyInAnyOrder(RowFactory.create("007", "3"), RowFactory.create("7", "3"));
    }

    @Test
    void filesWithTheirColumnsInAnotherOrderAreRefused() throws Exception {
        Path first = Files.writeString(folder.resolve("a.csv"), "id,x,y\na,1,2\n");
        Path second = Files.writeString(folder.resolve("b.csv"), "id,y,x\nb,1,2\n");
        assertThat(FitJob.describe(catchException(() -> run(first, second, "-o", folder.resolve("fits")))))
                .contains("header");
    }

    @Test
    void parquetIsReadAndNeverOverwritten() throws Exception {
        String input = folder.resolve("curves").toString();
        SPARK.sql(
                        "select id, sequence(1, 20) as x, transform(sequence(1, 20), i -> abs(i - 5 - id)) as y from range(3)")
                .write()
                .parquet(input);
        assertThat(FitJob.describe(catchException(() -> run(input, "-o", input))))
                .startsWith("the output already exists");
        String output = folder.resolve("fits").toString();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> run(input, "-o", output, "--delimiter", ";"))
                .withMessageContaining("CSV input");
        run(input, "-o", output, "--segments", "LL");
        assertThat(SPARK.read()
                        .parquet(output)
                        .selectExpr("id", "change_points[0]")
                        .collectAsList())
                .containsExactlyInAnyOrder(
                        RowFactory.create("0", 5.0), RowFactory.create("1", 6.0), RowFactory.create("2", 7.0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            in | --output
            in -o | Missing required parameter
            in -o a --output b | only once
            in -o out --format json | parquet, csv
            in -o out.json | parquet or csv
            """)
    void wrongUsageIsRefused(String arguments, String cause) {
        assertThat(catchException(() -> new FitJob(arguments.split(" "))))
                .isInstanceOfAny(IllegalArgumentException.class, ParameterException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theHelpListsEveryOption() {
        assertThat(FitJob.commandLine(AnalysisKind.FIT).getUsageMessage())
                .contains(FitJob.options(AnalysisKind.FIT).options().stream()
                        .map(option -> "--" + option.name())
                        .toList())
                .contains("Default: native");
    }

    private static List<String> lines(Path output) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> parts = Files.list(output)) {
            for (Path part :
                    parts.filter(path -> path.toString().endsWith(".csv")).toList()) {
                lines.addAll(Files.readAllLines(part));
            }
        }
        return lines;
    }

    /** Sums differ in their last digits with the order of their terms. */
    private static List<String> rounded(List<String> lines) {
        return lines.stream()
                .map(line -> Pattern.compile("\\d+\\.\\d+(E-?\\d+)?")
                        .matcher(line)
                        .replaceAll(number -> String.valueOf(Float.parseFloat(number.group()))))
                .toList();
    }

    private static String run(Object... arguments) throws IOException, InterruptedException {
        return new FitJob(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new))
                .run(SPARK)
                .message();
    }
}
