package io.segfit.analysis.columns;

import io.segfit.Curve;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Key;
import io.segfit.analysis.data.Levels;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The curves in some columns, in the order of their first rows. Each is copied out when it is asked for, by any thread. */
public final class ColumnCurves extends AbstractList<InputCurve> implements RandomAccess {
    /** For a table, whose keys tell its curves apart. Otherwise y is a matrix with a curve in each row. */
    public static final int NO_WIDTH = -1;

    private final ColumnRoles chosen;
    private final List<InputColumn> keys;
    private final int idKeys;
    private final int width;
    private final boolean countsRows;
    private final ColumnSet columns;

    /** In the order of {@link #columns}. */
    private final List<InputColumn> values;

    /** Of a matrix, the columns that have a cell for each point of one curve, and are the same for all. */
    private final double[] @Nullable [] shared;

    private final Groups groups;

    /** Curve c has the rows that stand in {@code rows} from {@code starts[c]} up to {@code starts[c + 1]}. */
    private record Groups(int[] starts, int @Nullable [] rows) {
        /** Without a list, the rows are in order. */
        int row(int place) {
            return rows == null ? place : rows[place];
        }
    }

    private record Source(List<String> keys, boolean countsRows) implements Provenance {}

    /** Takes a column for each of the chosen. The keys of a matrix have a cell for each curve. */
    public ColumnCurves(ColumnRoles chosen, List<InputColumn> given, int width) {
        this.chosen = chosen;
        this.width = width;
        keys = given.subList(0, chosen.keys());
        idKeys = chosen.roles().lastIndexOf(Role.BY) + 1;
        countsRows = !chosen.roles().contains(Role.X);
        int cells = given.get(chosen.roles().indexOf(Role.Y)).size();
        UsageException.require(width != 0, "the curves have no points");
        for (int c = 0; c < given.size(); c++) {
            check(c, given.get(c), cells);
        }
        values = new ArrayList<>(given.subList(keys.size(), given.size()));
        List<Role> roles = new ArrayList<>(chosen.roles().subList(keys.size(), given.size()));
        List<String> names = new ArrayList<>(chosen.names().subList(keys.size(), given.size()));
        if (countsRows) {
            values.add(0, new InputColumn(width, Axis.NUMBER, point -> point + 1, null));
            roles.add(0, Role.X);
            names.add(0, "row");
        }
        Axis axis = values.get(Math.max(0, roles.indexOf(Role.ORDER))).axis();
        columns = new ColumnSet(roles, names, axis).withFactors(factors(names));
        shared = new double[values.size()][];
        for (int c = 0; c < shared.length && width > 0; c++) {
            shared[c] = values.get(c).size() == width ? read(values.get(c), null, 0, width) : null;
        }
        groups = width > 0
                ? new Groups(
                        IntStream.rangeClosed(0, cells / width)
                                .map(c -> c * width)
                                .toArray(),
                        null)
                : idKeys == 0 ? new Groups(new int[] {0, cells}, null) : group(cells);
    }

    /** Whether the caller gave one curve, and not a batch that may happen to have one. */
    public boolean isSingle() {
        return width < 0 && idKeys == 0;
    }

    public Axis axis() {
        return columns.axis();
    }

    public int points() {
        return groups.starts[size()];
    }

    @Override
    public int size() {
        return groups.starts.length - 1;
    }

    @Override
    public InputCurve get(int curve) {
        int from = groups.starts[curve];
        int size = groups.starts[curve + 1] - from;
        List<String> cells = new ArrayList<>(keys.size());
        for (InputColumn key : keys) {
            cells.add(key.label(width > 0 ? curve : groups.row(from)));
        }
        String id =
                idKeys > 0 ? String.join("/", cells.subList(0, idKeys)) : width > 0 ? String.valueOf(curve) : "curve";
        Source source = new Source(cells, countsRows);
        Problem problem = size > Curve.MAX_POINTS ? Problem.tooLong() : width > 0 ? null : fillKept(cells, from, size);
        if (problem != null) {
            return InputCurve.failed(id, problem, source);
        }
        double[][] read = new double[values.size()][];
        for (int c = 0; c < read.length; c++) {
            double[] same = shared[c];
            read[c] = same != null
                    ? same
                    : c == 0 && countsRows
                            ? read(values.get(c), null, 0, size)
                            : read(values.get(c), groups.rows, from, size);
        }
        double[][] kept = withoutMissing(read);
        return new InputCurve(id, columns, kept, size - kept[0].length, source, null).observed();
    }

