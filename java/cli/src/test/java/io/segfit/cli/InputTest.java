package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputTest {
    private static final int POINTS = 30;

    @TempDir
    Path folder;

    /** A trapezoid with corners at points 5 and 20, counted from 0. */
    private static int y(int point) {
        return 10 * Math.min(Math.min(point, 5), 25 - point);
    }

    private static String table(String header, IntFunction<String> row) {
        return header + "\n" + IntStream.range(0, POINTS).mapToObj(row).collect(Collectors.joining("\n"));
    }

    private static Run fit(String input, String... options) {
        return Run.withInput(
                input,
                Stream.concat(Stream.of("fit", "-", "--format", "csv"), Stream.of(options))
                        .toArray());
    }

    static byte[] workbook() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "see the next sheet");
            Worksheet sheet = book.newWorksheet("Data");
            sheet.value(0, 0, "Rig 4");
            sheet.value(2, 0, "day");
            sheet.value(2, 1, "force");
            for (int i = 0; i < POINTS; i++) {
                sheet.value(3 + i, 0, LocalDate.of(2024, 3, 1).plusDays(i));
                sheet.style(3 + i, 0).format("dd/mm/yyyy").set();
                sheet.value(3 + i, 1, y(i));
            }
        }
        return bytes.toByteArray();
    }

    @Test
    void aWorkbookIsReadWithItsDates() throws IOException {
        Run run = Run.withInput(workbook(), "fit", "-", "--format", "csv");
        assertThat(run.column("change_point_1")).containsExactly("2024-03-06");
        assertThat(run.err()).contains("read sheet 'Data'");
        assertThat(Run.withInput(workbook(), "fit", "-", "--format", "csv", "--sheet", "2")
                        .out())
                .isEqualTo(run.out());
        assertThat(Run.withInput(workbook(), "fit", "-", "--sheet", "Other").err())
                .contains("'Notes', 'Data'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            yyyy-MM-dd | 2024-03-06 | 15.0
            dd.MM.yyyy | 2024-03-06 | 15.0
            M/d/yy | 2024-03-06 | 15.0
            d-MMM-yy | 2024-03-06 | 15.0
            MMMM d, yyyy | 2024-03-06 | 15.0
            dd/MM/yyyy HH:mm | 2024-03-06T13:30:00 | 1296000.0
            M/d/yyyy h:mm:ss a | 2024-03-06T13:30:00 | 1296000.0
            yyyy-MM-dd'T'HH:mm:ss.SSS+02:00 | 2024-03-06T11:30:00Z | 1296000.0
            """)
    void datesComeBackAsDates(String pattern, String first, String length) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        Run run = fit(table("when;value", i -> format.format(LocalDateTime.of(2024, 3, 1 + i, 13, 30)) + ";" + y(i)));
        assertThat(run.rows().get(0))
                .containsEntry("change_point_1", first)
                .containsEntry("length", length)
                .containsEntry("unit", first.contains("T") ? "seconds" : "days");
    }

    @Test
    void aWorkbookHandsOverItsNumbersAndTimesWithAllTheirDigits() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("Data");
            for (int i = 0; i < POINTS; i++) {
                sheet.value(i, 0, (43_200 + 250e-6 * i) / 86_400);
                sheet.style(i, 0).format("hh:mm:ss.000").set();
                sheet.value(i, 1, y(i) + 1 / 3.0);
            }
        }
        Path fitted = folder.resolve("fitted.csv");
        // A decimal mark is for text, and says nothing of numbers that are stored as such.
        Run run = Run.withInput(
                bytes.toByteArray(), "fit", "-", "--format", "csv", "--decimal", "comma", "--fitted", fitted);
        assertThat(run.column("change_point_1")).containsExactly("12:00:00.00125");
        assertThat(new Run(0, Files.readString(fitted), "").column("y"))
                .map(Double::valueOf)
                .isEqualTo(
                        IntStream.range(0, POINTS).mapToObj(i -> y(i) + 1 / 3.0).toList());
    }

    @Test
    void aWorkbookOfManyBlocksKeepsItsCurvesAndRowNumbers() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("Data");
            List<String> names = List.of("curve", "x", "y", "w");
            names.forEach(name -> sheet.value(2, names.indexOf(name), name));
            for (int i = 0; i < 1000 * POINTS; i++) {
                sheet.value(5 + i, 0, "c" + i / POINTS);
                sheet.value(5 + i, 1, i % POINTS);
                sheet.value(5 + i, 2, y(i % POINTS));
                sheet.value(5 + i, 3, i == 29_000 ? 0 : 1);
            }
        }
        assertThat(Run.withInput(bytes.toByteArray(), "fit", "-", "--weights", "w")
                        .err())
                .contains("999 curves fitted", "c966: standard input, line 29006: the weight");
    }

    @Test
    void aSmallWorkbookThatRepeatsALongTextIsRefused() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        String remark = "a".repeat(30_000);
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("Data");
            for (int i = 0; i < 10_000; i++) {
                sheet.value(i, 0, i);
                sheet.value(i, 1, remark);
            }
        }
        assertThat(Run.withInput(bytes.toByteArray(), "fit", "-").err()).contains("too large for a workbook");
    }

    @Test
    void datesAreXWhereverTheyStand() {
        assertThat(fit(table("value,when", i -> y(i) + "," + LocalDate.of(2024, 3, 1 + i)))
                        .column("change_point_2"))
                .containsExactly("2024-03-21");
    }

    @Test
    void whatIsAmbiguousIsAsked() {
        String monthly = table("when,value", i -> "01/" + (i % 12 + 1) + "/" + (2020 + i / 12) + "," + y(i));
        assertThat(fit(monthly).err()).contains("--date-order");
        assertThat(fit(monthly, "--date-order", "dmy").column("change_point_1")).containsExactly("2020-06-01");
        String grouped = table("x;y", i -> i + ";1," + (500 + y(i)));
        assertThat(fit(grouped).err()).contains("'1,", "--decimal");
        assertThat(fit(grouped, "--decimal", "point").column("piece_2_c0").get(0))
                .matches("1549.99.*|1550.0.*");
    }

    @Test
    void missingCellsAreCountedAndStillCountAsRows() {
        Run run = fit(table("force", i -> i == 2 ? "NA" : i == 9 ? "nan" : y(i) + ",5"));
        assertThat(run.rows().get(0))
                .containsEntry("dropped", "2")
                .containsEntry("n", "28")
                .containsEntry("change_point_2", "21.0");
    }

    @Test
    void javaSyntaxAndStrayCellsAreBadCells() {
        for (String bad : List.of("5d", "0x1p3", "Infinity", "1e999", "1,5", "#DIV/0!")) {
            assertThat(fit(table("x,y", i -> i + "," + (i == 7 ? bad : y(i) + ".25")))
                            .err())
                    .as(bad)
                    .contains("standard input, line 9");
        }
    }

    @Test
    void severalFilesAndColumnsNameTheirCurves() throws IOException {
        Path a = Files.writeString(folder.resolve("left.csv"), table("x,y", i -> i + "," + y(i)));
        Path b = Files.writeString(folder.resolve("broken.csv"), "nothing here");
        assertThat(Run.of("fit", a, b, "--format", "csv").rows())
                .extracting(row -> row.get("id") + " " + row.get("status"))
                .containsExactly("left ok", "broken unreadable");
        assertThat(fit(
                                table("rig,run,x,y", i -> "a,01," + i + "," + y(i) + "\nb,01," + i + "," + y(i)),
                                "--by",
                                "rig,run")
                        .column("id"))
                .containsExactly("a/01", "b/01");
        assertThat(fit(table("t,007,8", i -> i + "," + y(i) + "," + (i == 3 ? "" : y(i))), "--wide")
                        .rows())
                .extracting(row -> row.get("id") + " " + row.get("n"))
                .containsExactly("007 30", "8 29");
    }

    @Test
    void aCurveThatComesBackIsGatheredOrRefusedButNeverFittedTwice() throws IOException {
        String late = Run.curves(2000, 240) + "c1,6.0,0.0\n";
        Run file = Run.of("fit", Files.writeString(folder.resolve("late.csv"), late), "--format", "csv");
        assertThat(file.column("n")).hasSize(2000).startsWith("241", "240");
        Run stream = fit(late + "#".repeat(1 << 20));
        assertThat(stream.out()).isEmpty();
        assertThat(stream.err()).contains("'c1'", "--gather");
        assertThat(fit(late, "--gather").out()).isEqualTo(file.out());
    }

    @Test
    void lineNumbersAndQuotedLineEndsSurviveTheBlocks() {
        String rows = IntStream.range(0, 120_000)
                .mapToObj(i -> "\"c" + i / POINTS + "\"," + i % POINTS + "," + (i == 119_990 ? "oops" : y(i % POINTS))
                        + ",\"a\r\nb\"")
                .collect(Collectors.joining("\r\n"));
        Run run = fit("curve,x,y,remark\r\n" + rows);
        assertThat(run.err()).contains("3,999 curves fitted", "line " + (2 + 2 * 119_990) + ": 'oops'");
    }

    @Test
    void oversizedInputIsRefusedInASmallHeap() throws Exception {
        Path line = packed("line.gz", "", "1", 400);
        Path rows = packed("rows.gz", "x,y\n", "1,2\n", 400);
        Path blanks = packed("blanks.gz", "x,y\n1,2\n2,3\n", "\n", 400);
        Path wide = Files.writeString(folder.resolve("wide.csv"), ("1,".repeat(300_000) + "1\n").repeat(3));
        Run run = Run.forked(folder, List.of("-Xmx256m"), "fit", line, rows, blanks, wide);
        assertThat(run.err())
                .contains(
                        "longer than 16 MB",
                        "more than 10,000,000 points",
                        "unpacks to over",
                        "more than 250000 columns");
    }

    private Path packed(String name, String head, String repeated, int megabytes) throws IOException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(member)) {
            out.write(repeated.repeat((1 << 20) / repeated.length()).getBytes(StandardCharsets.UTF_8));
        }
        try (OutputStream file = Files.newOutputStream(folder.resolve(name));
                GZIPOutputStream first = new GZIPOutputStream(file)) {
            first.write(head.getBytes(StandardCharsets.UTF_8));
            first.finish();
            for (int i = 0; i < megabytes; i++) {
                member.writeTo(file);
            }
        }
        return folder.resolve(name);
    }
}
