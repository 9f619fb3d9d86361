package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.layout.BlockParser.Parsed;
import io.segfit.cli.read.layout.CurveBuilder.Fault;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.value.Progression;
import io.segfit.internal.curve.FloatDigits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Joins the parts from a file's blocks, in order, into whole curves. */
public final class CurveAssembler {
    private static final int POINTS_IN_A_BATCH = 1 << 17;
    private static final int CURVES_IN_A_BATCH = 4096;

    private final TableLayout layout;
    private final boolean gather;
    private final String idPrefix;
    private final Consumer<String> notes;
    private final Deque<CurveBuilder> open = new ArrayDeque<>();
    private final Map<String, CurveBuilder> gathered = new HashMap<>();
    private final IdSet seen = new IdSet();
    private long lines;
    private long finished;
    private long asides;
    private String firstAside = "";

    /** The map may have rows that were dropped since, so {@code rowOf} finds a point's row in it. */
    private record FileLines(
            TableLayout layout, LineMap map, IntUnaryOperator rowOf, List<String> keys, List<String> labels)
            implements Provenance {
        @Override
        public boolean countsRows() {
            return layout.countsRows();
        }

        @Override
        public String lineOf(int point) {
            return layout.place(map.lineOf(layout.hasCurveInEachRow() ? 0 : rowOf.applyAsInt(point)));
        }

        @Override
        public @Nullable String labelOf(int point) {
            return labels.isEmpty() ? null : labels.get(rowOf.applyAsInt(point));
        }

        @Override
        public Provenance keeping(int[] points) {
            return new FileLines(layout, map, rowOf.compose(point -> points[point]), keys, labels);
        }
    }

    /**
     * Starts on a file.
     *
     * @param gather holds every curve until the file ends, so that its rows may lie anywhere
     * @param severalFiles puts the file's name in front of each id
     */
    public CurveAssembler(TableLayout layout, boolean gather, boolean severalFiles, Consumer<String> notes) {
        this.layout = layout;
        this.gather = (gather || (layout.shape() == Shape.WIDE && !layout.isInPieces())) && !layout.hasCurveInEachRow();
        this.notes = notes;
        idPrefix = severalFiles && !layout.isInPieces() ? layout.source().curveName() + ":" : "";
        lines = layout.header().linesBeforeData();
    }

    /** Before a block is added: the first of a part has its lines counted anew. */
    public void enter(RowBlock block) {
        lines = block instanceof Parts.Block part && part.start() >= 0 ? part.start() : lines;
    }

    /** Returns the id of a curve whose rows turn out not to be adjacent, which voids all that was taken; else null. */
    public @Nullable String add(Parsed block) {
        if (block.fatal() != null) {
            throw new FileException(
                    layout.at(lines + block.fatal().line()) + block.fatal().problem());
        }
        if (!gather && block.scatteredId() != null) {
            return block.scatteredId();
        }
        noteAsides(block);
        for (int p = 0; p < block.parts().size(); p++) {
            CurveBuilder part = block.parts().get(p);
            part.shiftLines(lines);
            // Two columns of a wide table may share a name.
            CurveBuilder earlier = gather
                    ? gathered.putIfAbsent(layout.shape() == Shape.WIDE ? String.valueOf(p) : part.id(), part)
                    : open.peekLast();
            if (earlier != null && earlier.id().equals(part.id()) && !layout.hasCurveInEachRow()) {
                earlier.append(part);
            } else if (gather || layout.isLive() || layout.hasCurveInEachRow() || seen.add(part.id())) {
                open.add(part);
            } else {
                return part.id();
            }
        }
        lines += block.lines();
        return null;
    }

    /** Whether the rest of the file cannot matter, because its only curve is already refused. */
    public boolean isHopeless() {
        return layout.shape() == Shape.LONG
                && !layout.holdsLists()
                && layout.idColumns().length == 0
                && !open.isEmpty()
                && open.peek().isTooLong();
    }

    public int waiting() {
        return open.size();
    }

