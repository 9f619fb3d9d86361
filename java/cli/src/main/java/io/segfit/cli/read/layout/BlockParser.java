package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Text;
import io.segfit.cli.read.layout.Asides.Verdict;
import io.segfit.cli.read.layout.CurveBuilder.Fault;
import io.segfit.cli.read.layout.TableLayout.ValueColumn;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.text.PlainRows;
import io.segfit.cli.read.text.TextRows;
import io.segfit.cli.read.value.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns one block into parts of curves. Blocks are parsed on many threads at once. */
public final class BlockParser {
    private final TableLayout layout;
    private final RowBlock block;
    private final Rows row;
    private final ValueColumn[] fields;
    private final int[] idColumns;
    /** The ids and the keys, which most rows repeat. */
    private final int[] labelColumns;

    private final int width;
    private final int cellsNeeded;
    private final double[] values;
    private final List<CurveBuilder> parts = new ArrayList<>();
    private final Map<String, CurveBuilder> partsById = new HashMap<>();
    private final int[] lastIds;
    private @Nullable CurveBuilder current;
    private @Nullable String scatteredId;
    private @Nullable PlainRows plain;
    private @Nullable Asides asides;
    private @Nullable Fault firstAside;
    private int asideCount;
    private boolean inFooter;
    private int lastFilledLine;

    /**
     * What a block held.
     *
     * @param scatteredId of a curve whose rows were not adjacent, if there was one
     * @param fatal a fault that leaves the rest of the file in doubt
     * @param firstAside the first of the rows that were skipped for not being data, with its text
     */
    public record Parsed(
            List<CurveBuilder> parts,
            int lines,
            @Nullable String scatteredId,
            @Nullable Fault fatal,
            @Nullable Fault firstAside,
            int asides,
            double share) {}

    private BlockParser(TableLayout layout, RowBlock block) {
        this.layout = layout;
        this.block = block;
        row = block.rows(0, layout.delimiter());
        fields = layout.fields().toArray(new ValueColumn[0]);
        idColumns = layout.idColumns();
        labelColumns = IntStream.concat(Arrays.stream(idColumns), Arrays.stream(layout.keyColumns()))
                .distinct()
                .toArray();
        width = layout.header().names().size();
        // Between spaces an empty cell leaves no trace, so a short row could lack any of them.
        cellsNeeded = layout.shape() == Shape.ROWS
                ? 1
                : layout.delimiter() == Rows.SPACES
                        ? layout.usualWidth()
                        : layout.shape() == Shape.WIDE
                                ? 1
                                : layout.usedColumns().length();
        values = new double[fields.length];
        lastIds = new int[2 * labelColumns.length];
    }

    public static Parsed parse(TableLayout layout, RowBlock block) {
        return new BlockParser(layout, block).run();
    }

    private Parsed run() {
        if (layout.shape() == Shape.WIDE) {
            for (int f = 1; f < fields.length; f++) {
                parts.add(new CurveBuilder(fields[f].name(), 2, 0));
            }
        }
        plain = row instanceof TextRows text && text.limit() > PlainRows.WORTHWHILE ? plainRows(text) : null;
        while (row.next()) {
            if (row.quoteBroken()) {
                return new Parsed(
                        List.of(), 0, null, fault("a quote is opened and not closed"), null, 0, block.share());
            }
            if (row.filled() > 0) {
                readRow();
                lastFilledLine = row.lines();
            }
        }
        if (!block.isLast()) {
            addGaps(row.lines());
        }
        return new Parsed(parts, row.lines(), scatteredId, null, firstAside, asideCount, block.share());
    }

    /** Null unless the table is a long one of numbers. */
    private @Nullable PlainRows plainRows(TextRows text) {
        if (layout.shape() != Shape.LONG
                || layout.filtersNumbers()
                || layout.hasUnusedLabels()
                || layout.rowLabels() >= 0) {
            return null;
        }
        int[] columns = new int[fields.length];
        byte mark = 0;
        for (int f = 0; f < fields.length; f++) {
            if (!(fields[f].reader() instanceof Numbers numbers)) {
                return null;
            }
            columns[f] = fields[f].column();
            mark = numbers.mark();
        }
        return PlainRows.of(text, layout.delimiter(), mark, width, labelColumns, columns);
    }

