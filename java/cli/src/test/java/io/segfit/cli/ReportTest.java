package io.segfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report of a batch. */
class ReportTest {
    private static final String IMAGE = "<img/src/onerror=alert(1)>";
    private static final String SCRIPT = "</script><!--<script>";

    @TempDir
    Path folder;

    @Test
    void aPersonSortsFiltersAndPicksCurvesInABrowser() throws Exception {
        Optional<Path> browser = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(
                browser.isPresent() || System.getenv("SEGFIT_NEEDS_BROWSER") != null,
                "chromium is not on the PATH, so the report is not tried in a browser");
        assertThat(browser).as("chromium on the PATH").isPresent();
        String input = "part,lot,day,force\n" + trapezoid("b,A", 20, 0) + trapezoid("long,A", 50, 0)
                + trapezoid(IMAGE + "," + SCRIPT, 30, 0) + trapezoid("a,A", 10, 0) + trapezoid("spiked,A", 34, 4)
                + "stub,A,2020-01-01,1\n";
        Path report = folder.resolve("my report.html");
        String options = "fit - --x day --y force --by part --keep lot --variance common --limit length=..40";
        Run.withInput(
                input,
                Stream.concat(Stream.of(options.split(" ", -1)), Stream.of("--report", report))
                        .toArray());
        assertThat(visit(browser.orElseThrow(), report).lines())
                .containsExactly(
                        "heading: 6 curves: 2 failed",
                        "first: long",
                        "origin: segfit " + options + " --report '" + report + "'",
                        "sorted: a b " + IMAGE + " spiked long stub",
                        "row: " + IMAGE,
                        "dates: 2020-02-10",
                        "charts: Fit day force Residuals",
                        "down: spiked spiked",
                        "end: long",
                        "histogram: a",
                        "verdict: long stub",
                        "warning: spiked",
                        "key: " + IMAGE,
                        "range: b " + IMAGE,
                        "search: " + IMAGE,
                        "markup: 0 3");
    }

    /** Long ids fill the page with few curves. */
    @Test
    void aFullPageKeepsTheFailingAndTheUnusualWhateverTheThreads() throws IOException {
        StringBuilder input = new StringBuilder("curve,x,y\n");
        String padding = "<".repeat(2000);
        for (int c = 0; c < 1700; c++) {
            for (int i = 0; i < (c % 100 == 99 ? 1 : 4); i++) {
                input.append(c + padding + "," + i + "," + ((c == 1234 ? 90 : 1 + c % 7) * i + i % 2) + "\n");
            }
        }
        List<String> pages = new ArrayList<>();
        for (int threads : new int[] {1, 3}) {
            Path report = folder.resolve("report.html");
            Run.withInput(input.toString(), "fit", "-", "--segments", "L", "--report", report, "--threads", threads);
            assertThat(Files.size(report)).isBetween(15_000_000L, 20_000_000L);
            pages.add(Files.readString(report).replace("\\u003c", "").replace("--threads " + threads, ""));
        }
        assertThat(pages.stream().distinct().count()).isOne();
        List<Integer> listed = Pattern.compile("(?m)^,?\\[\"(\\d+)\"")
                .matcher(pages.get(0))
                .results()
                .map(id -> Integer.valueOf(id.group(1)))
                .toList();
        assertThat(listed).doesNotHaveDuplicates().hasSizeLessThan(1700).contains(1234);
        assertThat(listed).filteredOn(c -> c % 100 == 99).hasSize(17);
    }

    /** It rises until x is 10, and stays level for the length. */
    private static String trapezoid(String keys, int length, double spike) {
        SplittableRandom noise = new SplittableRandom(1);
        StringBuilder rows = new StringBuilder();
        for (int x = 0; x < 70; x++) {
            double y = Math.min(Math.min(x, 10), 20 + length - x) * 10 + noise.nextDouble(0.2) + (x == 25 ? spike : 0);
            rows.append(keys + "," + LocalDate.of(2020, 1, 1).plusDays(x) + "," + y + "\n");
        }
        return rows.toString();
    }

    /** Returns what visitor.js saw. */
    private String visit(Path browser, Path page) throws IOException, InterruptedException {
        try (InputStream script = ReportTest.class.getResourceAsStream("visitor.js")) {
            Files.writeString(
                    page, "<script type=module>" + new String(script.readAllBytes(), UTF_8) + "</script>", APPEND);
        }
        List<String> command = new ArrayList<>(List.of(browser.toString()));
        command.addAll(List.of(("--headless --disable-gpu --disable-quic --no-first-run --disable-sync"
                        + " --disable-background-networking --disable-component-update"
                        + " --virtual-time-budget=60000 --dump-dom")
                .split(" ", -1)));
        if (System.getProperty("user.name").equals("root")) {
            // It will not start as root otherwise.
            command.add("--no-sandbox");
        }
        command.addAll(List.of(
                "--user-data-dir=" + folder.resolve("profile"), page.toUri().toString()));
        Path dom = folder.resolve("dom.html");
        Path log = folder.resolve("log.txt");
        Process process = new ProcessBuilder(command)
                .redirectOutput(dom.toFile())
                .redirectError(log.toFile())
                .start();
        if (!process.waitFor(3, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        Matcher seen = Pattern.compile("data-seen=\"([^\"]*)").matcher(Files.readString(dom));
        assertThat(seen.find())
                .as("the visit ended; the browser said %s", Files.readString(log))
                .isTrue();
        return URLDecoder.decode(seen.group(1), UTF_8);
    }
}
