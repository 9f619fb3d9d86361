package io.segfit.analysis;

import io.segfit.Quantity;
import io.segfit.Summary;
import java.util.List;

/**
 * The figures whose standard errors allow for the change points.
 *
 * @param hasErrors whether the user asked for the standard errors themselves
 */
public record WriteUp(Summary summary, double level, boolean hasErrors, List<Prediction> predictions) {
    /** The fitted curve at one place. */
    public record Prediction(double x, Quantity y) {}
}
