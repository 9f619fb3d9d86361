package io.segfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.segfit.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results that must leave before the input ends, and outputs that must be written through. */
class StreamTest {
    @TempDir
    Path folder;

    /** Gives a line at a time, and notes how many lines of output there were whenever more was asked for. */
    private static final class Rig extends InputStream {
        final ByteArrayOutputStream out = new ByteArrayOutputStream();
        final List<Long> linesOut = new ArrayList<>();
        private final Iterator<String> lines;

        Rig(String input) {
            lines = input.lines().iterator();
        }

        @Override
        public int read() {
            throw new UnsupportedOperationException();
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            linesOut.add(out.toString(UTF_8).lines().count());
            return lines.hasNext()
                    ? new ByteArrayInputStream((lines.next() + "\n").getBytes(UTF_8)).read(into, offset, length)
                    : -1;
        }
    }

    @ParameterizedTest
    @CsvSource({"json, 0", "csv, 1", "table, 1"})
    void aResultLeavesAsSoonAsTheNextCurveStarts(String format, long heading) {
        String curves = Run.curves(2, 20);
        Rig rig = new Rig(curves + curves.substring(curves.indexOf('\n') + 1));
        Console console =
                new Console(rig, rig.out, new PrintStream(OutputStream.nullOutputStream(), true, UTF_8), false);
        assertThat(Main.run(console, "fit", "-", "--stream", "--format", format))
                .isZero();
        assertThat(List.of(rig.linesOut.get(22), rig.linesOut.get(42), rig.linesOut.get(62)))
                .containsExactly(heading + 1, heading + 2, heading + 3);
        assertThat(rig.out.toString(UTF_8).lines().count()).isEqualTo(heading + 4);
    }

    @Test
    void streamingChangesNoResult() {
        String curves = Run.curves(300, 40);
        assertThat(Run.withInput(curves, "fit", "-", "--format", "csv", "--stream")
                        .out())
                .isEqualTo(Run.withInput(curves, "fit", "-", "--format", "csv").out());
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void standardOutputByAnyNameIsWrittenThrough() throws Exception {
        Path input = Files.writeString(folder.resolve("in.csv"), Run.curves(1, 20));
        Path log = Files.writeString(folder.resolve("log"), "earlier\n");
        Run.forked(
                List.of("sh", "-c", "\"$@\" >> \"$0\"", log.toString()),
                folder,
                List.of(),
                "fit",
                input,
                "-o",
                "/dev/stdout",
                "--fitted",
                "/dev/stdout");
        assertThat(Files.readString(log)).startsWith("earlier\n").contains("id,x,y,fitted", "change points");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void linksStayLinks() throws IOException {
        Path target = folder.resolve("target.csv");
        Path soft = Files.createSymbolicLink(folder.resolve("soft.csv"), target);
        Run.withInput(Run.curves(1, 20), "fit", "-", "-o", soft);
        assertThat(soft).isSymbolicLink();
        Run.withInput(Run.curves(2, 20), "fit", "-", "-o", Files.createLink(folder.resolve("hard.csv"), target));
        assertThat(Files.readAllLines(target)).hasSize(3);
    }
}
