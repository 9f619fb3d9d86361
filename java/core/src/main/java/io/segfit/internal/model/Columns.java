package io.segfit.internal.model;

import java.util.List;

/** What curves have beside x and y. */
public record Columns(List<String> covariates, boolean order, boolean weights) {
    public static final Columns NONE = new Columns(List.of(), false, false);
}
