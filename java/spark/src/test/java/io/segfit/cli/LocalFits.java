package io.segfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.segfit.cli.console.Console;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The command line, for the Spark tests to compare with. */
public final class LocalFits {
    private LocalFits() {}

    public static List<String> of(String command, Path file, String format, List<String> options) {
        List<String> arguments = new ArrayList<>(List.of(command, file.toString(), "--format", format));
        arguments.addAll(options);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8), false);
        int status = Main.run(console, arguments.toArray(String[]::new));
        if (status == 1 || status == 2) {
            throw new AssertionError(err.toString(UTF_8));
        }
        // Spark has no lines to name.
        return out.toString(UTF_8)
                .replaceAll(Pattern.quote(file + ", line ") + "\\d+: ", "")
                .lines()
                .toList();
    }
}
