package io.segfit.analysis.batch;

import io.segfit.Interval;
import io.segfit.Limit;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.PlaceText;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** A {@link Limit} on a field of the results, as it was typed. */
public final class FieldLimit {
    private final String text;
    private final Measure measure;
    private final String[] ends;
    /** A date is a count of days or of seconds, according to the kind of x. */
    private final Map<Axis, Limit> ranges = new ConcurrentHashMap<>();

    /** From such text as {@code length=3.4..4.6}, {@code length=..4.6} or {@code changes=0}. */
    FieldLimit(String given, NumericFields measures) {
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
        Axis likely = measure.isPosition() ? PlaceText.likelyAxis(range) : Axis.NUMBER;
        ranges.put(likely, range(likely));
    }

    /** Of a curve that was fitted. A value that is missing breaks it, and so does any one item of a list. */
    boolean holdsFor(CurveResult result) {
        Axis axis = measure.isPosition() ? result.axis() : Axis.NUMBER;
        Limit range = ranges.get(axis);
        if (range == null) {
            range = UsageException.blame("the limit " + text + ": ", () -> range(axis));
            ranges.put(axis, range);
        }
        double[] values = measure.of(result);
        // Twelve digits of a moment would blur its milliseconds.
        return axis == Axis.NUMBER
                ? range.admits(values)
                : Arrays.stream(values).allMatch(new Interval(range.lower(), range.upper())::contains);
    }

    @Override
    public String toString() {
        return text;
    }

    private Limit range(Axis axis) {
        double low = end(ends[0], axis, -1);
        double high = end(ends[ends.length - 1], axis, 1);
        UsageException.require(low <= high, "nothing can meet " + text + "; give the lower end first");
        return new Limit(low, high);
    }

    private double end(String end, Axis axis, int side) {
        if (end.isEmpty()) {
            return side * Double.POSITIVE_INFINITY;
        }
        double value = NumberText.plain(measure.isPosition() ? PlaceText.inNumbers(end, axis) : end);
        UsageException.require(Double.isFinite(value), Text.quote(end) + " in " + text + " is not a number");
        return value;
    }
}
