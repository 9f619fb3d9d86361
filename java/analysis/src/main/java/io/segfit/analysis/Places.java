package io.segfit.analysis;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the places along a curve that options name, which are written as ISO dates or times where x is one. */
final class Places {
    private static final String TIME = "\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?";
    private static final Pattern MOMENT =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[T ](" + TIME + ")Z?)?|(" + TIME + ")");

    private Places() {}

    static boolean hasMoments(String text) {
        return MOMENT.matcher(text).find();
    }

    /** The kind of x that the text's first date or time suggests. */
    static Axis likelyAxis(String text) {
        return MOMENT.matcher(text)
                .results()
                .findFirst()
                .map(moment -> moment.group(1) != null ? Axis.DATE : Axis.TIME_OF_DAY)
                .orElse(Axis.NUMBER);
    }

    /** Puts the axis's number in the place of each date or time. */
    static String inNumbers(String text, Axis axis) {
        return MOMENT.matcher(text)
                .replaceAll(moment -> BigDecimal.valueOf(number(moment, axis)).toPlainString());
    }

    private static double number(MatchResult moment, Axis axis) {
        boolean dated = moment.group(1) != null;
        if (axis == Axis.NUMBER || dated == (axis == Axis.TIME_OF_DAY)) {
            throw new IllegalArgumentException(
                    Text.quote(moment.group()) + " is a " + (dated ? "date" : "time of day") + ", but x is not");
        }
        try {
            String clock = moment.group(dated ? 2 : 3);
            LocalTime time = clock == null ? LocalTime.MIDNIGHT : LocalTime.parse(clock);
            LocalDate day = dated ? LocalDate.parse(moment.group(1)) : LocalDate.EPOCH;
            double seconds = (double) day.toEpochSecond(LocalTime.MIDNIGHT, ZoneOffset.UTC) + time.toNanoOfDay() / 1e9;
            return axis == Axis.DATE ? seconds / Axis.SECONDS_IN_A_DAY : seconds;
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(Text.quote(moment.group()) + " is not a real date or time", e);
        }
    }
}
