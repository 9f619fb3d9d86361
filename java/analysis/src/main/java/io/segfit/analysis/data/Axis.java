package io.segfit.analysis.data;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** What the numbers along a curve stand for. Dates count from 1970, and times of day from midnight. */
public enum Axis {
    NUMBER(""),
    DATE("days"),
    DATE_TIME("seconds"),
    /** A date and time with an offset, given back in UTC. */
    INSTANT("seconds"),
    /** A reading of a clock, or a duration of any length. */
    TIME_OF_DAY("seconds");

    public static final int SECONDS_IN_A_DAY = 86_400;

    private final String unit;

    Axis(String unit) {
        this.unit = unit;
    }

    public String unit() {
        return unit;
    }

    /** A position as the user would write it: a number, or a {@link Moment}. */
    public Object position(double value) {
        return this == NUMBER ? (Object) value : new Moment(this, value);
    }

    String text(double value) {
        return switch (this) {
            case NUMBER -> String.valueOf(value);
            case DATE ->
                value == Math.rint(value)
                        ? LocalDate.ofEpochDay((long) value).toString()
                        : DATE_TIME.text(value * SECONDS_IN_A_DAY);
            case DATE_TIME ->
                DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(LocalDateTime.ofInstant(instant(value), ZoneOffset.UTC));
            case INSTANT -> instant(value).toString();
            case TIME_OF_DAY -> (value < 0 ? "-" : "") + clock(instant(Math.abs(value)));
        };
    }

    /** The hours run on past 24. */
    private static String clock(Instant time) {
        long hours = time.getEpochSecond() / 3600;
        String rest = DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofInstant(time, ZoneOffset.UTC));
        return (hours < 10 ? "0" : "") + hours + rest.substring(2);
    }

    /** To the microsecond, which is all that a double holds of a present-day time. */
    private static Instant instant(double seconds) {
        double whole = Math.floor(seconds);
        return Instant.ofEpochSecond((long) whole, Math.round((seconds - whole) * 1e6) * 1000);
    }
}
