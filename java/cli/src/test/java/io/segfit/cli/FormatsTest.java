package io.segfit.cli;

import static io.segfit.cli.ExportsTest.corners;
import static io.segfit.cli.ExportsTest.y;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The formats other than delimited text. The binary samples come from make_samples.py. */
class FormatsTest {
    @TempDir
    Path folder;

    private static byte[] sample(String name) throws IOException {
        return switch (name) {
            case "points.jsonl" ->
                lines(60, i -> "{\"id\":\"" + "ab".charAt(i / 30) + "\",\"x\":" + i % 30 + ",\"y\":" + y(i % 30) + "}")
                        .getBytes(UTF_8);
            case "lists.jsonl" ->
                lines(
                                2,
                                c -> "{\"id\":\"" + "ab".charAt(c) + "\",\"x\":"
                                        + IntStream.range(0, 30).boxed().toList() + ",\"y\":"
                                        + IntStream.range(0, 30)
                                                .mapToObj(ExportsTest::y)
                                                .toList() + "}")
                        .getBytes(UTF_8);
            case "records.json" ->
                ("[" + new String(sample("points.jsonl"), UTF_8).strip().replace('\n', ',') + "]").getBytes(UTF_8);
            case "tables.zip" ->
                zip(Map.of(
                        "in/a.csv",
                        lines(30, i -> i + "," + y(i)),
                        "in/b.csv",
                        lines(30, i -> i + ";" + y(i)),
                        "README.txt",
                        "Two curves."));
            case "merged.xlsx" ->
                workbook(
                        lines(
                                61,
                                r -> "<row>"
                                        + (r == 0
                                                ? text("id") + text("x") + text("y")
                                                : (r % 30 == 1 ? text(r == 1 ? "a" : "b") : "<c/>") + "<c><v>"
                                                        + (r - 1) % 30 + "</v></c><c s='1'><v>" + y((r - 1) % 30)
                                                        + "</v></c><c r='XFD" + (r + 1) + "' s='1'/>")
                                        + "</row>"),
                        "<mergeCells><mergeCell ref='A2:A31'/><mergeCell ref='A32:A61'/></mergeCells>");
            case "mat.asf" ->
                ("ROW_SPACING 2 mm\nCOL_SPACING 3 mm\nASCII_DATA @@\n\nFrame 1\n" + grid("0", ",B") + "\nFrame 2\n"
                                + grid("0", ",B") + "@@\n")
                        .getBytes(UTF_8);
            case "idle.csv" -> grid("", "").getBytes(UTF_8);
            case "list.csv" ->
                ("x,y,p\n" + lines(640, i -> i % 16 + "," + i / 16 + "," + pressure(i / 16, i % 16))).getBytes(UTF_8);
            case "padded-list.csv" ->
                ("Mat 7,,,\n,,,\np,Y [mm],X [mm],\n-,-,-,\n"
                                + lines(640, i -> pressure(i / 16, i % 16) + "," + i / 16 + "," + i % 16 + ",seen"))
                        .getBytes(UTF_8);
            default -> {
                try (InputStream in = FormatsTest.class.getResourceAsStream(name)) {
                    yield in.readAllBytes();
                }
            }
        };
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(i -> line.apply(i) + "\n").collect(Collectors.joining());
    }

    private static int pressure(int row, int column) {
        return row < 4 || row > 34 || column < 4 || column > 11 ? 0 : 4 * Math.min(Math.min(row - 4, 5), 34 - row) + 4;
    }

    private static String grid(String idle, String end) {
        return lines(
                40,
                r -> IntStream.range(0, 16)
                                .mapToObj(c -> pressure(r, c) == 0 ? idle : "" + pressure(r, c))
                                .collect(Collectors.joining(","))
                        + end);
    }

    private static String text(String text) {
        return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
    }

