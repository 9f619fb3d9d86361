package io.segfit.cli.console;

import io.segfit.analysis.data.Text;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;

/**
 * The standard streams.
 *
 * @param terminal whether a person is watching standard error
 * @param arguments those that the command was given
 */
public record Console(InputStream in, OutputStream out, PrintStream err, boolean terminal, List<String> arguments) {
    public Console(InputStream in, OutputStream out, PrintStream err, boolean terminal) {
        this(in, out, err, terminal, List.of());
    }

    public Console given(String... words) {
        return new Console(in, out, err, terminal, List.of(words));
    }

    public void say(String message) {
        err.println("segfit: " + Text.printable(message));
    }
}
