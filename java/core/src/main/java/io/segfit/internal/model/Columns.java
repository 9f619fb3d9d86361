package io.segfit.internal.model;

import java.util.List;

/** What curves have beside x and y. */
public record Columns(List<String> covariates, boolean order, boolean weights, Season season) {
    public static final Columns NONE = new Columns(List.of(), false, false);

    public Columns(List<String> covariates, boolean order, boolean weights) {
        this(covariates, order, weights, Season.NONE);
    }
}
