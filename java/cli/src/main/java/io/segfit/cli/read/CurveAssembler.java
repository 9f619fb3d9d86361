package io.segfit.cli.read;

import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.BlockParser.Parsed;
import io.segfit.cli.read.CurveBuilder.Fault;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins the parts from a file's blocks, in order, into whole curves. */
final class CurveAssembler {
    private static final int POINTS_IN_A_BATCH = 1 << 17;
    private static final int CURVES_IN_A_BATCH = 4096;

    private final TableLayout layout;
    private final boolean gather;
    private final String idPrefix;
    private final Deque<CurveBuilder> open = new ArrayDeque<>();
    private final Map<String, CurveBuilder> gathered = new HashMap<>();
    private final IdSet seen = new IdSet();
    private long lines;

    /** With the numbers of the rows if those are x, since the map then has the dropped rows too. */
    private record FileLines(InputSource source, LineMap map, double @Nullable [] rowNumbers) implements Provenance {
        @Override
        public String lineOf(int point) {
            return source + ", line " + map.lineOf(rowNumbers == null ? point : (int) rowNumbers[point] - 1);
        }
    }

    /**
     * Starts on a file.
     *
     * @param gather holds every curve until the file ends, so that its rows may lie anywhere
     * @param severalFiles puts the file's name in front of each id
     */
    CurveAssembler(TableLayout layout, boolean gather, boolean severalFiles) {
        this.layout = layout;
        this.gather = gather || layout.wide();
        idPrefix = severalFiles ? layout.source().curveName() + ":" : "";
        lines = layout.header().linesBeforeData();
    }

    /** Returns the id of a curve whose rows turn out not to be adjacent, which voids all that was taken; else null. */
    @Nullable
    String add(Parsed block) {
        if (block.fatal() != null) {
            throw new FileException(layout.source().at(lines + block.fatal().line())
                    + block.fatal().problem());
        }
        if (!gather && block.scatteredId() != null) {
            return block.scatteredId();
        }
        for (int p = 0; p < block.parts().size(); p++) {
            CurveBuilder part = block.parts().get(p);
            part.shiftLines(lines);
            // Two columns of a wide table may share a name.
            CurveBuilder earlier = gather
                    ? gathered.putIfAbsent(layout.wide() ? String.valueOf(p) : part.id(), part)
                    : open.peekLast();
            if (earlier != null && earlier.id().equals(part.id())) {
                earlier.append(part);
            } else if (gather || seen.add(part.id())) {
                open.add(part);
            } else {
                return part.id();
            }
        }
        lines += block.lines();
        return null;
    }

    /** Whether the rest of the file cannot matter, because its only curve is already refused. */
    boolean isHopeless() {
        return !layout.wide()
                && layout.idColumns().length == 0
                && !open.isEmpty()
                && open.peek().isTooLong();
    }

    int waiting() {
        return open.size();
    }

    /** Some of the curves that are known to be whole; empty if there are none. */
    List<InputCurve> take(boolean fileEnded) {
        List<InputCurve> batch = new ArrayList<>();
        if (fileEnded) {
            gathered.clear();
        }
        int keep = fileEnded ? 0 : gather ? open.size() : 1;
        for (long points = 0; open.size() > keep && points < POINTS_IN_A_BATCH && batch.size() < CURVES_IN_A_BATCH; ) {
            points += open.element().size();
            batch.add(finish(open.remove()));
        }
        return batch;
    }

    private InputCurve finish(CurveBuilder curve) {
        boolean named = layout.wide() || layout.idColumns().length > 0;
        String id = named ? idPrefix + curve.id() : layout.source().curveName();
        Fault fault = curve.fault();
        if (fault != null || curve.isTooLong()) {
            Problem problem = fault == null
                    ? Problem.tooLong()
                    : new Problem("bad_cell", layout.source().at(fault.line()) + fault.problem());
            return InputCurve.failed(id, problem, Provenance.NONE);
        }
        double[][] values = new double[layout.wide() ? 2 : layout.fields().size()][];
        for (int c = 0; c < values.length; c++) {
            values[c] = curve.take(c);
        }
        values = layout.countsRows() ? numberRows(values) : values;
        FileLines lines = new FileLines(layout.source(), curve.lines(), layout.countsRows() ? values[0] : null);
        return new InputCurve(id, layout.columns(), values, curve.dropped(), lines, null);
    }

    /** Makes x the row's number. Dropped rows count too, and have stood as NaN until now. */
    private static double[][] numberRows(double[][] columns) {
        int[] kept = IntStream.range(0, columns[0].length)
                .filter(r -> !Double.isNaN(columns[0][r]))
                .toArray();
        return IntStream.rangeClosed(0, columns.length)
                .mapToObj(c -> Arrays.stream(kept)
                        .mapToDouble(r -> c == 0 ? r + 1.0 : columns[c - 1][r])
                        .toArray())
                .toArray(double[][]::new);
    }
}
