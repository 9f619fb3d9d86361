package io.segfit.cli.read.image;

import io.segfit.analysis.data.Problem;

/** What a file turned out to hold: levels, or nothing that can be measured. */
public sealed interface Reading permits Levels, Reading.Refused {
    /** The file gets a status, and the others go on. */
    record Refused(Problem problem) implements Reading {}

    static Reading refused(String status, String message) {
        return new Refused(new Problem(status, message));
    }
}
