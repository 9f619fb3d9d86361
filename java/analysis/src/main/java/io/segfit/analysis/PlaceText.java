package io.segfit.analysis;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.DateText;
import io.segfit.analysis.data.DateText.DateOrder;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Text;
import java.math.BigDecimal;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the places along a curve that options name, which are written as ISO dates or times where x is one. */
public final class PlaceText {
    private static final String TIME = "\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?";
    private static final Pattern MOMENT =
            Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[T ](" + TIME + ")Z?)?|(" + TIME + ")");

    private PlaceText() {}

    static boolean hasMoments(String text) {
        return MOMENT.matcher(text).find();
    }

    /** The kind of x that the text's first date or time suggests. */
    public static Axis likelyAxis(String text) {
        return MOMENT.matcher(text)
                .results()
                .findFirst()
                .map(moment -> moment.group(1) != null ? Axis.DATE : Axis.TIME_OF_DAY)
                .orElse(Axis.NUMBER);
    }

    /** Puts the axis's number in the place of each date or time. */
    public static String inNumbers(String text, Axis axis) {
        return MOMENT.matcher(text)
                .replaceAll(moment -> BigDecimal.valueOf(number(moment, axis)).toPlainString());
    }

    private static double number(MatchResult moment, Axis axis) {
        boolean dated = moment.group(1) != null;
        if (axis == Axis.NUMBER || dated == (axis == Axis.TIME_OF_DAY)) {
            throw new IllegalArgumentException(
                    Text.quote(moment.group()) + " is a " + (dated ? "date" : "time of day") + ", but x is not");
        }
        // An option's time is on the axis's own clock, with or without a Z, and is less than a day.
        Moment read = DateText.parse(moment.group().replace("Z", ""), DateOrder.YMD, false);
        String clock = moment.group(dated ? 2 : 3);
        if (read == null || (clock != null && Integer.parseInt(clock, 0, 2, 10) >= 24)) {
            throw new IllegalArgumentException(Text.quote(moment.group()) + " is not a real date or time");
        }
        return read.on(axis == Axis.INSTANT ? Axis.DATE_TIME : axis);
    }
}
