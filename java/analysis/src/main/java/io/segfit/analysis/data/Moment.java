package io.segfit.analysis.data;

/** A date or a time in a record. It is written as ISO 8601 text, and keeps its number for drawing. */
public record Moment(Axis axis, double value) {
    @Override
    public String toString() {
        return axis.text(value);
    }
}
