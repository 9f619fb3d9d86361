package io.segfit.analysis.terms;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A length along x, as the user wrote it: {@code 12}, {@code year} or {@code 28days}.
 *
 * @param unit null for the units of x itself
 */
public record Span(String text, double count, @Nullable Unit unit) {
    private static final Pattern WITH_UNIT =
            Pattern.compile("(.*?) *(year|quarter|month|week|day|hour|minute|second)s?");

    /** A year is the mean of the calendar's from 1901 to 2099, and a month is a twelfth of that. */
    enum Unit {
        YEAR(365.25 * Axis.SECONDS_IN_A_DAY),
        QUARTER(365.25 * Axis.SECONDS_IN_A_DAY / 4),
        MONTH(365.25 * Axis.SECONDS_IN_A_DAY / 12),
        WEEK(7 * Axis.SECONDS_IN_A_DAY),
        DAY(Axis.SECONDS_IN_A_DAY),
        HOUR(3600),
        MINUTE(60),
        SECOND(1);

        private final double seconds;

        Unit(double seconds) {
            this.seconds = seconds;
        }
    }

    static Span parse(String given) {
        String text = given.strip().toLowerCase(Locale.ROOT);
        Matcher named = WITH_UNIT.matcher(text);
        Unit unit = named.matches() ? Unit.valueOf(named.group(2).toUpperCase(Locale.ROOT)) : null;
        String number = unit == null ? text : named.group(1).isEmpty() ? "1" : named.group(1);
        double count = NumberText.plain(number);
        if (!(count >= 1e-100 && count <= 1e100)) {
            throw new IllegalArgumentException(
                    "give a positive number, or a time such as year, week, day or 6hours, not " + Text.quote(given));
        }
        return new Span(text, count, unit);
    }

    /** In the numbers that stand for this kind of x. */
    double along(Axis axis) {
        if (unit == null) {
            return count;
        }
        if (axis == Axis.NUMBER) {
            throw new IllegalArgumentException(
                    Text.quote(text) + " needs dates or times, but x is a number; give a number of its units");
        }
        return count * unit.seconds / (axis == Axis.DATE ? Axis.SECONDS_IN_A_DAY : 1);
    }

    /** With its unit, if x has one. */
    String name(Axis axis) {
        return unit != null || axis == Axis.NUMBER ? text : text + " " + axis.unit();
    }
}
