package io.segfit.cli.read.table;

import io.segfit.analysis.data.Axis;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Times that are stored as whole numbers of some unit, counted from 1970 or, for a duration, from nothing. */
public record Ticks(Axis axis, LongToDoubleFunction toAxis) {
    private static final int MONTHS = 12;

    /** In one of NumPy's units, from W down to ns; null for any other. */
    public static @Nullable Ticks of(Axis axis, String unit) {
        double seconds =
                switch (unit) {
                    case "W" -> 7 * Axis.SECONDS_IN_A_DAY;
                    case "D" -> Axis.SECONDS_IN_A_DAY;
                    case "h" -> 3600;
                    case "m" -> 60;
                    default -> 1;
                };
        int thousands = List.of("s", "ms", "us", "ns").indexOf(unit);
        double parts = axis == Axis.DATE ? Axis.SECONDS_IN_A_DAY : Math.pow(1000, Math.max(0, thousands));
        return seconds == 1 && thousands < 0 ? null : new Ticks(axis, count -> (double) count * seconds / parts);
    }

    /** NumPy's datetime64; null if its unit is not known. */
    public static @Nullable Ticks ofDates(String unit) {
        return switch (unit) {
            case "Y" -> ofMonths(MONTHS, 0);
            case "M" -> ofMonths(1, 0);
            case "W", "D" -> of(Axis.DATE, unit);
            default -> of(Axis.DATE_TIME, unit);
        };
    }

    /** The periods of pandas, each at its start. A frequency such as Q-MAR or W-SUN says where they end. */
    public static @Nullable Ticks ofPeriods(String frequency) {
        String unit = frequency.replaceAll("^\\d+|-.*", "");
        String end = frequency.substring(frequency.indexOf('-') + 1);
        int month = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC".indexOf(end) / 3 + 1;
        int day = "SUNMONTUEWEDTHUFRISAT".indexOf(end) / 3;
        return switch (unit) {
            case "Y", "YE", "A" -> ofMonths(MONTHS, month - MONTHS);
            case "Q", "QE" -> ofMonths(3, month - MONTHS);
            case "ME" -> ofDates("M");
            // Week 1 holds the first Sunday of 1970, which is day 3, and business day 0 is a Thursday.
            case "W" -> new Ticks(Axis.DATE, week -> 7.0 * (double) (week - 1) - 3 + day);
            case "B" -> new Ticks(Axis.DATE, count -> (double) (count + 2 * Math.floorDiv(count + 3, 5)));
            default ->
                ofDates(Map.of("H", "h", "T", "m", "min", "m", "S", "s", "L", "ms", "U", "us", "N", "ns")
                        .getOrDefault(unit, unit));
        };
    }

    /** The least number of all is NumPy's NaT. */
    public double value(long count) {
        return count == Long.MIN_VALUE ? Cell.MISSING : toAxis.applyAsDouble(count);
    }

    private static Ticks ofMonths(int length, int shift) {
        return new Ticks(Axis.DATE, count ->
                (double) LocalDate.EPOCH.plusMonths(count * length + shift).toEpochDay());
    }
}
