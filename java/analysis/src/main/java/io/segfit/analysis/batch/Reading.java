package io.segfit.analysis.batch;

import io.segfit.Measures;
import io.segfit.analysis.data.Axis;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a summary needs of one curve. It is small, and can be kept when the curve is gone.
 *
 * @param group the curve's values of the keys that the summary is by
 * @param labels what it is counted under: its status, warnings, verdict and broken limits
 * @param values for each of the summary's measures; there are none if the curve was not fitted
 * @param errors the standard error of each measure, or NaN
 * @param measures that it is ranked by; null if it was not fitted
 */
public record Reading(
        String id,
        List<String> group,
        List<Label> labels,
        Axis axis,
        double[][] values,
        double[] errors,
        @Nullable Measures measures) {
    /** Something that curves are counted by. */
    public record Label(SummaryRow.Kind kind, String name) implements Serializable, Comparable<Label> {
        @Override
        public int compareTo(Label other) {
            return kind != other.kind ? kind.compareTo(other.kind) : name.compareTo(other.name);
        }
    }
}