    /** Style 1 is an accounting format, 2 a Japanese date, and 3 a duration. */
    private static byte[] workbook(String rows, String after) throws IOException {
        return zip(Map.of(
                "[content_types].xml", "<Types/>",
                "_rels/.rels", "<R><R Type='/officeDocument' Target='xl/workbook.xml'/></R>",
                "xl/_rels/workbook.xml.rels",
                        "<R><R Id='r' Target='../xl/Sheet.xml'/><R Type='/styles' Target='styles.xml'/></R>",
                "xl/workbook.xml", "<workbook><sheet name='S' id='r'/><calcPr fullCalcOnLoad='1'/></workbook>",
                "xl/styles.xml",
                        "<s><numFmts><numFmt numFmtId='164' formatCode='#,##0.00\\ _D_M'/></numFmts><cellXfs><xf/><xf numFmtId='164'/><xf numFmtId='31'/><xf numFmtId='46'/></cellXfs></s>",
                "xl/sheet.xml", "<worksheet><sheetData>" + rows + "</sheetData>" + after + "</worksheet>"));
    }

    private static byte[] zip(Map<String, String> members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (var member : new TreeMap<>(members).entrySet()) {
                ZipEntry entry = new ZipEntry(member.getKey());
                entry.setTime(1L << 40);
                zip.putNextEntry(entry);
                zip.write(member.getValue().getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private static Run run(byte[] input, String command) {
        return Run.withInput(input, (Object[]) (command + " - --format csv").split(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "snappy.parquet",
                "gzip.parquet",
                "brotli.parquet",
                "lz4.parquet",
                "deltas.parquet",
                "lists.parquet",
                "older-lz4.parquet",
                "long.csv.zst",
                "columns.npz",
                "records.npy",
                "records.json",
                "points.jsonl",
                "lists.jsonl",
                "tables.zip",
                "merged.xlsx"
            })
    void everyFormatGivesTheSameCurves(String name) throws IOException {
        Run run = run(sample(name), "fit");
        assertThat(corners(run)).containsExactly("30 5.0 20.0", "30 5.0 20.0");
        assertThat(run.column("id")).containsExactly("a", "b");
    }

    @ParameterizedTest
    @CsvSource({
        "pivoted.parquet, fit --wide, 30 5.0 20.0",
        "range.parquet, fit, 30 110.0 140.0",
        "quarters.parquet, fit, 30 2021-04-01 2025-01-01",
        "durations.parquet, fit, 30 00:05:00 00:20:00",
        "months.npy, fit --y Größe, 30 1970-06-01 1971-09-01"
    })
    void xIsWhatItsWriterMeant(String name, String command, String corners) throws IOException {
        assertThat(corners(run(sample(name), command))).containsOnly(corners);
    }

    @Test
    void shortFloatsGiveTheFitOfTheirDigits() throws IOException {
        IntFunction<Double> tenths = i -> (10 * y(i) + i * 7 % 4) / 10.0;
        List<String> expected = run(lines(30, i -> i + "," + tenths.apply(i)).getBytes(UTF_8), "fit")
                .column("log_likelihood");
        byte[] widened =
                lines(30, i -> i + "," + (double) tenths.apply(i).floatValue()).getBytes(UTF_8);
        for (byte[] file : List.of(sample("floats.parquet"), sample("halves.parquet"), sample("floats.npy"), widened)) {
            assertThat(run(file, "fit").column("log_likelihood")).isEqualTo(expected);
        }
    }

    @Test
    void largeIdsStayApart() throws IOException {
        assertThat(run(sample("large-ids.npy"), "fit").column("id"))
                .containsExactly("1152921504606846976", "1152921504606846977");
    }

    @Test
    void jsonMayHaveAnyFormOfPandasOrJmh() {
        Function<IntFunction<String>, String> all =
                item -> lines(30, item).strip().replace('\n', ',');
        String values = all.apply(i -> "" + y(i));
        for (String json : List.of(
                "{'columns':['v'],'index':[" + all.apply(i -> "" + (i + 1)) + "],'data':["
                        + all.apply(i -> "[" + y(i) + "]") + "]}",
                "{'v':{" + all.apply(i -> "'" + (i + 1) + "':" + y(i)) + "}}",
                "{" + all.apply(i -> "'" + (i + 1) + "':{'v':" + y(i) + "}") + "}",
                "{'schema':{'primaryKey':['index']},'data':["
                        + all.apply(i -> "{'index':" + (i + 1) + ",'v':" + y(i) + "}") + "]}",
                "[" + all.apply(i -> "[" + (i + 1) + "," + y(i) + "]") + "]",
                "{\n 'y': [" + values + "]\n}",
                "[{'benchmark':'b','mode':'ss','primaryMetric':{'rawData':[[" + values + "],[" + values + "]]}}]",
                "[{'benchmark':'b','mode':'sample','primaryMetric':{'rawDataHistogram':[["
                        + all.apply(i -> "[[" + (y(i) - 1) + ",2],[" + (y(i) + 2) + ",1]]") + "]]}}]")) {
            assertThat(corners(run(json.replace('\'', '"').getBytes(UTF_8), "fit")))
                    .as(json)
                    .containsOnly("30 6.0 21.0");
        }
    }

    @Test
    void bzip2MayHaveAnyLevel() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new BZip2CompressorOutputStream(bytes, 1)) {
            out.write(sample("points.jsonl"));
        }
        assertThat(corners(run(bytes.toByteArray(), "fit"))).containsExactly("30 5.0 20.0", "30 5.0 20.0");
    }

    @Test
    void whatCannotBeReadIsNamed() throws IOException {
        assertThat(run("ARROW1\0\0".getBytes(UTF_8), "fit").err()).contains("Arrow", "read_feather");
        for (String result : List.of("<v/>", "<v>0</v>")) {
            String rows = lines(30, i -> "<row><c><v>" + i + "</v></c><c><f>A1*2</f>" + result + "</c></row>");
            assertThat(run(workbook(rows, ""), "fit").err()).contains("formula that was never calculated");
        }
        byte[] pages = sample("pages.tif");
        assertThat(run(Arrays.copyOf(pages, pages.length * 2 / 3), "footprint").column("status"))
                .containsExactly("ok", "unreadable");
    }

    @Test
    void theChecksumOfAPackedPageIsTested() throws IOException {
        byte[] file = sample("gzip.parquet");
        ByteArrayInputStream in = new ByteArrayInputStream(file, 4, file.length);
        int size = Util.readPageHeader(in).getCompressed_page_size();
        file[file.length - in.available() + size - 8] ^= 1;
        assertThat(run(file, "fit").err()).contains("damaged");
    }

    @Test
    void aFolderIsOneTable() throws IOException {
        Map<String, String> parts = Map.of(
                "id=a%2Fb/part-9.csv", "y,z\n" + lines(12, i -> y(i) + ",0"),
                "id=a%2Fb/part-10.csv", "z;y\n" + lines(18, i -> "0;" + y(i + 12)),
                "id=a%2Fb/part-11.csv", "y,z\n",
                "id=a%2Fb/.part-9.csv.crc", "\0",
                "id=c/part-0.csv", "y,z\n1,0\noops,0\n2,0\n",
                "_SUCCESS", "");
        for (var part : parts.entrySet()) {
            Path file = folder.resolve(part.getKey());
            Files.createDirectories(file.getParent());
            Files.writeString(file, part.getValue());
        }
        Run run = Run.of("fit", folder, "--x", "y", "--y", "y", "--segments", "C", "--format", "csv");
        assertThat(run.column("id")).containsExactly("a/b", "c");
        assertThat(run.column("n")).containsExactly("30", "");
        assertThat(run.err()).contains("part-0.csv, line 3: 'oops'");
        assertThat(Run.of("fit", folder, "-o", folder.resolve("id=c/part-0.csv"))
                        .err())
                .contains("is an input");
    }

    @Test
    void partsThatAreNamedAreJoinedInTheOrderOfTheirNumbers() throws IOException {
        List<Object> arguments = new ArrayList<>(List.of("fit", "--format", "csv"));
        for (int part : new int[] {0, 10, 9}) {
            int from = part == 0 ? 0 : 10 * (part - 8);
            arguments.add(Files.writeString(
                    folder.resolve("part-" + part + ".csv"), "y\n" + lines(10, i -> "" + y(from + i))));
        }
        assertThat(corners(Run.of(arguments.toArray()))).containsExactly("30 6.0 21.0");
    }

    @Test
    void aMatrixHasACurveInEachRow() throws IOException {
        assertThat(corners(run(sample("rows.npy"), "fit --rows"))).containsExactly("30 6.0 21.0", "30 6.0 21.0");
    }

    @Test
    void zerosAfterAGzipFileArePadding() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(sample("points.jsonl"));
        }
        assertThat(corners(run(Arrays.copyOf(bytes.toByteArray(), 1024), "fit")))
                .hasSize(2);
    }

