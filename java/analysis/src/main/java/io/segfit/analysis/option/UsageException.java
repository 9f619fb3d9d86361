package io.segfit.analysis.option;

import java.util.function.Supplier;

/** What the user asked for cannot be done as it stands. The message says why, in the user's terms. */
public final class UsageException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public UsageException(String message) {
        super(message);
    }

    public static void require(boolean condition, String message) {
        if (!condition) {
            throw new UsageException(message);
        }
    }

    /** Blames the user for whatever the library refuses, with some words in front. */
    public static <T> T blame(String prefix, Supplier<T> setting) {
        try {
            return setting.get();
        } catch (IllegalArgumentException e) {
            throw new UsageException(prefix + e.getMessage());
        }
    }
}
