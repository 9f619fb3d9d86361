package io.segfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.segfit.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a run of the command line gave. */
record Run(int status, String out, String err) {
    static Run of(Object... arguments) {
        return withInput("", arguments);
    }

    static Run withInput(String input, Object... arguments) {
        return withInput(input.getBytes(UTF_8), arguments);
    }

    static Run withInput(byte[] input, Object... arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(new ByteArrayInputStream(input), out, new PrintStream(err, true, UTF_8), false);
        int status =
                Main.run(console, Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** In a JVM of its own, for what is settled once in each process. */
    static Run forked(Path folder, List<String> jvmOptions, Object... arguments)
            throws IOException, InterruptedException {
        return forked(List.of(), folder, jvmOptions, arguments);
    }

    /** The same, as the last arguments of another command. */
    static Run forked(List<String> wrapper, Path folder, List<String> jvmOptions, Object... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(wrapper);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(jvmOptions);
        command.addAll(List.of(
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        Path out = Files.createTempFile(folder, "out", null);
        Path err = Files.createTempFile(folder, "err", null);
        int status = new ProcessBuilder(command)
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start()
                .waitFor();
        return new Run(status, Files.readString(out), Files.readString(err));
    }

    static String curves(int count, int points) {
        return of("simulate", "--curves", count, "--points", points, "--decimals", 4)
                .out();
    }

    /** The rows of CSV output, by heading. Only the last column may hold a comma. */
    List<Map<String, String>> rows() {
        String[] headings = out.lines()
                .findFirst()
                .orElseThrow(() -> new AssertionError(err))
                .split(",", -1);
        return out.lines()
                .skip(1)
                .map(line -> line.split(",", headings.length))
                .map(cells -> IntStream.range(0, cells.length)
                        .boxed()
                        .collect(Collectors.toMap(c -> headings[c], c -> cells[c])))
                .toList();
    }

    List<String> column(String heading) {
        return rows().stream().map(row -> row.get(heading)).toList();
    }
}
