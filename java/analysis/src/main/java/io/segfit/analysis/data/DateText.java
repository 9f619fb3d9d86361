package io.segfit.analysis.data;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses dates, periods and times, in ISO 8601 and the common local spellings. A period stands for its first day. */
public final class DateText {
    private static final int LONGEST = 64;
    /** Two-digit years run from 1969 to 2068, as POSIX has it. */
    private static final int FIRST_SHORT_YEAR = 69;

    /** The order of the fields in a date such as 01/02/24. */
    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }

    private DateText() {}

    /** Compiled on first use, which a table of plain numbers never comes to. */
    private static final class Patterns {
        static final String FIELD = "(\\d{1,4}|[a-z]{3,9})";
        static final String GAP = "(?:st|nd|rd|th)?([-/]|[.,]? |\\.)";
        static final Pattern FIELDS =
                Pattern.compile("(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?" + FIELD + GAP + FIELD + GAP + FIELD);
        static final Pattern CLOCK = Pattern.compile(
                "(?:t|,? +|(?<=[a-z]\\d\\d|[a-z]\\d{4}):)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?[ \\u202f]?([ap]m)? ?(z|utc|gmt|[-+]\\d\\d(?::?\\d\\d)?)?$");
        static final Pattern SPAN = Pattern.compile(
                "(-)?(?:(\\d{1,5}) days?,? )?(\\d{1,6}):([0-5]\\d)(?::([0-5]\\d))?(?:[.,](\\d{1,9}))?[ \\u202f]?([ap]m)?");
        static final Pattern COMPACT =
                Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(?:(\\d\\d)(?:[t_ ]?(\\d\\d)(\\d\\d)?(\\d\\d)?(z)?)?)?");
        static final List<Spelling> SPELLINGS = List.of(
                new Spelling("(\\d{4})(?:[-/]|[- ]?m|年)(\\d\\d?)月?", m -> date(m.group(1), m.group(2), "1")),
                new Spelling("(\\d{4})[-/ ]?([a-z]{3,9})", m -> date(m.group(1), m.group(2), "1")),
                new Spelling("(\\d\\d?)[-/](\\d{4})", m -> date(m.group(2), m.group(1), "1")),
                new Spelling("([a-z]{3,9})[-/.,]? ?'?(\\d\\d|\\d{4})", m -> date(m.group(2), m.group(1), "1")),
                new Spelling("(\\d\\d?)([a-z]{3})(\\d\\d|\\d{4})", m -> date(m.group(3), m.group(2), m.group(1))),
                new Spelling(
                        "(\\d{4})[年년] ?(\\d\\d?)[月월] ?(\\d\\d?)[日일]", m -> date(m.group(1), m.group(2), m.group(3))),
                new Spelling("(\\d{4})[-/:. ]?q([1-4])", m -> quarter(m.group(1), m.group(2))),
                new Spelling("q([1-4])[-/ ]'?(\\d\\d|\\d{4})", m -> quarter(m.group(2), m.group(1))),
                new Spelling("([1-4])q ?(\\d\\d|\\d{4})", m -> quarter(m.group(2), m.group(1))),
                new Spelling("(\\d{4})[- ]?w(\\d\\d?)(?:-?([1-7]))?", DateText::week));
    }

    private record Spelling(Pattern pattern, Function<Matcher, LocalDate> date) {
        Spelling(String pattern, Function<Matcher, LocalDate> date) {
            this(Pattern.compile(pattern), date);
        }
    }

    public static boolean looksLikeOne(String text) {
        return parse(text, DateOrder.DMY, false) != null || parse(text, DateOrder.MDY, false) != null;
    }

    /**
     * Null for text that is no date or time.
     *
     * @param minutesFirst whether 05:30 is five and a half minutes
     */
    public static @Nullable Moment parse(String text, DateOrder order, boolean minutesFirst) {
        if (text.length() > LONGEST || text.length() < 4 || !hasTwoDigitsTogether(text)) {
            return null;
        }
        String lower = text.toLowerCase(Locale.ROOT);
        try {
            if (lower.indexOf(':') >= 0) {
                Matcher span = Patterns.SPAN.matcher(lower);
                if (span.matches()) {
                    return new Moment(Axis.TIME_OF_DAY, spanSeconds(span, minutesFirst));
                }
                Matcher clock = Patterns.CLOCK.matcher(lower);
                if (clock.find()) {
                    return dateAndTime(date(lower.substring(0, clock.start()), order), clock);
                }
            }
            Matcher compact = Patterns.COMPACT.matcher(lower);
            if (compact.matches()) {
                return compact(compact);
            }
            LocalDate date = date(lower, order);
            return date == null ? null : new Moment(Axis.DATE, (double) date.toEpochDay());
        } catch (DateTimeException | NumberFormatException e) {
            return null;
        }
    }

    private static boolean hasTwoDigitsTogether(String text) {
        for (int i = 1; i < text.length(); i++) {
            if (Character.isDigit(text.charAt(i - 1)) && Character.isDigit(text.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable Moment dateAndTime(@Nullable LocalDate date, Matcher clock) {
        if (date == null) {
            return null;
        }
        String zone = clock.group(6);
        int offset = zone == null || Character.isLetter(zone.charAt(0))
                ? 0
                : ZoneOffset.of(zone).getTotalSeconds();
        int time = timeOfDay(hour(clock.group(1), clock.group(5)), whole(clock.group(2)), whole(clock.group(3)));
        return new Moment(
                zone == null ? Axis.DATE_TIME : Axis.INSTANT,
                seconds(date) - offset + (time + fraction(clock.group(4))));
    }

    private static Moment compact(Matcher digits) {
        LocalDate date = date(digits.group(1), digits.group(2), digits.group(3) == null ? "1" : digits.group(3));
        if (digits.group(4) == null) {
            return new Moment(Axis.DATE, (double) date.toEpochDay());
        }
        return new Moment(
                digits.group(7) == null ? Axis.DATE_TIME : Axis.INSTANT,
                seconds(date) + timeOfDay(whole(digits.group(4)), whole(digits.group(5)), whole(digits.group(6))));
    }

    /** A time of day, or a duration of any length. */
    private static double spanSeconds(Matcher span, boolean minutesFirst) {
        double first = hour(span.group(3), span.group(7));
        boolean minutes = span.group(5) == null && span.group(7) == null && (minutesFirst || span.group(6) != null);
        double seconds = (60 * first + whole(span.group(4))) * (minutes ? 1 : 60)
                + whole(span.group(5))
                + (double) whole(span.group(2)) * Axis.SECONDS_IN_A_DAY
                + fraction(span.group(6));
        if (span.group(1) != null && span.group(2) != null) {
            throw new DateTimeException("the minus may belong to the days alone");
        }
        return span.group(1) == null ? seconds : -seconds;
    }

    /** Loggers end a day with 24:00. */
    private static int timeOfDay(int hour, int minute, int second) {
        return hour == 24 && minute + second == 0
                ? Axis.SECONDS_IN_A_DAY
                : LocalTime.of(hour, minute, second).toSecondOfDay();
    }

    private static int hour(String digits, @Nullable String half) {
        int hour = Integer.parseInt(digits);
        if (half != null && hour > 12) {
            throw new DateTimeException("not on a twelve-hour clock");
        }
        return half == null ? hour : hour % 12 + (half.equals("pm") ? 12 : 0);
    }

    private static int whole(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    private static double fraction(@Nullable String digits) {
        return digits == null ? 0 : Double.parseDouble("." + digits);
    }

    private static double seconds(LocalDate date) {
        return (double) date.toEpochDay() * Axis.SECONDS_IN_A_DAY;
    }

    private static @Nullable LocalDate date(String text, DateOrder order) {
        Matcher fields = Patterns.FIELDS.matcher(text);
        if (!fields.matches()) {
            for (Spelling spelling : Patterns.SPELLINGS) {
                Matcher match = spelling.pattern.matcher(text);
                if (match.matches()) {
                    return spelling.date.apply(match);
                }
            }
            return null;
        }
        String first = fields.group(1);
        String second = fields.group(3);
        String third = fields.group(5);
        if (!isName(first)
                && !isName(second)
                && (!fields.group(2).equals(fields.group(4)) || fields.group(2).equals(" "))) {
            return null;
        }
        if (!isName(first) && (first.length() == 4 || order == DateOrder.YMD)) {
            return date(first, second, third);
        }
        boolean monthFirst = isName(first) || (order == DateOrder.MDY && !isName(second));
        return monthFirst ? date(third, first, second) : date(third, second, first);
    }

    private static LocalDate quarter(String year, String number) {
        return LocalDate.of(year(year), 3 * Integer.parseInt(number) - 2, 1);
    }

    /** The fourth of January always lies in week 1. */
    private static LocalDate week(Matcher week) {
        LocalDate first = LocalDate.of(year(week.group(1)), 1, 4);
        int number = Integer.parseInt(week.group(2));
        first.range(IsoFields.WEEK_OF_WEEK_BASED_YEAR).checkValidValue(number, IsoFields.WEEK_OF_WEEK_BASED_YEAR);
        return first.plusWeeks(number - 1L).with(ChronoField.DAY_OF_WEEK, Math.max(1, whole(week.group(3))));
    }

    private static LocalDate date(String year, String month, String day) {
        return LocalDate.of(year(year), month(month), Integer.parseInt(day));
    }

    private static int year(String digits) {
        if (digits.length() != 2 && digits.length() != 4) {
            throw new DateTimeException("not a year");
        }
        int number = Integer.parseInt(digits);
        return number + (digits.length() == 4 ? 0 : number >= FIRST_SHORT_YEAR ? 1900 : 2000);
    }

    private static Month month(String field) {
        if (isName(field)) {
            for (Month month : Month.values()) {
                if (Text.lowerCase(month).startsWith(field)) {
                    return month;
                }
            }
        }
        return Month.of(Integer.parseInt(field));
    }

    private static boolean isName(String field) {
        return Character.isLetter(field.charAt(0));
    }
}
