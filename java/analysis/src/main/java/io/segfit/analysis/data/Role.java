package io.segfit.analysis.data;

/** What a column is for. Each is chosen by the option of its name. */
public enum Role {
    BY,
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

    public boolean mayHoldDates() {
        return this == X || this == ORDER;
    }
}
