package io.segfit.cli.read;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.MissingValues;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.cli.read.Blocks.Block;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** All that has been worked out about a table from its first block: how to read each cell that matters. */
final class TableLayout {
    /** Enough to settle the decimal mark of almost any file; only a doubt has the whole block read. */
    private static final int QUICK_SAMPLE_ROWS = 50;

    private final InputSource source;
    private final byte delimiter;
    private final Header header;
    private final boolean wide;
    private final int[] idColumns;
    private final ColumnSet columns;
    private final List<ValueColumn> fields = new ArrayList<>();

    /** A column of numbers or dates. */
    record ValueColumn(Role role, int column, String name, CellReader reader) {
        Axis axis() {
            return reader instanceof Dates dates ? dates.axis() : Axis.NUMBER;
        }
    }

    TableLayout(InputSource source, Block first, ReadOptions options, Consumer<String> notes) {
        this.source = source;
        wide = options.wide();
        Character given = options.delimiter();
        Preview preview =
                given == null || !first.isText() ? Preview.best(first) : new Preview(first, (byte) given.charValue());
        delimiter = preview.delimiter();
        header = Header.find(preview, options, source);
        ColumnChoice choice = new ColumnChoice(preview, header, options, source);
        idColumns = choice.of(Role.BY).stream().mapToInt(Integer::intValue).toArray();
        addFields(first, choice, options);
        columns = describeColumns(options);
        if (idColumns.length == 0) {
            choice.unused().stream()
                    .filter(c -> !preview.holdsValues(c))
                    .limit(1)
                    .forEach(c -> notes.accept(source + " is read as one curve; if column "
                            + Text.quote(header.label(c)) + " names several, add --by " + header.label(c)));
        }
    }

    InputSource source() {
        return source;
    }

    byte delimiter() {
        return delimiter;
    }

    Header header() {
        return header;
    }

    boolean wide() {
        return wide;
    }

    /** Whether there is no column of x, so that the rows are numbered instead. */
    boolean countsRows() {
        return fields.get(0).role() != Role.X;
    }

    int[] idColumns() {
        return idColumns;
    }

    /** In the order of their roles. */
    List<ValueColumn> fields() {
        return fields;
    }

    /** Those of each curve. */
    ColumnSet columns() {
        return columns;
    }

    private ColumnSet describeColumns(ReadOptions options) {
        List<Role> roles = new ArrayList<>(countsRows() ? List.of(Role.X) : List.of());
        List<String> names = new ArrayList<>(countsRows() ? List.of("row") : List.of());
        Axis axis = Axis.NUMBER;
        // Covariates go by what the user called them, which is the same in every file.
        Iterator<String> covariates = options.named(Role.COVARIATES).iterator();
        for (ValueColumn field : wide ? fields.subList(0, 2) : fields) {
            roles.add(field.role());
            names.add(field.role() == Role.COVARIATES ? covariates.next() : field.name());
            axis = field.role().mayHoldDates() ? field.axis() : axis;
        }
        return new ColumnSet(roles, names, axis);
    }

    private void addFields(Block first, ColumnChoice choice, ReadOptions options) {
        List<Integer> dated = new ArrayList<>();
        List<Integer> numeric = new ArrayList<>();
        List<Role> roles =
                List.of(Role.values()).stream().filter(role -> role != Role.BY).toList();
        for (Role role : roles) {
            for (int column : choice.of(role)) {
                boolean isDate =
                        role.mayHoldDates() && isMostlyDates(sample(first, List.of(column), QUICK_SAMPLE_ROWS));
                (isDate ? dated : numeric).add(column);
            }
        }
        Numbers numbers = numbers(first, numeric, options);
        for (Role role : roles) {
            for (int column : choice.of(role)) {
                CellReader reader = dated.contains(column)
                        ? Dates.detect(sample(first, List.of(column), Integer.MAX_VALUE), options.dateOrder(), source)
                        : numbers;
                fields.add(new ValueColumn(role, column, header.label(column), reader));
            }
        }
    }

    private Numbers numbers(Block first, List<Integer> columns, ReadOptions options) {
        Character mark = options.decimalMark();
        if (mark != null) {
            return new Numbers(mark, true);
        }
        List<String> quick = sample(first, columns, QUICK_SAMPLE_ROWS);
        return Numbers.detect(
                Numbers.settlesTheMark(quick) ? quick : sample(first, columns, Integer.MAX_VALUE), delimiter, source);
    }

    private static boolean isMostlyDates(List<String> cells) {
        return cells.stream()
                                .filter(cell -> !Numbers.looksLikeOne(cell) && Dates.looksLikeOne(cell))
                                .count()
                        * 2
                > cells.size();
    }

    /** The columns' cells that are not missing, until there are so many for each. */
    private List<String> sample(Block first, List<Integer> columns, int rows) {
        List<String> sample = new ArrayList<>();
        Rows row = first.rows(header.dataOffset(), delimiter);
        while (sample.size() < (long) rows * columns.size() && row.next()) {
            for (int column : columns) {
                if (column < row.count() && !MissingValues.includes(row.text(column))) {
                    sample.add(row.text(column));
                }
            }
        }
        return sample;
    }
}