    @Test
    void aWorkbookHasManyWaysToHoldATime() throws IOException {
        Map<String, IntFunction<String>> cells = Map.of(
                "2024-03-06", i -> "<c s='2'><v>" + (45_352 + i) + "</v></c>",
                "1900-01-06", i -> "<c s='2'><v>" + (1 + i) + "</v></c>",
                "2024-01-06", i -> "<c t='d'><v>" + LocalDate.of(2024, 1, 1 + i) + "</v></c>",
                "30:00:00", i -> "<c s='3'><v>" + i / 4.0 + "</v></c>");
        for (var kind : cells.entrySet()) {
            String rows = lines(
                    30,
                    i -> "<row>" + kind.getValue().apply(i)
                            + (i == 9 ? "<c t='str'><f>A1</f><v/></c>" : "<c><v>" + y(i) + "</v></c>") + "</row>");
            assertThat(run(workbook(rows, ""), "fit").rows().get(0))
                    .containsEntry("change_point_1", kind.getKey())
                    .containsEntry("dropped", "1");
        }
    }

    @Test
    void parquetThatIsWrittenReadsBackWithItsLists() {
        Path file = folder.resolve("fits.parquet");
        String curves = Run.curves(40, 30) + "short,1,1\n";
        assertThat(Run.withInput(curves, "fit", "-", "-o", file).status()).isEqualTo(3);
        Path csv = folder.resolve("fits.csv");
        Run.withInput(curves, "fit", "-", "-o", csv);
        Function<Path, String> refit = fits -> Run.of(
                        "fit",
                        fits,
                        "--x",
                        "log_likelihood",
                        "--y",
                        "length",
                        "--by",
                        "status",
                        "--segments",
                        "L",
                        "--format",
                        "json")
                .out()
                .split("\n", -1)[0];
        assertThat(refit.apply(file)).contains("ok").isEqualTo(refit.apply(csv));
        assertThat(Run.of("fit", file, "--x", "breaks", "--y", "change_points").err())
                .contains("c1: the curve has 2 points");
    }

