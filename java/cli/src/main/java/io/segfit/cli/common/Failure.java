package io.segfit.cli.common;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Ends the command with a message for the user, and no stack trace. */
public final class Failure extends RuntimeException {
    public static final int IO = 1;
    public static final int USAGE = 2;
    public static final int SOME_CURVES = 3;

    private static final long serialVersionUID = 1;

    private final int exitStatus;

    private Failure(int exitStatus, String message) {
        super(message);
        this.exitStatus = exitStatus;
    }

    public static Failure usage(String message) {
        return new Failure(USAGE, message);
    }

    public static Failure io(String message) {
        return new Failure(IO, message);
    }

    /** For example "cannot read a.csv: no such file or folder". */
    public static Failure io(String attempt, IOException cause) {
        return io(attempt + ": " + reason(cause));
    }

    public int exitStatus() {
        return exitStatus;
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileSystemException system && system.getReason() != null) {
            return system.getReason();
        }
        return cause.getMessage() != null ? cause.getMessage() : "it ends too early";
    }
}