    private void readRow() {
        if (row.isComment() && !isDataDespiteItsMark()) {
            return;
        }
        if (layout.holdsLists()) {
            readLists();
            return;
        }
        boolean complete = true;
        for (int f = 0; f < fields.length; f++) {
            values[f] = fields[f].read(row);
            complete &= Double.isFinite(values[f]);
        }
        if (inFooter || (complete ? isLabelledTotal() : isAside())) {
            firstAside = asideCount++ == 0 ? fault(Asides.firstFilled(row.texts())) : firstAside;
            return;
        }
        switch (layout.shape()) {
            case LONG -> addPoint(complete);
            case WIDE -> addToEachCurve();
            case ROWS -> addCurve();
        }
    }

    /** An id may start with '#', and so do a spreadsheet's errors, such as #DIV/0!. */
    private boolean isDataDespiteItsMark() {
        if (row.count() < cellsNeeded || row.filled() > width) {
            return false;
        }
        return row.text(0).matches("#[A-Z/0]+[!?]|#N/A")
                || (Arrays.stream(fields).allMatch(field -> field.read(row) != Cell.BAD)
                        && Arrays.stream(fields).anyMatch(field -> field.column() < row.count()));
    }

    private boolean isAside() {
        if (block.names() != null) {
            return false;
        }
        asides = asides != null ? asides : new Asides(layout, block);
        Verdict verdict = asides.judge(row, current == null ? null : current.id());
        inFooter = verdict == Verdict.FOOTER;
        return verdict != Verdict.DATA;
    }

    /** A total that has no x, or that sums x too, lacks nothing, and shows only by its label. */
    private boolean isLabelledTotal() {
        return layout.hasUnusedLabels()
                && (layout.rowLabels() >= 0 ? Asides.isBareTotal(row.text(0)) : Asides.isTotal(row.text(0)));
    }

    private void addPoint(boolean complete) {
        addGaps(row.linesBeforeRow());
        CurveBuilder part = partOfRow();
        if (layout.rowLabels() >= 0) {
            part.label(row.textOrEmpty(layout.rowLabels()));
        }
        if (!hasRightWidth()) {
            part.fail(widthFault());
            drop(part, line());
        } else if (complete) {
            part.add(values, line());
            if (plain != null) {
                long nextLine = row.lines() + 1L;
                part.addWritten(plain.fill(part.lastColumns(), part.rowsInLastColumns()), nextLine);
            }
        } else {
            for (int f = 0; f < fields.length; f++) {
                failIfBad(part, f);
            }
            drop(part, line());
        }
    }

    /** In a table of one column, an empty cell is an empty line. */
    private void addGaps(int upToLine) {
        for (int line = lastFilledLine + 1; layout.blankLinesAreGaps() && line <= upToLine; line++) {
            current = partNamed("");
            drop(current, line);
        }
    }

    private void drop(CurveBuilder part, int line) {
        part.drop(1);
        if (layout.countsRows()) {
            double[] gap = new double[values.length];
            Arrays.fill(gap, Cell.MISSING);
            part.add(gap, line);
        }
    }

    private void addToEachCurve() {
        double[] point = {values[0], 0};
        boolean rightWidth = hasRightWidth();
        for (int f = 1; f < fields.length; f++) {
            CurveBuilder part = parts.get(f - 1);
            point[1] = values[f];
            if (!rightWidth) {
                part.fail(widthFault());
            }
            if (Double.isFinite(point[0]) && Double.isFinite(point[1])) {
                part.add(point, line());
            } else {
                failIfBad(part, 0);
                failIfBad(part, f);
                part.drop(1);
            }
        }
    }

    private void addCurve() {
        int present = values.length;
        while (present > 0 && fields[present - 1].column() >= row.count()) {
            present--;
        }
        CurveBuilder curve = CurveBuilder.whole(
                id(), new double[][] {layout.positions(present), Arrays.copyOf(values, present)}, line());
        curve.addKeys(RowKeys.of(layout, row, line()));
        parts.add(curve);
        if (!hasRightWidth()) {
            curve.fail(widthFault());
        }
        for (int f = 0; f < present; f++) {
            failIfBad(curve, f);
        }
    }

