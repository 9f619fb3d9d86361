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
import io.segfit.cli.read.table.Missing;
import io.segfit.cli.read.table.Rows;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of dates or times.
 *
 * @param order null if no cell has needed one so far
 */
public record Dates(Axis axis, @Nullable DateOrder order, boolean minutesFirst, Missing missing, InputSource source)
        implements CellReader {
    @Override
    public double read(Rows row, int cell) {
        Moment stored = row.stored(cell);
        return stored != null && stored.axis() != Axis.NUMBER ? stored.on(axis) : read(row.text(cell));
    }

    public double read(String text) {
        if (missing.includes(text)) {
            return Cell.MISSING;
        }
        Moment moment = DateText.parse(text, order != null ? order : DateOrder.DMY, minutesFirst);
        if (order == null
                && mayDependOnOrder(text)
                && !Objects.equals(moment, DateText.parse(text, DateOrder.MDY, minutesFirst))) {
            throw askForOrder(source, text);
        }
        return moment == null ? Cell.BAD : moment.on(axis);
    }

    @Override
    public String complaint(String text) {
        if (Cell.isFormula(text)) {
            return Numbers.UNCALCULATED;
        }
        return "is not a date or time like the others in its column"
                + (Cell.isWhole(text) ? " (see --time-format)" : "");
    }

    /** Whether the text starts with one or two digits and a slash or a dash. No country writes month.day.year. */
    static boolean mayDependOnOrder(String text) {
        int digits = NumberText.passDigits(text, 0);
        return digits > 0 && digits <= 2 && digits < text.length() && "/-".indexOf(text.charAt(digits)) >= 0;
    }

    static UsageException askForOrder(InputSource source, String example) {
        return new UsageException(
                source + ": in dates such as " + Text.quote(example) + " the day and the month cannot be "
                        + "told apart; settle it with --date-order dmy or --date-order mdy");
    }
}