    /** Some of the curves that are known to be whole; empty if there are none. */
    public List<InputCurve> take(boolean fileEnded) {
        List<InputCurve> batch = new ArrayList<>();
        if (fileEnded) {
            gathered.clear();
            if (asides > 0) {
                notes.accept(layout.source() + ": skipped " + Text.count(asides, "row")
                        + " of headings, totals or notes, starting with " + firstAside);
            }
            asides = 0;
        }
        int keep = fileEnded || layout.hasCurveInEachRow() || layout.isInPieces() ? 0 : gather ? open.size() : 1;
        for (long points = 0; open.size() > keep && points < POINTS_IN_A_BATCH && batch.size() < CURVES_IN_A_BATCH; ) {
            points += open.element().size();
            CurveBuilder curve = open.remove();
            if (isRowOfTotals(curve)) {
                notes.accept(layout.source() + ": the row " + Text.quote(curve.id())
                        + " is taken for a total, and left out");
            } else {
                batch.add(finish(curve));
            }
        }
        return batch;
    }

    /** A single row below others. Totals in many rows are a curve like any other. */
    private boolean isRowOfTotals(CurveBuilder curve) {
        if (finished == 0 || layout.isInPieces() || !layout.mayHaveAsides()) {
            return false;
        }
        return layout.shape() == Shape.ROWS
                ? Asides.isBareTotal(curve.id())
                : layout.shape() == Shape.LONG
                        && curve.size() + curve.dropped() == 1
                        && Asides.isTotal(curve.id().replaceAll("/+$", ""));
    }

    private void noteAsides(Parsed block) {
        Fault first = block.firstAside();
        if (first != null && asides == 0) {
            firstAside = Text.quote(first.problem()) + " on line " + (lines + first.line());
            if (layout.isLive()) {
                notes.accept(layout.source() + ": skipping rows that are not data, such as " + firstAside);
            }
        }
        asides += block.asides();
    }

    private InputCurve finish(CurveBuilder curve) {
        finished++;
        boolean named = layout.hasCurveInEachRow()
                ? !curve.id().isEmpty()
                : layout.shape() == Shape.WIDE || layout.idColumns().length > 0;
        String id = named
                ? idPrefix.concat(curve.id())
                : layout.hasCurveInEachRow()
                        ? idPrefix + finished
                        : layout.source().curveName();
        Fault fault = curve.fault();
        if (fault != null && layout.isInPieces() && !id.isEmpty() && !layout.hasCurveInEachRow()) {
            notes.accept(layout.at(fault.line()) + fault.problem());
        } else if (fault != null || curve.isTooLong()) {
            Problem problem = fault == null
                    ? Problem.tooLong()
                    : new Problem("bad_cell", layout.at(fault.line()) + fault.problem());
            return InputCurve.failed(
                    id,
                    problem,
                    new FileLines(layout, curve.lines(), IntUnaryOperator.identity(), curve.keys(), List.of()));
        }
        ColumnSet columns = layout.columns();
        int counted = layout.countsRows() && !layout.hasCurveInEachRow() ? 1 : 0;
        double[][] values = new double[columns.roles().size()][];
        for (int c = counted; c < values.length; c++) {
            values[c] = curve.take(c - counted);
        }
        if (counted > 0) {
            // Dropped rows count too, and have stood as NaN until now.
            values[0] = layout.positions(values[1].length);
            values = CurveBuilder.finiteRows(values);
        }
        if (!layout.isInPieces()) {
            FloatDigits.restore(values[1]);
        }
        double[] x = values[0];
        FileLines lines = new FileLines(
                layout,
                curve.lines(),
                counted > 0 ? point -> (int) x[point] - 1 : IntUnaryOperator.identity(),
                curve.keys(),
                curve.labels());
        InputCurve read = new InputCurve(id, columns, values, curve.dropped(), lines, null);
        if (columns.axis() == Axis.TIME_OF_DAY
                && !layout.isInPieces()
                && layout.shape() != Shape.ROWS
                && Progression.passMidnight(read.keys())) {
            notes.accept(layout.source() + ": the clock passes midnight, so its hours are counted on past 24");
        }
        if (layout.lackOfIds() != null && MergedCurves.goesBack(read.keys())) {
            notes.accept(layout.source() + layout.lackOfIds());
        }
        return read.observed();
    }
}
