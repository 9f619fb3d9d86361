package io.segfit.internal.store;

import java.util.Locale;

/**
 * What can be stored. A code is never given to another kind, and every version up to the current one stays readable. A
 * detection holds a fit, and a fit a model, so a new version of the inner one is a new version of those around it.
 */
public enum Kind {
    MONITOR(1, 1),
    MODEL(2, 1),
    CURVE(3, 1),
    FIT(4, 1),
    DETECTION(5, 1);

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
