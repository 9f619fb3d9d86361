package io.segfit.cli.read.image;

import io.segfit.analysis.data.Problem;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import java.io.IOException;

/** What a file turned out to hold: levels, or nothing that can be measured. */
public sealed interface Reading permits Levels, Reading.Refused {
    /** The file gets a status, and the others go on. */
    record Refused(Problem problem) implements Reading {}

    static Reading unreadable(InputSource source, Exception cause) {
        Exception told =
                cause instanceof IOException failure ? new FileException("cannot read " + source, failure) : cause;
        return refused("unreadable", String.valueOf(told.getMessage()));
    }

    static Reading refused(String status, String message) {
        return new Refused(new Problem(status, message));
    }
}
