package io.segfit.internal.store;

import java.util.Locale;

/** What can be stored. A code is never given to another kind, and every version up to the current one stays readable. */
public enum Kind {
    MONITOR(1, 1);

    final int code;
    final int version;

    Kind(int code, int version) {
        this.code = code;
        this.version = version;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
