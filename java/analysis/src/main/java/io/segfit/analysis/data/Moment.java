package io.segfit.analysis.data;

/** A date or a time in a record. It is written as ISO 8601 text, and keeps its number for drawing. */
public record Moment(Axis axis, double value) {
    /** Its value on an axis. Dates go with local dates and times; any other mix is {@link NumberText#BAD}. */
    public double on(Axis other) {
        if (axis == other) {
            return value;
        }
        if (axis == Axis.DATE_TIME && other == Axis.DATE) {
            return value / Axis.SECONDS_IN_A_DAY;
        }
        return axis == Axis.DATE && other == Axis.DATE_TIME ? value * Axis.SECONDS_IN_A_DAY : NumberText.BAD;
    }

    @Override
    public String toString() {
        return axis.text(value);
    }
}
