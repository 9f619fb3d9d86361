package io.segfit.cli.read;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.MissingValues;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.read.ReadOptions.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times, in ISO 8601 and the common local spellings. */
final class Dates implements CellReader {
    private static final int LONGEST = 64;
    /** Two-digit years run from 1969 to 2068, as POSIX has it. */
    private static final int FIRST_SHORT_YEAR = 69;

    private static final String FIELD = "(\\d{1,4}|[a-z]{3,9})";
    private static final String GAP = "(?:st|nd|rd|th)?([-/]|[.,]? |\\.)";
    private static final Pattern DATE = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?" + FIELD + GAP + FIELD + "(?:" + GAP + FIELD + ")?");
    private static final Pattern TIME = Pattern.compile(
            "(?:^|t|,? +)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?[ \\u202f]?([ap]m)? ?(z|utc|gmt|[-+]\\d\\d(?::?\\d\\d)?)?$");

    private final Axis axis;
    private final DateOrder order;

    private record Parsed(Axis axis, double seconds) {}

    private Dates(Axis axis, DateOrder order) {
        this.axis = axis;
        this.order = order;
    }

    static boolean looksLikeOne(String text) {
        return parse(text, DateOrder.DMY) != null || parse(text, DateOrder.MDY) != null;
    }

    /** Settles the kind of date and the order of day and month from a sample of cells, or asks. */
    static Dates detect(List<String> cells, @Nullable DateOrder given, InputSource source) {
        Axis axis = null;
        int onlyDayFirst = 0;
        int onlyMonthFirst = 0;
        String doubtful = null;
        for (String cell : cells) {
            Parsed dayFirst = parse(cell, DateOrder.DMY);
            Parsed monthFirst = parse(cell, DateOrder.MDY);
            Parsed either = dayFirst != null ? dayFirst : monthFirst;
            if (either != null && (axis == null || axis == Axis.DATE)) {
                axis = either.axis();
            }
            onlyDayFirst += dayFirst != null && monthFirst == null ? 1 : 0;
            onlyMonthFirst += dayFirst == null && monthFirst != null ? 1 : 0;
            // No country writes month.day.year with dots.
            boolean dotted = cell.indexOf('.') > 0 && cell.indexOf('.') <= 2;
            if (doubtful == null && !dotted && dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst)) {
                doubtful = cell;
            }
        }
        if (given == null && doubtful != null && (onlyDayFirst == 0) == (onlyMonthFirst == 0)) {
            throw new UsageException(
                    source + ": in dates such as " + Text.quote(doubtful) + " the day and the month cannot be "
                            + "told apart; settle it with --date-order dmy or --date-order mdy");
        }
        DateOrder seen = onlyMonthFirst > onlyDayFirst ? DateOrder.MDY : DateOrder.DMY;
        return new Dates(axis != null ? axis : Axis.DATE, given != null ? given : seen);
    }

    Axis axis() {
        return axis;
    }

    @Override
    public double read(Rows row, int cell) {
        Moment stored = row.stored(cell);
        String text = stored == null ? row.text(cell) : "";
        if (stored == null && MissingValues.includes(text)) {
            return MISSING;
        }
        Parsed parsed = stored == null
                ? parse(text, order)
                : stored.axis() == Axis.NUMBER
                        ? null
                        : new Parsed(
                                stored.axis(),
                                stored.value() * (stored.axis() == Axis.DATE ? Axis.SECONDS_IN_A_DAY : 1));
        if (parsed == null
                || (parsed.axis() == Axis.TIME_OF_DAY) != (axis == Axis.TIME_OF_DAY)
                || (parsed.axis() == Axis.INSTANT) != (axis == Axis.INSTANT)) {
            return BAD;
        }
        return axis == Axis.DATE ? parsed.seconds() / Axis.SECONDS_IN_A_DAY : parsed.seconds();
    }

    @Override
    public String complaint(String text) {
        return "is not a date or time like the others in its column";
    }

    private static @Nullable Parsed parse(String text, DateOrder order) {
        if (text.length() > LONGEST) {
            return null;
        }
        String lower = text.toLowerCase(Locale.ROOT);
        Matcher time = TIME.matcher(lower);
        try {
            if (lower.indexOf(':') < 0 || !time.find()) {
                LocalDate date = date(lower, order);
                return date == null ? null : new Parsed(Axis.DATE, seconds(date));
            }
            if (time.start() == 0) {
                return time.group(6) == null ? new Parsed(Axis.TIME_OF_DAY, seconds(time)) : null;
            }
            LocalDate date = date(lower.substring(0, time.start()), order);
            String zone = time.group(6);
            int offset = zone == null || Character.isLetter(zone.charAt(0))
                    ? 0
                    : ZoneOffset.of(zone).getTotalSeconds();
            return date == null
                    ? null
                    : new Parsed(zone == null ? Axis.DATE_TIME : Axis.INSTANT, seconds(date) - offset + seconds(time));
        } catch (DateTimeException | NumberFormatException e) {
            return null;
        }
    }

    private static double seconds(LocalDate date) {
        return (double) date.toEpochDay() * Axis.SECONDS_IN_A_DAY;
    }

    private static double seconds(Matcher time) {
        int hour = Integer.parseInt(time.group(1));
        if (time.group(5) != null) {
            if (hour > 12) {
                throw new DateTimeException("not on a twelve-hour clock");
            }
            hour = hour % 12 + (time.group(5).equals("pm") ? 12 : 0);
        }
        int second = time.group(3) == null ? 0 : Integer.parseInt(time.group(3));
        double fraction = time.group(4) == null ? 0 : Double.parseDouble("." + time.group(4));
        return LocalTime.of(hour, Integer.parseInt(time.group(2)), second).toSecondOfDay() + fraction;
    }

    private static @Nullable LocalDate date(String text, DateOrder order) {
        Matcher fields = DATE.matcher(text);
        if (!fields.matches()) {
            return null;
        }
        String first = fields.group(1);
        String second = fields.group(3);
        String third = fields.group(5);
        if (third == null) {
            if (isLongYear(first) && fields.group(2).equals("-")) {
                return date(first, second, "1");
            }
            return isLongYear(second) && (isName(first) || fields.group(2).equals("/"))
                    ? date(second, first, "1")
                    : null;
        }
        if (!isName(first)
                && !isName(second)
                && (!fields.group(2).equals(fields.group(4)) || fields.group(2).equals(" "))) {
            return null;
        }
        if (isLongYear(first)) {
            return date(first, second, third);
        }
        boolean monthFirst = isName(first) || (order == DateOrder.MDY && !isName(second));
        return monthFirst ? date(third, first, second) : date(third, second, first);
    }

    private static @Nullable LocalDate date(String year, String month, String day) {
        if (year.length() != 2 && year.length() != 4) {
            return null;
        }
        int number = Integer.parseInt(year);
        int century = year.length() == 4 ? 0 : number >= FIRST_SHORT_YEAR ? 1900 : 2000;
        return LocalDate.of(century + number, month(month), Integer.parseInt(day));
    }

    private static Month month(String field) {
        for (Month month : Month.values()) {
            if (Text.lowerCase(month).startsWith(field)) {
                return month;
            }
        }
        return Month.of(Integer.parseInt(field));
    }

    private static boolean isName(String field) {
        return Character.isLetter(field.charAt(0));
    }

    private static boolean isLongYear(String field) {
        return field.length() == 4 && !isName(field);
    }
}
