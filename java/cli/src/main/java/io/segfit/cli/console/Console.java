package io.segfit.cli.console;

import io.segfit.analysis.data.Text;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/**
 * The standard streams.
 *
 * @param terminal whether a person is watching standard error
 */
public record Console(InputStream in, OutputStream out, PrintStream err, boolean terminal) {
    public void say(String message) {
        err.println("segfit: " + Text.printable(message));
    }
}