    private void check(int index, InputColumn column, int cells) {
        Role role = chosen.roles().get(index);
        String name = Text.quote(chosen.names().get(index));
        int wanted =
                width < 0 || (column.size() == cells && !role.isKey()) ? cells : role.isKey() ? cells / width : width;
        if (column.size() != wanted) {
            throw new UsageException(name + " has " + Text.count(column.size(), "value") + ", but y has "
                    + Text.count(wanted, width < 0 ? "value" : role.isKey() ? "row" : "column")
                    + (width < 0 ? "" : ", and each row is a curve"));
        }
        List<String> labels = column.labels();
        if (labels != null && !labels.isEmpty() && !role.isKey() && role != Role.COVARIATES) {
            throw new UsageException(name + " holds text, such as " + Text.quote(labels.get(0))
                    + "; convert it to numbers" + (role.mayHoldDates() ? " or dates" : ""));
        }
        Role along = chosen.roles().contains(Role.ORDER) ? Role.ORDER : Role.X;
        if (column.axis() != Axis.NUMBER && role != along) {
            throw new UsageException(name + " holds dates or times, which only " + Text.lowerCase(along) + " may");
        }
    }

    private Map<String, Levels> factors(List<String> names) {
        Map<String, Levels> factors = new HashMap<>();
        for (int c = 0; c < values.size(); c++) {
            InputColumn column = values.get(c);
            List<String> labels = column.labels();
            if (labels != null) {
                Levels levels = new Levels();
                labels.forEach(levels::code);
                factors.put(names.get(c), levels);
            }
        }
        return factors;
    }

    /** Numbers the curves key by key, and then sorts the rows by counting. */
    private Groups group(int cells) {
        int[] curveOf = new int[cells];
        int curves = 0;
        for (InputColumn key : keys.subList(0, idKeys)) {
            Map<Long, Integer> numbers = new HashMap<>();
            long codes = key.labels() == null ? 1 : key.labels().size() + 1L;
            long last = -1;
            for (int row = 0; row < cells; row++) {
                // A missing cell is NaN, and so becomes 0.
                long pair = curveOf[row] * codes + (long) (key.cell(row) + 1);
                curveOf[row] = pair == last ? curveOf[row - 1] : numbers.computeIfAbsent(pair, p -> numbers.size());
                last = pair;
            }
            curves = numbers.size();
        }
        int[] starts = new int[curves + 1];
        boolean adjacent = true;
        for (int row = 0; row < cells; row++) {
            starts[curveOf[row] + 1]++;
            adjacent &= row == 0 || curveOf[row] >= curveOf[row - 1];
        }
        Arrays.setAll(starts, c -> c == 0 ? 0 : starts[c - 1] + starts[c]);
        if (adjacent) {
            return new Groups(starts, null);
        }
        int[] next = starts.clone();
        int[] rows = new int[cells];
        for (int row = 0; row < cells; row++) {
            rows[next[curveOf[row]]++] = row;
        }
        return new Groups(starts, rows);
    }

    /** An empty cell says nothing, and any other must agree with the rest. */
    private @Nullable Problem fillKept(List<String> cells, int from, int size) {
        for (int k = idKeys; k < keys.size(); k++) {
            for (int i = 0; i < size; i++) {
                String cell = keys.get(k).label(groups.row(from + i));
                if (cells.get(k).isEmpty()) {
                    cells.set(k, cell);
                } else if (!cell.isEmpty() && !cell.equals(cells.get(k))) {
                    return new Problem("bad_cell", Key.varies(chosen.names().get(k), cells.get(k), cell));
                }
            }
        }
        return null;
    }

    private static double[] read(InputColumn column, int @Nullable [] rows, int from, int size) {
        double[] read = new double[size];
        if (rows == null) {
            column.cells().copy(from, read);
        } else {
            Arrays.setAll(read, i -> column.cell(rows[from + i]));
        }
        return read;
    }

    /** Infinities stay, for the library to refuse. */
    private static double[][] withoutMissing(double[][] columns) {
        boolean complete = true;
        for (double[] column : columns) {
            for (double value : column) {
                complete &= !Double.isNaN(value);
            }
        }
        if (complete) {
            return columns;
        }
        boolean[] missing = new boolean[columns[0].length];
        for (double[] column : columns) {
            for (int i = 0; i < missing.length; i++) {
                missing[i] |= Double.isNaN(column[i]);
            }
        }
        int[] kept = IntStream.range(0, missing.length).filter(i -> !missing[i]).toArray();
        double[][] rest = new double[columns.length][kept.length];
        for (int c = 0; c < rest.length; c++) {
            double[] column = columns[c];
            Arrays.setAll(rest[c], i -> column[kept[i]]);
        }
        return rest;
    }
}
