package io.segfit.analysis.data;

/** What a column is for. Each is chosen by the option of its name. */
public enum Role {
    BY,
    KEEP,
    X,
    Y,
    ORDER,
    WEIGHTS,
    SE,
    EXPOSURE,
    TRIALS,
    COVARIATES;

    /** Whether it goes into the library's weights. */
    boolean weighs() {
        return this == WEIGHTS || this == SE || this == EXPOSURE || this == TRIALS;
    }

    /** Whether it says which curve a row is of, or something about that curve, and so stays text. */
    public boolean isKey() {
        return this == BY || this == KEEP;
    }

    public boolean mayHoldDates() {
        return this == X || this == ORDER;
    }
}
