package io.segfit.cli.read;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.read.ReadOptions.DateOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of dates or times.
 *
 * @param order null if no cell has needed one so far
 */
record Dates(Axis axis, @Nullable DateOrder order, boolean minutesFirst, Missing missing, InputSource source)
        implements CellReader {
    @Override
    public double read(Rows row, int cell) {
        Moment stored = row.stored(cell);
        return stored != null && stored.axis() != Axis.NUMBER ? place(stored) : read(row.text(cell));
    }

    double read(String text) {
        if (missing.includes(text)) {
            return MISSING;
        }
        Moment moment = DateText.parse(text, order != null ? order : DateOrder.DMY, minutesFirst);
        if (order == null
                && DateSurvey.mayDependOnOrder(text)
                && !Objects.equals(moment, DateText.parse(text, DateOrder.MDY, minutesFirst))) {
            throw askForOrder(source, text);
        }
        return moment == null ? BAD : place(moment);
    }

    @Override
    public String complaint(String text) {
        return "is not a date or time like the others in its column"
                + (Preview.isWhole(text) ? " (see --time-format)" : "");
    }

    static UsageException askForOrder(InputSource source, String example) {
        return new UsageException(
                source + ": in dates such as " + Text.quote(example) + " the day and the month cannot be "
                        + "told apart; settle it with --date-order dmy or --date-order mdy");
    }

    /** Dates go with local dates and times, and no other kinds mix. */
    private double place(Moment moment) {
        if (moment.axis() == axis) {
            return moment.value();
        }
        if (axis == Axis.DATE && moment.axis() == Axis.DATE_TIME) {
            return moment.value() / Axis.SECONDS_IN_A_DAY;
        }
        return axis == Axis.DATE_TIME && moment.axis() == Axis.DATE ? moment.value() * Axis.SECONDS_IN_A_DAY : BAD;
    }
}
