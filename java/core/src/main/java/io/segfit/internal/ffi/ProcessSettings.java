package io.segfit.internal.ffi;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** ProcessSettings of the process: the property {@code segfit.name}, or else the variable {@code SEGFIT_NAME}. */
public final class ProcessSettings {
    private ProcessSettings() {}

    public static @Nullable String get(String name) {
        String value = System.getProperty("segfit." + name, System.getenv("SEGFIT_" + name.toUpperCase(Locale.ROOT)));
        return value == null || value.isEmpty() ? null : value;
    }
}
