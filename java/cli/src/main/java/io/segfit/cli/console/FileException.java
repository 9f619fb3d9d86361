package io.segfit.cli.console;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A file cannot be read or written. It ends in a message for the user, and no stack trace. */
public final class FileException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public FileException(String message) {
        super(message);
    }

    /** For example "cannot read a.csv: no such file or folder". */
    public FileException(String attempt, IOException cause) {
        super(attempt + ": " + reason(cause), cause);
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
