package io.segfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class MonitorCommandTest {
    private static final String HEADER = "id,x,y\n";

    @TempDir
    Path folder;

    @Test
    void interleavedSeriesWithDatesAreWatchedPastBadRows() {
        String bad = "a,1970-01-05,1\na,1971-01-01,oops\nb,1971-01-01,\na,1971-01-01,1,2,3\nb,1971-01-01,inf\n";
        Run run = Run.withInput(HEADER + days(1, 150) + bad + days(151, 400), "monitor", "-", "--format", "csv");
        assertThat(run.status()).isZero();
        assertThat(run.column("id")).containsExactly("a", "b");
        assertThat(run.column("change_point")).containsExactly("1970-07-20", "1970-10-28");
        assertThat(run.column("direction")).containsExactly("up", "down");
        assertThat(run.column("skipped")).containsExactly("3", "2");
        assertThat(run.err()).contains("line 303", "oops", "2 alarms in 800 points of 2 series; skipped 5 points");
    }

    @Test
    void changesAreChosenByDirectionAndSize() {
        String input = HEADER + days(1, 400);
        assertThat(csv(input, "--direction", "down").column("id")).containsExactly("b");
        assertThat(csv(input, "--min-change", "15").column("id")).containsExactly("b");
    }

    @Test
    void countedRowsAndAClockGoOnFromOneRunToTheNext() {
        Path rows = folder.resolve("rows");
        Path clock = folder.resolve("clock");
        IntFunction<String> y = t -> y(t, t > 200 ? 10 : 0) + "\n";
        IntFunction<String> timed =
                t -> LocalTime.of(22, 0).plusMinutes(t).format(DateTimeFormatter.ISO_LOCAL_TIME) + "," + y.apply(t);
        csv("y\n" + lines(1, 150, y), "--state", rows);
        csv("x,y\n" + lines(1, 150, timed), "--state", clock);
        assertThat(csv("y\n" + lines(151, 300, y), "--state", rows).column("change_point"))
                .containsExactly("200.0");
        assertThat(csv("x,y\n" + lines(151, 300, timed), "--state", clock).column("change_point"))
                .containsExactly("25:20:00");
    }

    @Test
    @Timeout(120)
    void anAlarmComesAtOnceAndAKilledRunLeavesItsState() throws Exception {
        Path state = folder.resolve("state");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "monitor",
                        "-",
                        "--format=json",
                        "--state=" + state)
                .start();
        String first;
        try (Writer in = process.outputWriter(UTF_8);
                BufferedReader out = process.inputReader(UTF_8)) {
            in.write(HEADER + days(1, 250));
            in.flush();
            first = out.readLine();
            assertThat(csv(HEADER, "--state", state).err()).contains("another monitor is using it");
            while (!Files.exists(state)) {
                Thread.sleep(20);
            }
            process.destroyForcibly().waitFor();
        } finally {
            process.destroyForcibly();
        }
        String all = HEADER + days(1, 400);
        String rest = Run.withInput(all, "monitor", "-", "--format=json", "--state", state)
                .out();
        assertThat((first + "\n" + rest).replaceAll(",\"skipped\":\\d+", ""))
                .hasLineCount(2)
                .isEqualTo(Run.withInput(all, "monitor", "-", "--format=json")
                        .out()
                        .replace(",\"skipped\":0", ""));
    }

    /** The sample was written by a release, after 202 days, and is never written anew. */
    @Test
    void theFirstVersionOfAStateOpensUnlessItIsDamagedOrOfOtherOptions() throws IOException {
        Path state = folder.resolve("state");
        byte[] sample;
        try (InputStream in = getClass().getResourceAsStream("/stored/monitor-1.state")) {
            sample = in.readAllBytes();
        }
        String rest = HEADER + days(203, 400);
        Files.write(state, sample);
        assertThat(csv(rest, "--state", state, "--segments", "L").err()).contains("holds a monitor of steps");
        assertThat(csv("id,x,y\na,900,1\na,901,2\n", "--state", state).err()).contains("of the kind date");
        assertThat(csv(rest, "--state", state).column("change_point")).containsExactly("1970-07-20", "1970-10-28");
        for (int at : new int[] {0, 5, 9, 13, 20, 100, sample.length - 1}) {
            byte[] damaged = sample.clone();
            damaged[at] ^= 0x40;
            Run run = csv(rest, "--state", Files.write(state, damaged));
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err()).contains("cannot use the state", at == 0 ? "not a state" : "damaged");
            assertThat(state).hasBinaryContent(damaged);
        }
    }

    private static Run csv(String input, Object... options) {
        return Run.withInput(
                input,
                Stream.concat(Stream.of("monitor", "-", "--format=csv"), Stream.of(options))
                        .toArray());
    }

    /** Series a rises by 10 after day 200, and b falls by 20 after day 300. */
    private static String days(int from, int to) {
        return lines(from, to, t -> {
            LocalDate day = LocalDate.ofEpochDay(t);
            return "a," + day + "," + y(t, t > 200 ? 10 : 0) + "\nb," + day + "," + y(-t, t > 300 ? -20 : 0) + "\n";
        });
    }

    private static double y(int seed, double level) {
        return level + new Random(new Random(seed).nextLong()).nextGaussian();
    }

    private static String lines(int from, int to, IntFunction<String> line) {
        return IntStream.rangeClosed(from, to).mapToObj(line).collect(Collectors.joining());
    }
}