    /** A row whose cells are lists is a whole curve. */
    private void readLists() {
        int first = layout.countsRows() ? 1 : 0;
        double[][] columns = new double[first + fields.length][];
        String problem = null;
        for (int f = 0; f < fields.length; f++) {
            Rows.Series list = row.list(fields[f].column());
            double[] read = list == null ? new double[0] : list.values();
            columns[first + f] = read;
            if (list == null && !layout.missing().includes(row.text(fields[f].column()))) {
                problem =
                        Text.quote(row.text(fields[f].column())) + " in column " + fields[f].name() + " is not a list";
            } else if (read.length != columns[first].length) {
                problem = "column " + fields[0].name() + " has " + Text.count(columns[first].length, "value")
                        + ", and column " + fields[f].name() + " has " + read.length;
            }
            for (int i = 0; layout.filtersNumbers() && i < read.length; i++) {
                read[i] = layout.missing().filter(read[i]);
            }
        }
        if (first > 0) {
            columns[0] = layout.positions(columns[1].length);
        }
        CurveBuilder curve = CurveBuilder.whole(id(), problem == null ? columns : new double[2][0], line());
        curve.addKeys(RowKeys.of(layout, row, line()));
        parts.add(curve);
        for (int f = 0; f < fields.length && problem == null && curve.dropped() > 0; f++) {
            if (Arrays.stream(columns[first + f]).anyMatch(Double::isInfinite)) {
                problem = "column " + fields[f].name() + " holds something that is not a finite number";
            }
        }
        if (problem != null) {
            curve.fail(fault(problem));
        }
    }

    private void failIfBad(CurveBuilder part, int f) {
        if (values[f] == Cell.BAD && part.fault() == null) {
            String text = row.text(fields[f].column());
            part.fail(fault(Text.quote(text) + " in column " + fields[f].name() + " "
                    + fields[f].reader().complaint(text)));
        }
    }

    /** Cells beyond the last column are a note, unless a number follows on, as it would after a stray delimiter. */
    private boolean hasRightWidth() {
        return row.count() == width
                || (row.count() >= cellsNeeded && (row.filled() <= width || isNote(row.text(width))));
    }

    private boolean isNote(String text) {
        return text.isEmpty() || (Cell.isWord(text) && !layout.missing().includes(text));
    }

    private Fault widthFault() {
        return fault("the row that starts with " + Text.quote(row.text(0)) + " has " + Text.count(row.count(), "cell")
                + ", but the table has " + Text.count(width, "column"));
    }

    private Fault fault(String problem) {
        return new Fault(line(), problem);
    }

    private int line() {
        return row.linesBeforeRow() + 1;
    }

    private CurveBuilder partOfRow() {
        if (row.repeats(labelColumns, lastIds) && current != null) {
            return current;
        }
        String id = id();
        current = partNamed(id);
        if (idColumns.length > 0 && id.isEmpty()) {
            current.fail(fault(
                    "column " + layout.header().label(idColumns[0]) + " is empty, so the row belongs to no curve"));
        }
        if (!hasRightWidth()) {
            // That is then the cause of any key that differs.
            current.fail(widthFault());
        }
        current.addKeys(RowKeys.of(layout, row, line()));
        return current;
    }

    private String id() {
        if (idColumns.length == 1) {
            return row.textOrEmpty(idColumns[0]);
        }
        StringJoiner id = new StringJoiner("/");
        for (int column : idColumns) {
            // Escaping keeps ("a/b", "c") apart from ("a", "b/c").
            id.add(row.textOrEmpty(column).replace("\\", "\\\\").replace("/", "\\/"));
        }
        return id.toString();
    }

    private CurveBuilder partNamed(String id) {
        CurveBuilder part = partsById.get(id);
        if (part == null || (layout.isLive() && part != current)) {
            // Curves in one file tend to be of one size.
            part = new CurveBuilder(id, values.length, current == null ? 0 : (int) current.size());
            if (plain != null && current != null) {
                plain.rememberX();
            }
            partsById.put(id, part);
            parts.add(part);
        } else if (part != current) {
            scatteredId = id;
        }
        return part;
    }
}
