package io.segfit.cli;

import io.segfit.cli.common.Text;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;

/**
 * The standard streams.
 *
 * @param terminal whether a person is watching standard error
 */
record Console(InputStream in, OutputStream out, PrintStream err, boolean terminal) {
    void say(String message) {
        err.println("segfit: " + Text.printable(message));
    }
}