    @ParameterizedTest
    @CsvSource({
        "turned.jpg, 1, 20, 8",
        "inks.jpg, 1, 20, 8",
        "pages.tif, 2, 20, 8",
        "floating.tif, 1, 20, 8",
        "halves.tif, 1, 20, 8",
        "unsigned.tif, 1, 20, 8",
        "frames.npy, 2, 20, 8",
        "idle.csv, 1, 20, 8",
        "list.csv, 1, 20, 8",
        "padded-list.csv, 1, 20, 8",
        "mat.asf, 2, 40, 24"
    })
    void everyPictureOfAPatchGivesItsSize(String name, int frames, double length, double width) throws IOException {
        Run run = run(sample(name), "footprint --variance common");
        assertThat(run.column("length")).hasSize(frames).containsOnly(String.valueOf(length));
        assertThat(run.column("width")).containsOnly(String.valueOf(width));
    }

    @ParameterizedTest
    @Timeout(300)
    @CsvSource({
        "snappy.parquet, fit",
        "brotli.parquet, fit",
        "deltas.parquet, fit",
        "lists.parquet, fit",
        "quarters.parquet, fit",
        "records.json, fit",
        "columns.npz, fit",
        "records.npy, fit",
        "rows.npy, fit --rows",
        "points.jsonl, fit",
        "lists.jsonl, fit --stream",
        "tables.zip, fit",
        "merged.xlsx, fit",
        "idle.csv, fit --rows",
        "mat.asf, footprint",
        "list.csv, footprint",
        "pages.tif, footprint",
        "floating.tif, footprint",
        "turned.jpg, footprint"
    })
    void aDamagedFileGetsResultsOrAMessage(String name, String command) throws IOException {
        for (int seed = 0; seed < Integer.getInteger("damaged", 60); seed++) {
            Random random = new Random(seed * 0x9e3779b97f4a7c15L);
            byte[] file = sample(name);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                file[random.nextInt(file.length)] = (byte) (random.nextInt(4) == 0 ? 0xff : random.nextInt());
            }
            Run run = run(seed % 6 == 0 ? Arrays.copyOf(file, random.nextInt(file.length)) : file, command);
            assertThat(run.err()).as("seed %d", seed).doesNotContain("internal error", "out of memory", "\tat ");
            assertThat(run.status() == 0 ? run.out() : run.err()).isNotEmpty();
        }
    }
}
