package io.segfit.cli;

import io.segfit.cli.common.Failure;
import java.util.function.Supplier;

/** Checks of what the user typed. */
final class Usage {
    private Usage() {}

    static void require(boolean condition, String message) {
        if (!condition) {
            throw Failure.usage(message);
        }
    }

    /** Blames an option for whatever the library refuses. */
    static <T> T of(String option, Supplier<T> setting) {
        try {
            return setting.get();
        } catch (NumberFormatException e) {
            throw Failure.usage(option + ": not a number (" + e.getMessage() + ")");
        } catch (IllegalArgumentException e) {
            throw Failure.usage((option.isEmpty() ? "" : option + ": ") + e.getMessage());
        }
    }
}
