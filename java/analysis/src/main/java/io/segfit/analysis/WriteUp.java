package io.segfit.analysis;

import io.segfit.Interval;
import io.segfit.Quantity;
import io.segfit.Summary;
import io.segfit.analysis.terms.Percents;
import java.util.List;

/**
 * The figures whose standard errors allow for the change points.
 *
 * @param hasErrors whether the user asked for the standard errors themselves
 * @param averaged the range of the average percent change
 */
public record WriteUp(
        Summary summary,
        double level,
        boolean hasErrors,
        List<Prediction> predictions,
        Percents percents,
        Interval averaged) {
    /** The fitted curve at one place. */
    public record Prediction(double x, Quantity y) {}

    public Quantity percentChange(int segment) {
        return summary.percentChange(segment, percents.per());
    }

    public Quantity averagePercentChange() {
        return summary.averagePercentChange(averaged, percents.per());
    }
}
