package io.segfit.analysis.columns;

import io.segfit.analysis.data.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column in the caller's memory.
 *
 * @param cells by row, with NaN for a missing one
 * @param labels of a column of text, whose cells count them from 0; else null
 */
public record InputColumn(
        int size, Axis axis, Cells cells, @Nullable List<String> labels) {

    /** Numbers by row. */
    public interface Cells {
        double get(int row);

        /** Fills an array from rows that follow one another. */
        default void copy(int from, double[] into) {
            Arrays.setAll(into, i -> get(from + i));
        }
    }

    /** Local times that are all at midnight are dates, as they would be in a file of text. pandas has no other kind. */
    public InputColumn asDatesIfWhole() {
        boolean whole = axis == Axis.DATE_TIME
                && IntStream.range(0, size).noneMatch(row -> Math.abs(cell(row) % Axis.SECONDS_IN_A_DAY) > 0);
        return whole ? new InputColumn(size, Axis.DATE, row -> cell(row) / Axis.SECONDS_IN_A_DAY, null) : this;
    }

    public double cell(int row) {
        return cells.get(row);
    }

    /** Empty if it is missing. */
    String label(int row) {
        double code = cell(row);
        return labels == null || Double.isNaN(code) ? "" : labels.get((int) code);
    }
}
