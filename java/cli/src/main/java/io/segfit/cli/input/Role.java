package io.segfit.cli.input;

import io.segfit.cli.common.Text;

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

    String option() {
        return "--" + Text.lowerCase(this);
    }

    boolean mayHoldDates() {
        return this == X || this == ORDER;
    }
}
