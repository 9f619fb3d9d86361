package io.segfit.analysis.batch;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.PlaceText;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** A range that a measure must lie in, ends included. */
public final class Limit {
    /** A computed number is compared to twelve digits, since 5.55 less 0.95 is not quite 4.6. */
    private static final double ROUNDING = 1e-12;

    private final String text;
    private final Measure measure;
    private final String[] ends;
    /** A date is a count of days or of seconds, according to the kind of x. */
    private final Map<Axis, double[]> ranges = new ConcurrentHashMap<>();

    /** From such text as {@code length=3.4..4.6}, {@code length=..4.6} or {@code changes=0}. */
    Limit(String given, Measures measures) {
        int equals = given.lastIndexOf('=');
        String range = given.substring(equals + 1).strip();
        ends = range.split("\\s*\\.\\.\\s*", -1);
        UsageException.require(
                equals > 0
                        && ends.length <= 2
                        && !range.contains("...")
                        && !String.join("", ends).isEmpty(),
                "give a field and a range, such as length=3.4..4.6 or length=..4.6, not " + Text.quote(given));
        String name = given.substring(0, equals).strip();
        Measure named = measures.named(name);
        if (named == null) {
            throw new UsageException("there is no numeric field " + Text.quote(name) + "; with these options there are "
                    + measures.all().stream().map(Measure::name).collect(Collectors.joining(", ")));
        }
        measure = named;
        text = name + "=" + String.join("..", ends);
        range(measure.isPosition() ? PlaceText.likelyAxis(range) : Axis.NUMBER);
    }

    /** Of a curve that was fitted. A value that is missing breaks it, and so does any one item of a list. */
    boolean holdsFor(CurveResult result) {
        double[] range = ranges.computeIfAbsent(
                measure.isPosition() ? result.axis() : Axis.NUMBER,
                axis -> UsageException.blame("the limit " + text + ": ", () -> range(axis)));
        for (double value : measure.of(result)) {
            if (!(value >= range[0] && value <= range[1])) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return text;
    }

    private double[] range(Axis axis) {
        double low = end(ends[0], axis, -1);
        double high = end(ends[ends.length - 1], axis, 1);
        UsageException.require(low <= high, "nothing can meet " + text + "; give the lower end first");
        return new double[] {low, high};
    }

    private double end(String end, Axis axis, int side) {
        if (end.isEmpty()) {
            return side * Double.POSITIVE_INFINITY;
        }
        double value = NumberText.plain(measure.isPosition() ? PlaceText.inNumbers(end, axis) : end);
        UsageException.require(Double.isFinite(value), Text.quote(end) + " in " + text + " is not a number");
        return measure.isPosition() ? value : value + side * ROUNDING * Math.abs(value);
    }
}
