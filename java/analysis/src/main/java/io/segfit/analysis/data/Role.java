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
    COVARIATES;

    public boolean mayHoldDates() {
        return this == X || this == ORDER;
    }
}
