package io.segfit.cli.read;

import io.segfit.analysis.data.Text;
import io.segfit.cli.read.Blocks.Block;
import io.segfit.cli.read.CurveBuilder.Fault;
import io.segfit.cli.read.TableLayout.ValueColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Turns one block into parts of curves. Blocks are parsed on many threads at once. */
final class BlockParser {
    private final TableLayout layout;
    private final Block block;
    private final Rows row;
    private final ValueColumn[] fields;
    private final int[] idColumns;
    private final int width;
    private final int cellsNeeded;
    private final double[] values;
    private final List<CurveBuilder> parts = new ArrayList<>();
    private final Map<String, CurveBuilder> partsById = new HashMap<>();
    private final int[] lastIds;
    private @Nullable CurveBuilder current;
    private @Nullable String scatteredId;

    /**
     * What a block held.
     *
     * @param scatteredId of a curve whose rows were not adjacent, if there was one
     * @param fatal a fault that leaves the rest of the file in doubt
     */
    record Parsed(
            List<CurveBuilder> parts,
            int lines,
            @Nullable String scatteredId,
            @Nullable Fault fatal,
            double share) {}

    private BlockParser(TableLayout layout, Block block) {
        this.layout = layout;
        this.block = block;
        row = block.rows(0, layout.delimiter());
        fields = layout.fields().toArray(ValueColumn[]::new);
        idColumns = layout.idColumns();
        width = layout.header().names().size();
        int lastUsed = Math.max(
                Arrays.stream(fields).mapToInt(ValueColumn::column).max().orElse(0),
                Arrays.stream(idColumns).max().orElse(0));
        // Between spaces an empty cell leaves no trace, so a short row could lack any of them.
        cellsNeeded = layout.delimiter() == TextRows.SPACES ? width : layout.wide() ? 1 : lastUsed + 1;
        values = new double[layout.wide() ? 2 : fields.length];
        lastIds = new int[2 * idColumns.length];
    }

    static Parsed parse(TableLayout layout, Block block) {
        return new BlockParser(layout, block).run();
    }

    private Parsed run() {
        if (layout.wide()) {
            for (int f = 1; f < fields.length; f++) {
                parts.add(new CurveBuilder(fields[f].name(), 2, 0));
            }
        }
        while (row.next()) {
            if (row.quoteBroken()) {
                return new Parsed(List.of(), 0, null, fault("a quote is opened and not closed"), block.share());
            }
            if (row.filled() == 0 || (row.startsWithHash() && !isDataDespiteHash())) {
                continue;
            }
            if (layout.wide()) {
                readWideRow();
            } else {
                readLongRow();
            }
        }
        return new Parsed(parts, row.lines(), scatteredId, null, block.share());
    }

    /** An id may start with '#', and so do a spreadsheet's errors, such as #DIV/0!. */
    private boolean isDataDespiteHash() {
        if (row.count() < cellsNeeded || row.filled() > width) {
            return false;
        }
        return row.text(0).matches("#[A-Z/0]+[!?]|#N/A")
                || Arrays.stream(fields).allMatch(field -> read(field) != CellReader.BAD);
    }

    private void readLongRow() {
        CurveBuilder part = partOfRow();
        if (!hasRightWidth()) {
            part.fail(widthFault());
            return;
        }
        boolean complete = true;
        for (int f = 0; f < fields.length; f++) {
            values[f] = fields[f].reader().read(row, fields[f].column());
            if (!Double.isFinite(values[f])) {
                complete = false;
                failIfBad(part, fields[f], values[f]);
            }
        }
        addOrDrop(part, complete);
    }

    private void readWideRow() {
        values[0] = read(fields[0]);
        for (int f = 1; f < fields.length; f++) {
            CurveBuilder part = parts.get(f - 1);
            values[1] = read(fields[f]);
            if (!hasRightWidth()) {
                part.fail(widthFault());
            }
            failIfBad(part, fields[0], values[0]);
            failIfBad(part, fields[f], values[1]);
            addOrDrop(part, Double.isFinite(values[0]) && Double.isFinite(values[1]));
        }
    }

    private double read(ValueColumn field) {
        return field.column() < row.count() ? field.reader().read(row, field.column()) : CellReader.MISSING;
    }

    private void addOrDrop(CurveBuilder part, boolean complete) {
        if (complete) {
            part.add(values, line());
        } else {
            part.drop();
            if (layout.countsRows()) {
                Arrays.fill(values, CellReader.MISSING);
                part.add(values, line());
            }
        }
    }

    private void failIfBad(CurveBuilder part, ValueColumn field, double value) {
        if (value == CellReader.BAD && part.fault() == null) {
            String text = row.text(field.column());
            part.fail(fault(Text.quote(text) + " in column " + field.name() + " "
                    + field.reader().complaint(text)));
        }
    }

    private boolean hasRightWidth() {
        return row.count() == width || (row.count() >= cellsNeeded && row.filled() <= width);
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
        if (row.repeats(idColumns, lastIds) && current != null) {
            return current;
        }
        StringJoiner id = new StringJoiner("/");
        for (int i = 0; i < idColumns.length; i++) {
            String text = idColumns[i] < row.count() ? row.text(idColumns[i]) : "";
            // Escaping keeps ("a/b", "c") apart from ("a", "b/c").
            id.add(idColumns.length > 1 ? text.replace("\\", "\\\\").replace("/", "\\/") : text);
        }
        current = partNamed(id.toString());
        if (idColumns.length > 0 && id.length() == 0) {
            current.fail(fault(
                    "column " + layout.header().label(idColumns[0]) + " is empty, so the row belongs to no curve"));
        }
        return current;
    }

    private CurveBuilder partNamed(String id) {
        CurveBuilder part = partsById.get(id);
        if (part == null) {
            // Curves in one file tend to be of one size.
            part = new CurveBuilder(id, values.length, current == null ? 0 : (int) current.size());
            partsById.put(id, part);
            parts.add(part);
        } else if (part != current) {
            scatteredId = id;
        }
        return part;
    }
}
