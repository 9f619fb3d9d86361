package io.segfit.spark;

import static io.segfit.spark.Local.SPARK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Fitter;
import io.segfit.Model;
import io.segfit.Simulation;
import io.segfit.cli.LocalFits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SparkFitterTest {
    private static final SparkFitter LLL = SparkFitter.of(Model.of("LLL"));
    private static final ObjectMapper JSON = new ObjectMapper();

    private static Path file;
    private static Dataset<Row> points;

    @BeforeAll
    static void read(@TempDir Path folder) throws IOException {
        file = Local.curves(folder);
        points = SPARK.read()
                .option("header", true)
                .option("escape", "\"")
                .schema("curve string, x double, y double, w double, t int, z double")
                .csv(file.toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--segments LCL --knots anywhere --min-points 10% --se W",
                "--segments auto --covariates z",
                "--segments LL --join free --order t --weights 4",
                "--method bayes",
                "--method mmp --prior r=10,s=40",
                "--method mmnpr",
                "--segments LL --family student --predict 1,2.5 --standard-errors true",
                "--segments LL --y w --log y --slopes up,any --autocorrelation 0.3",
                "--segments LL --intervals profile --level 0.9",
                "--segments LL --intervals bootstrap --test true --replicates 49 --seed 7"
            })
    void shuffledRowsGiveTheRecordsOfTheCommandLine(String options) throws IOException {
        Dataset<Row> fits = fitter(options).fit(scattered());
        assertThat(records(fits.toJSON().collectAsList()))
                .hasSize(8)
                .containsExactlyInAnyOrderElementsOf(records(LocalFits.of(
                        "fit",
                        file,
                        "json",
                        List.of(options.replace(" true", "").split(" ")))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--max-changes any --weights w",
                "--max-changes 2 --together",
                "--method auto",
                "--method dcd",
                "--method ppm --sampler gibbs --seed 5"
            })
    void detectGivesTheRecordsOfTheCommandLine(String options) throws IOException {
        assertThat(records(fitter(options).detect(scattered()).toJSON().collectAsList()))
                .hasSize(8)
                .containsExactlyInAnyOrderElementsOf(
                        records(LocalFits.of("detect", file, "json", List.of(options.split(" ")))));
    }

    @Test
    void rowsWithNoExposureAreDroppedAndCounted() {
        Dataset<Row> curve = SPARK.sql(
                "select 1 as id, sequence(1, 9) as x, array(1, 2, 0, 4, 9, 4, 3, 2, 0) as y, array(1, 1, 0, 1, 1, 1, 1, 1, 1) as weeks");
        Row fit = fitter("--segments LL --family poisson --exposure weeks")
                .fit(curve)
                .select("status", "n", "dropped")
                .first();
        assertThat(fit.mkString(" ")).isEqualTo("ok 8 1");
    }

    @Test
    void panelGivesTheRecordOfTheCommandLine(@TempDir Path folder) throws IOException {
        Path counts = Files.write(
                folder.resolve("panel.csv"),
                IntStream.range(-1, 100)
                        .mapToObj(i -> i < 0
                                ? "id,x,y"
                                : i / 20 + "," + i % 20 + "," + (i * i % 3 + (i % 20 > 8 + i / 20 ? 6 : 1)))
                        .toList());
        Dataset<Row> series = SPARK.read().option("header", true).csv(counts.toString());
        assertThat(records(SparkFitter.parse(Map.of())
                        .panel(series.repartition(3))
                        .toJSON()
                        .collectAsList()))
                .isEqualTo(records(LocalFits.of("panel", counts, "json", List.of())));
    }

    @Test
    void curvesLongerThanAFragmentAreWhole() {
        Dataset<Row> interleaved = SPARK.sql("select id % 2 as id, id as x, sin(id) as y from range(0, 300000, 1, 2)");
        assertThat(fitter("--segments L").fit(interleaved).select("by_id", "n").collectAsList())
                .containsExactlyInAnyOrder(RowFactory.create(0L, 150_000), RowFactory.create(1L, 150_000));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "k",
                "int(k)",
                "tinyint(k)",
                "string(k)",
                "k / 2",
                "cast(k as decimal(30, 2))",
                "date_from_unix_date(k)",
                "timestamp_seconds(k)",
                "make_timestamp_ntz(2024, 1, 1, k, 0, 0)",
                "struct(k, string(k))",
                "array(k, 1)"
            })
    void parquetFilesGiveTheFitsOfTheirRows(String key, @TempDir Path folder) {
        Dataset<Row> rows = SPARK.range(0, 12_000, 1, 2)
                .selectExpr("id", "nullif(id div 500 % 5, 3) as k")
                .selectExpr(
                        "if(id % 97 = 0, null, sin(id) + abs(id - 6000) / 900) as y",
                        key + " as curve", "double(id) as x", "if(id < 9000, 'old', 'new') as rig");
        String files = folder.resolve("points").toString();
        rows.write().partitionBy("rig").parquet(files);
        SparkFitter fitter = SparkFitter.parse(Map.of("segments", "LL", "by", "rig,curve"));
        assertThat(fitter.fit(SPARK.read().parquet(files)).toJSON().collectAsList())
                .hasSize(10)
                .containsExactlyInAnyOrderElementsOf(fitter.fit(rows).toJSON().collectAsList());
    }

    @Test
    void resultsCanBeJoinedToThemselves() {
        Dataset<Row> fits = LLL.fit(points);
        assertThat(fits.join(fits, "id").count()).isEqualTo(8);
    }

    /** An action on an RDD does not have its tasks interrupted. Left alone, this search would take years. */
    @Test
    @Timeout(120)
    void aCancelledJobStopsItsFits() throws InterruptedException {
        Dataset<Row> noise =
                SPARK.sql("select 1 as id, sequence(1, 5000) as x, transform(sequence(1, 5000), i -> sin(i * i)) as y");
        var action = fitter("--segments LLLLLL --engine reference")
                .fit(noise)
                .javaRDD()
                .countAsync();
        while (!isFitting()) {
            Thread.sleep(10);
        }
        assertThat(action.cancel(false)).isTrue();
        while (isFitting()) {
            Thread.sleep(10);
        }
    }

    @Test
    void arraysGiveTheBitsOfALocalBatch() {
        CurveBatch batch = Simulation.trapezoid().batch(2500, 40, 1);
        List<Row> rows = IntStream.range(0, batch.size())
                .mapToObj(c -> row(c, batch.get(c)))
                .toList();
        Dataset<Row> curves =
                SPARK.createDataFrame(rows, StructType.fromDDL("`tire.no` long, x array<double>, y array<double>"));
        List<Row> fits = LLL.withOption("by", "tire.no")
                .fit(curves)
                .select("`tire.no`", "log_likelihood")
                .collectAsList();
        try (Fitter fitter = Fitter.create()) {
            var local = fitter.fitAll(Model.of("LLL"), batch);
            assertThat(fits)
                    .isEqualTo(IntStream.range(0, batch.size())
                            .mapToObj(c -> RowFactory.create((long) c, local.logLikelihood(c)))
                            .toList());
        }
    }

    @Test
    void aBadArrayFailsOnlyItsCurve() {
        Dataset<Row> curves = SPARK.sql("""
                select * from values
                  ('gap', sequence(1, 9), array(1, 2, 3, 4, null, 4, 3, 2, 0)),
                  ('unequal', sequence(1, 3), array(1, 2)),
                  ('infinite', sequence(1, 2), array(1, double('inf'))),
                  ('none', null, null), (null, array(1), array(1)) as curves(id, x, y)""");
        assertThat(SparkFitter.of(Model.of("LL"))
                        .fit(curves)
                        .select("id", "status", "dropped", "message")
                        .collectAsList())
                .containsExactly(
                        RowFactory.create("gap", "ok", 1, null),
                        RowFactory.create("unequal", "bad_cell", null, "x has 3 values, but y has 2"),
                        RowFactory.create(
                                "infinite", "bad_cell", null, "'Infinity' in column y is not a finite number"),
                        RowFactory.create("none", "too_short", null, "the curve has 0 points, and LL needs at least 6"),
                        RowFactory.create("", "bad_cell", null, "column id is empty, so the row belongs to no curve"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            date'2024-03-01' + i | data | 2024-03-13 | days
            date'2024-03-01' + i | anywhere | 2024-03-13 12:00:00 | days
            timestamp_ntz'2024-03-09 14:30:00.25' + make_dt_interval(0, i) | data | 2024-03-10 02:30:00.25 | seconds
            timestamp'2024-03-10 00:00:00.000001' + make_dt_interval(0, i) | data | 2024-03-10 13:00:00.000001 | seconds
            """)
    void changePointsOfDatesAreDates(String x, String knots, String changePoint, String unit) {
        String y = "abs(i - " + (knots.equals("data") ? "12" : "12.5") + ")";
        Dataset<Row> curves = SPARK.sql("select 1 as id, transform(sequence(0, 29), i -> " + x
                + ") as x, transform(sequence(0, 29), i -> " + y + ") as y");
        Row fit = fitter("--segments LL --knots " + knots)
                .fit(curves)
                .selectExpr("string(change_points[0])", "unit")
                .first();
        assertThat(fit).isEqualTo(RowFactory.create(changePoint, unit));
    }

    @Test
    void placesMayBeGivenAsDates() {
        Dataset<Row> curve =
                SPARK.sql("select 1 as id, date'2024-03-01' + int(id) as x, abs(id - 12) as y from range(30)");
        assertThat(fitter("--segments LL --at 2024-03-13 --predict 2024-04-02")
                        .fit(curve)
                        .selectExpr(
                                "string(change_points[0])", "string(predictions[0].x)", "round(predictions[0].y, 6)")
                        .first())
                .isEqualTo(RowFactory.create("2024-03-13 00:00:00", "2024-04-02 00:00:00", 20.0));
    }

    @Test
    void checksRunUnlessTheyAreTurnedOff() {
        Dataset<Row> spiked = SPARK.sql(
                "select 1 as id, sequence(0, 59) as x, transform(sequence(0, 59), i -> abs(i - 30) + sin(i * i) / 5 + if(i = 12, 25, 0)) as y");
        SparkFitter bend = SparkFitter.of(Model.of("LL"));
        assertThat(bend.fit(spiked).select("warnings").first().<String>getList(0))
                .contains("outliers");
        assertThat(bend.withOption("no-checks", "true")
                        .fit(spiked)
                        .select("warnings")
                        .first()
                        .<String>getList(0))
                .isEmpty();
    }

    @Test
    void aBadStandardErrorIsNamedByItsX() {
        Dataset<Row> curve = SPARK.sql(
                "select 1 as id, sequence(11, 19) as x, array(1, 2, 3, 4, 5, 4, 3, 2, 0) as y, array(1, 1, 0, 1, 1, 1, 1, 1, 1) as err");
        assertThat(fitter("--segments LL --se err")
                        .fit(curve)
                        .select("status", "message")
                        .first())
                .isEqualTo(RowFactory.create(
                        "bad_weight", "at x = 13.0, the standard error in column err is 0.0, but must be positive"));
    }

    @Test
    void allRowsAreOneCurveWhenAskedTo() {
        assertThat(LLL.withOption("by", "")
                        .withOption("segments", "LL")
                        .fit(points)
                        .select("n")
                        .collectAsList())
                .containsExactly(RowFactory.create(390));
    }

    @Test
    void keysKeepTheirCurvesApart() {
        Dataset<Row> curves = SPARK.sql(
                "select *, array(1) as x, array(1) as y from values ('a/b', 'c'), ('a', 'b/c') as keys(rig, unit)");
        assertThat(LLL.withOption("by", "rig,unit")
                        .fit(curves)
                        .select("id", "rig", "by_unit")
                        .collectAsList())
                .containsExactly(RowFactory.create("a\\/b/c", "a/b", "c"), RowFactory.create("a/b\\/c", "a", "b/c"));
    }

    @Test
    void keptColumnsKeepTheirTypesAndGroupTheSummary() {
        Dataset<Row> curves = SPARK.sql(
                "select id, int(id % 2) as rig, sequence(1, 20) as x, transform(sequence(1, 20), i -> abs(i - 5 - id)) as y from range(4)");
        SparkFitter fitter = fitter("--segments LL --keep rig --limit change_point_1=6..");
        assertThat(fitter.fit(curves).select("rig", "keys.rig", "verdict").first())
                .isEqualTo(RowFactory.create(0, "0", "fail"));
        assertThat(fitter.withOption("table", "summary")
                        .withOption("summary-by", "rig")
                        .fit(curves)
                        .where("name = 'change_point_1' and kind = 'measure'")
                        .select("rig", "mean")
                        .collectAsList())
                .containsExactly(RowFactory.create("0", 6.0), RowFactory.create("1", 7.0));
    }

    @Test
    void floatsKeepTheStepThatTheyWereRoundedTo() {
        Dataset<Row> curves = SPARK.sql(
                "select 1 as id, sequence(0, 29) as x, transform(sequence(0, 29), i -> float(abs(i - 12) / 10)) as y");
        Row fit = SparkFitter.of(Model.of("LL"))
                .fit(curves)
                .selectExpr("pieces[0].variance")
                .first();
        assertThat(fit.getDouble(0)).isCloseTo(0.01 / 12, within(1e-15));
    }

    @Test
    void aTaskThatEndsEarlyLeavesNoThread() {
        assertThat(LLL.fit(points).limit(1).collectAsList()).hasSize(1);
        assertThat(isFitting()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --y force | no column 'force'; the columns are curve, x, y, w, t, z
            --segment LL | segment: not an option; those are x, y, by
            --order t | free joins
            --weights w --se w | only one
            --method bayes --covariates z | cannot have covariates
            --method bayes --time-limit 1 | time-limit needs method ml
            --time-limit 0 | time-limit
            --engine fast | engine
            """)
    void wrongOptionsAreRefusedOnTheDriver(String options, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fitter(options).fit(points))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            curve as tire;x;y | tell the curves apart
            curve;x;array(y) as y | arrays or neither
            curve;x;y > 0 as y | holds boolean
            array(x) as x;array(y) as y | tell the curves apart
            """)
    void wrongColumnsAreRefusedOnTheDriver(String columns, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LLL.fit(points.selectExpr(columns.split(";"))))
                .withMessageContaining(cause);
    }

    private static boolean isFitting() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().startsWith("segfit"));
    }

    /** Each curve is spread over the partitions, in no order. */
    private static Dataset<Row> scattered() {
        return points.repartition(2).sortWithinPartitions(functions.rand(1));
    }

    private static SparkFitter fitter(String flags) {
        String[] words = flags.split(" ", -1);
        Map<String, String> options = new HashMap<>();
        for (int w = 0; w < words.length; w += 2) {
            options.put(words[w].substring(2), w + 1 < words.length ? words[w + 1] : "true");
        }
        return SparkFitter.parse(options);
    }

    private static Row row(long id, Curve curve) {
        return RowFactory.create(
                id,
                IntStream.range(0, curve.size()).mapToDouble(curve::x).toArray(),
                IntStream.range(0, curve.size()).mapToDouble(curve::y).toArray());
    }

    private static List<ObjectNode> records(List<String> lines) throws JsonProcessingException {
        List<ObjectNode> records = new ArrayList<>();
        for (String line : lines) {
            records.add(((ObjectNode) JSON.readTree(line)).without("curve"));
        }
        return records;
    }
}
