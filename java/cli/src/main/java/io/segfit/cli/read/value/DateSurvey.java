package io.segfit.cli.read.value;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.DateText;
import io.segfit.analysis.data.DateText.DateOrder;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.ReadOptions.TimeFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Settles from a column's cells how its dates or times are to be read, or asks. */
public final class DateSurvey {
    private static final int LAST_HOUR = 23;

    private final String name;
    private final ReadOptions options;
    private final InputSource source;
    private final Consumer<String> notes;
    private @Nullable Axis axis;
    private String lastDay = "";
    private double lastDate;

    private boolean usesOrder;
    private int onlyDayFirst;
    private int onlyMonthFirst;
    private @Nullable String doubtful;
    private int days;
    private int shortYearsApart;

    /** A time of two fields, such as 05:30, and the range of their first. */
    private @Nullable String twoFields;

    private int leastLead = Integer.MAX_VALUE;
    private int greatestLead;
    private boolean hasThreeFields;

    public DateSurvey(String name, ReadOptions options, InputSource source, Consumer<String> notes) {
        this.name = name;
        this.options = options;
        this.source = source;
        this.notes = notes;
    }

    /** Whether most of the cells are dates, or all of them whole numbers that spell dates. */
    public boolean recognises(List<String> cells) {
        int dates = 0;
        boolean compact = cells.size() > 2 && options.timeFormat() != TimeFormat.NUMBER;
        for (String cell : cells) {
            dates += !NumberText.looksLikeOne(cell) && DateText.looksLikeOne(cell) ? 1 : 0;
            compact &= Cell.isWhole(cell) && cell.length() == cells.get(0).length() && cell.length() >= 6;
        }
        compact = compact
                && cells.stream().allMatch(DateText::looksLikeOne)
                && (cells.get(0).length() > 6
                        || name.matches("(?i).*(date|month|period|yyyy).*")
                        || cells.stream().anyMatch(cell -> !cell.regionMatches(0, cells.get(0), 0, 4)));
        if (compact) {
            notes.accept(source + ": numbers such as " + cells.get(0)
                    + " are taken as dates; if they are not, add --time-format number");
        }
        return compact || 2 * dates > cells.size();
    }

    public void add(String cell) {
        int colon = cell.indexOf(':');
        if (colon > 0 && colon == NumberText.passDigits(cell, 0)) {
            addTime(cell, colon);
            return;
        }
        // Of the cells of one day only the first has anything to tell.
        String day = colon < 3 ? cell : cell.substring(0, colon - 2);
        if (day.equals(lastDay)) {
            return;
        }
        lastDay = day;
        Moment dayFirst = DateText.parse(cell, Objects.requireNonNullElse(options.dateOrder(), DateOrder.DMY), false);
        boolean depends = options.dateOrder() == null && Dates.mayDependOnOrder(cell);
        Moment monthFirst = depends || dayFirst == null ? DateText.parse(cell, DateOrder.MDY, false) : dayFirst;
        Moment either = dayFirst != null ? dayFirst : monthFirst;
        if (either == null) {
            return;
        }
        axis = axis == null || axis == Axis.DATE ? either.axis() : axis;
        usesOrder |= depends;
        onlyDayFirst += monthFirst == null ? 1 : 0;
        onlyMonthFirst += dayFirst == null ? 1 : 0;
        if (doubtful == null && dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst)) {
            doubtful = cell;
        }
        days++;
        if (either.axis() == Axis.DATE
                && Math.abs(either.value() - lastDate - 365.5) < 1
                && !cell.matches(".*\\d{4}.*")) {
            shortYearsApart++;
        }
        lastDate = either.value();
    }

    /** Whether later cells may yet show the order of day and month. */
    public boolean needsMore() {
        return usesOrder && onlyDayFirst + onlyMonthFirst == 0;
    }

    public Dates conclude() {
        DateOrder order = options.dateOrder();
        if (order == null && doubtful != null && (onlyDayFirst == 0) == (onlyMonthFirst == 0)) {
            throw Dates.askForOrder(source, doubtful);
        }
        if (order == null && 2 * shortYearsApart > days) {
            notes.accept(source + ": the last two digits of dates such as " + Text.quote(lastDay)
                    + " are taken as the year; if the year comes first, add --date-order ymd");
        }
        if (order == null && onlyDayFirst + onlyMonthFirst > 0) {
            order = onlyMonthFirst > onlyDayFirst ? DateOrder.MDY : DateOrder.DMY;
        }
        return new Dates(axis != null ? axis : Axis.DATE, order, minutesFirst(), options.missing(), source);
    }

    private void addTime(String cell, int colon) {
        axis = axis != null ? axis : Axis.TIME_OF_DAY;
        hasThreeFields |= cell.lastIndexOf(':') > colon;
        if (cell.length() == colon + 3 && colon < 7) {
            twoFields = cell;
            int lead = Integer.parseInt(cell, 0, colon, 10);
            leastLead = Math.min(leastLead, lead);
            greatestLead = Math.max(greatestLead, lead);
        }
    }

    private boolean minutesFirst() {
        if (options.timeFormat() != null || twoFields == null) {
            return options.timeFormat() == TimeFormat.MINUTES_SECONDS;
        }
        if (name.matches("(?i).*(h:mm|h:min|hours?\\b).*")) {
            return false;
        }
        if (name.matches("(?i).*(m:ss|min|sec).*")) {
            return true;
        }
        // A stopwatch starts at zero and shows hours once it has to; a clock stays below 24.
        boolean stopwatch = greatestLead > LAST_HOUR + 1 || (hasThreeFields && leastLead == 0);
        UsageException.require(
                stopwatch || leastLead > 0 || greatestLead >= LAST_HOUR,
                source + ": times such as " + Text.quote(twoFields) + " could be hours or minutes; settle it with "
                        + "--time-format hours-minutes or --time-format minutes-seconds");
        notes.accept(source + ": times such as " + Text.quote(twoFields) + " are taken as "
                + (stopwatch ? "minutes and seconds" : "hours and minutes") + " (see --time-format)");
        return stopwatch;
    }
}
