package io.segfit.cli.read.layout;

import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Text;
import io.segfit.cli.read.layout.TableLayout.ValueColumn;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.value.Labels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the rows of one block that are not data at all from the rows of data that have a gap or a fault. */
public final class Asides {
    /** A longer table below the data is not passed over, since it may be the one that was meant. */
    private static final int MOST_ROWS_IN_A_FOOTER = 25;

    private static final String TOTALS = "(?i)((grand |sub-?)?totals?|sum|summe|(ins)?gesamt|overall)";
    private static final Pattern TOTAL = Pattern.compile(TOTALS + "(\\W.*)?|.*\\Wtotal");
    private static final Pattern BARE_TOTAL = Pattern.compile(TOTALS + "\\W*");
    private static final Pattern STATISTIC =
            Pattern.compile("(?i)(all|mean|average|avg|median|min(imum)?|max(imum)?|sd|std|stdev)(\\W.*)?");

    private final TableLayout layout;
    private final RowBlock block;
    private final List<ValueColumn> fields;
    private final Set<String> headings = new HashSet<>();

    /** Up to here, rows are known to have data after them. */
    private int notFooter = -1;

    /** What a row is. */
    enum Verdict {
        DATA,
        /** A repeated heading, a total or a note. */
        ASIDE,
        /** An aside, as is all that follows it. */
        FOOTER
    }

    Asides(TableLayout layout, RowBlock block) {
        this.layout = layout;
        this.block = block;
        fields = layout.fields();
        layout.header().above().forEach(row -> headings.add(wording(row.cells())));
        headings.remove("");
    }

    public static boolean isTotal(String label) {
        return label.length() < 100 && TOTAL.matcher(label).matches();
    }

    /** For a panel, in which a total would count every series twice. */
    public static List<InputCurve> withoutTotals(List<InputCurve> series, Consumer<String> notes) {
        List<InputCurve> kept = new ArrayList<>();
        for (InputCurve one : series) {
            if (isTotal(one.id())) {
                notes.accept("the series " + Text.quote(one.id()) + " is taken for a total, and left out");
            } else {
                kept.add(one);
            }
        }
        return kept;
    }

    /** For a row that could be data: "Total protein" is. */
    static boolean isBareTotal(String label) {
        return label.length() < 100 && BARE_TOTAL.matcher(label).matches();
    }

    /** For a row that is not a whole point as it stands. */
    Verdict judge(Rows row, @Nullable String currentId) {
        ValueColumn key = fields.get(0);
        double first = key.read(row);
        if (Double.isFinite(first) || (layout.shape() == Shape.ROWS && values(row) > 0)) {
            return Verdict.DATA;
        }
        List<String> cells = row.texts();
        String label = first == Cell.BAD ? cells.get(key.column()) : firstFilled(cells);
        // As in a row of units that are all dashes: it has no id, and so is not even a gap in a curve.
        if (layout.idColumns().length > 0 && cells.stream().allMatch(layout.missing()::includes)) {
            return Verdict.ASIDE;
        }
        if (!Cell.isWord(label) || layout.missing().includes(label) || label.equals(currentId)) {
            return Verdict.DATA;
        }
        boolean marked = key.column() < cells.size()
                && first != Cell.BAD
                && !cells.get(key.column()).isEmpty();
        if (repeatsHeading(cells)
                || isTotal(label)
                || (!marked && STATISTIC.matcher(label).matches())) {
            return Verdict.ASIDE;
        }
        // An id beside an empty x, or beside NA, is a point that is missing.
        if (marked || (first != Cell.BAD && values(row) > 0)) {
            return Verdict.DATA;
        }
        if (startsFooter(row)) {
            return Verdict.FOOTER;
        }
        boolean lacksCells = fields.stream()
                .anyMatch(field -> field.column() >= cells.size()
                        || cells.get(field.column()).isEmpty());
        boolean remark = first == Cell.BAD || cells.size() == 1;
        return fields.size() > 1 && remark && lacksCells && values(row) == 0 ? Verdict.ASIDE : Verdict.DATA;
    }

    /** Whether no data follows, but for a short table with a heading of its own. */
    private boolean startsFooter(Rows start) {
        if (!block.isLast() || start.rowStart() < notFooter) {
            return false;
        }
        Rows row = block.rows(start.rowStart(), layout.delimiter());
        int words = 0;
        int dataRows = 0;
        boolean headed = false;
        while (row.next()) {
            notFooter = row.rowStart();
            if (row.filled() == 0 || row.isComment()) {
                continue;
            }
            if (layout.shape() == Shape.ROWS
                    ? values(row) > 0
                    : Double.isFinite(fields.get(0).read(row))) {
                if (!headed || ++dataRows > MOST_ROWS_IN_A_FOOTER) {
                    return false;
                }
            } else if (values(row) == 0) {
                List<String> cells = row.texts();
                if (repeatsHeading(cells)) {
                    return false;
                }
                headed |= row.filled() > 1 && (words++ > 0 || followsBlank(start));
                words += row.filled() > 1 ? 0 : 1;
            }
        }
        return true;
    }

    private boolean repeatsHeading(List<String> cells) {
        ValueColumn key = fields.get(0);
        return (key.column() < cells.size() && cells.get(key.column()).equals(key.name()))
                || headings.contains(wording(cells));
    }

    private boolean followsBlank(Rows start) {
        Rows row = block.rows(0, layout.delimiter());
        int lastFilled = 0;
        while (row.next() && row.rowStart() < start.rowStart()) {
            lastFilled = row.filled() > 0 ? row.lines() : lastFilled;
        }
        return start.linesBeforeRow() > lastFilled;
    }

    private long values(Rows row) {
        return fields.stream()
                .filter(field -> !(field.reader() instanceof Labels) && Double.isFinite(field.read(row)))
                .count();
    }

    static String firstFilled(List<String> cells) {
        return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    }

    /** The letters alone, since a title that comes again has new numbers in it. */
    private static String wording(List<String> cells) {
        StringBuilder letters = new StringBuilder();
        cells.forEach(cell -> cell.codePoints().filter(Character::isLetter).forEach(letters::appendCodePoint));
        return letters.toString();
    }
}
