package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.Levels;
import io.segfit.analysis.data.Role;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Missing;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.table.TableReader;
import io.segfit.cli.read.value.CellReader;
import io.segfit.cli.read.value.DateSurvey;
import io.segfit.cli.read.value.Dates;
import io.segfit.cli.read.value.Labels;
import io.segfit.cli.read.value.Numbers;
import io.segfit.cli.read.value.Preview;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that has been worked out about a table from its first block: how to read each cell that matters. */
public final class TableLayout {
    /** Enough to settle the decimal mark of almost any file; only a doubt has the whole block read. */
    private static final int QUICK_SAMPLE_ROWS = 50;

    private final InputSource source;
    private final ReadOptions options;
    private final RowBlock first;
    private final TableReader.Opener again;
    private final Preview preview;
    private final Header header;
    private final boolean holdsLists;
    private final boolean filtersNumbers;
    private final int[] idColumns;
    private final int[] keyColumns;
    private final @Nullable String lackOfIds;
    private final List<ValueColumn> fields = new ArrayList<>();
    private final BitSet usedColumns = new BitSet();
    private final @Nullable ColumnPositions heads;
    private final ColumnSet columns;
    private final boolean countsRows;
    private final boolean blankLinesAreGaps;
    private final boolean hasUnusedLabels;
    private final int rowLabels;

    /** The last positions that were asked for, which curves of one length share. */
    private volatile double[] positions = {};

    /** A column of numbers or dates. */
    record ValueColumn(Role role, int column, String name, CellReader reader, Axis axis) {
        double read(Rows row) {
            return column < row.count() ? reader.read(row, column) : Cell.MISSING;
        }
    }

    /** The table is opened {@code again} only if its first block leaves a doubt. */
    public TableLayout(
            InputSource source, RowBlock first, TableReader.Opener again, ReadOptions options, Consumer<String> notes) {
        this.source = source;
        this.again = again;
        this.options = options;
        this.first = first;
        preview = Preview.of(first, options);
        header = new HeaderSearch(preview, options, source, notes).of(first);
        preview.dropRowsBefore(header.dataOffset());
        ColumnChoice choice = new ColumnChoice(preview, header, options, source, notes);
        holdsLists = preview.holdsLists(choice.of(Role.Y).get(0)) && options.shape() != Shape.WIDE;
        heads = choice.positions();
        idColumns = choice.of(Role.BY).stream().mapToInt(Integer::intValue).toArray();
        keyColumns = Stream.of(Role.BY, Role.KEEP)
                .filter(role -> !options.named(role).isEmpty())
                .flatMap(role -> choice.of(role).stream())
                .mapToInt(Integer::intValue)
                .toArray();
        filtersNumbers = options.missing().hasNumbers();
        addFields(choice, notes);
        choice.of(Role.BY).forEach(usedColumns::set);
        choice.of(Role.KEEP).forEach(usedColumns::set);
        fields.forEach(field -> usedColumns.set(field.column()));
        countsRows = fields.get(0).role() != Role.X;
        columns = describeColumns();
        boolean onePointARow = shape() == Shape.LONG && !holdsLists;
        blankLinesAreGaps = onePointARow && header.names().size() == 1 && !preview.isDoubleSpaced();
        // Text that has x is spared the look at each label, which would slow it down.
        hasUnusedLabels = onePointARow
                && !usedColumns.get(0)
                && mayHaveAsides()
                && (countsRows
                        || (!first.isText()
                                && !Asides.isTotal(preview.rows().get(0).cells().get(0))));
        rowLabels = choice.rowLabels();
        if (rowLabels >= 0) {
            usedColumns.set(rowLabels);
        }
        ValueColumn along = fields.stream()
                .filter(field -> field.role() == Role.ORDER)
                .findFirst()
                .orElse(fields.get(0));
        MergedCurves merged =
                new MergedCurves(() -> first.rows(header.dataOffset(), delimiter()), header, idColumns, along);
        List<Integer> spare = onePointARow && !countsRows ? choice.spare() : List.of();
        if (idColumns.length > 0) {
            merged.advice(spare).ifPresent(advice -> notes.accept(source + ": " + advice));
        }
        lackOfIds = idColumns.length > 0
                ? null
                : merged.adviceWithoutIds(spare, first.isLast()).orElse(null);
    }

    public InputSource source() {
        return source;
    }

    /** The start of a message about one row. */
    String at(long line) {
        return place(line) + ": ";
    }

    String place(long line) {
        return Parts.fileOf(source, line) + (first.hasLines() ? ", line " : ", row ") + Parts.lineInFile(line);
    }

    public byte delimiter() {
        return preview.delimiter();
    }

    Header header() {
        return header;
    }

    /** The number of cells in most rows. */
    int usualWidth() {
        return Math.max(preview.width(), usedColumns.length());
    }

    Shape shape() {
        return options.shape();
    }

    Missing missing() {
        return options.missing();
    }

    boolean filtersNumbers() {
        return filtersNumbers;
    }

    public boolean isLive() {
        return options.isLive();
    }

    boolean isInPieces() {
        return options.delivery() == ReadOptions.Delivery.PIECES;
    }

    boolean holdsLists() {
        return holdsLists;
    }

    boolean hasCurveInEachRow() {
        return holdsLists || shape() == Shape.ROWS;
    }

    /** Whether there is no column of x, so that the points are numbered instead. */
    boolean countsRows() {
        return countsRows;
    }

    boolean blankLinesAreGaps() {
        return blankLinesAreGaps;
    }

    /** Only text and workbooks hold more than their table. */
    boolean mayHaveAsides() {
        return first.names() == null;
    }

    /** The column that labels rows which are counted, or -1. */
    int rowLabels() {
        return rowLabels;
    }

    boolean hasUnusedLabels() {
        return hasUnusedLabels;
    }

    /** The x of so many points in a row: from the header, or else 1, 2, 3. The array must not be changed. */
    double[] positions(int count) {
        double[] last = positions;
        if (last.length != count) {
            last = new double[count];
            Arrays.setAll(last, i -> heads != null ? heads.values()[i] : i + 1);
            positions = last;
        }
        return last;
    }

    /** Whether the first block holds a curve to its end, or two points where curves have no end. */
    public boolean showsWholeCurve() {
        if (hasCurveInEachRow()) {
            return holdsLists
                    || heads != null
                    || options.headerLine() != null
                    || preview.rows().size() > 1;
        }
        Rows row = first.rows(header.dataOffset(), delimiter());
        int[] lastIds = new int[2 * idColumns.length];
        for (int points = 0; row.next(); ) {
            if (Double.isFinite(fields.get(0).read(row))) {
                if ((!row.repeats(idColumns, lastIds) || isInPieces()) && points > 0) {
                    return true;
                }
                points++;
            }
        }
        return false;
    }

    /** Has the table pass over its header, and the columns that play no role. */
    public void narrow(TableReader blocks) {
        blocks.skipTo(header.dataOffset());
        blocks.keepOnly(usedColumns);
    }

    int[] idColumns() {
        return idColumns;
    }

    /** Those that the user named to come back with the results. */
    int[] keyColumns() {
        return keyColumns;
    }

    /** What to say of a table with no ids, should its only curve prove to be several; null if no column could help. */
    @Nullable
    String lackOfIds() {
        return lackOfIds;
    }

    BitSet usedColumns() {
        return usedColumns;
    }

    /** In the order of their roles. */
    List<ValueColumn> fields() {
        return fields;
    }

    /** Those of each curve. */
    ColumnSet columns() {
        return columns;
    }

    private ColumnSet describeColumns() {
        if (shape() == Shape.ROWS && !holdsLists) {
            return new ColumnSet(
                    ColumnSet.PLAIN.roles(), ColumnSet.PLAIN.names(), heads != null ? heads.axis() : Axis.NUMBER);
        }
        List<Role> roles = new ArrayList<>(countsRows ? List.of(Role.X) : List.of());
        List<String> names = new ArrayList<>(countsRows ? List.of("row") : List.of());
        Axis axis = Axis.NUMBER;
        Map<String, Levels> factors = new HashMap<>();
        // Covariates go by what the user called them, which is the same in every file.
        Iterator<String> covariates = options.named(Role.COVARIATES).iterator();
        for (ValueColumn field : shape() == Shape.WIDE ? fields.subList(0, 2) : fields) {
            roles.add(field.role());
            names.add(
                    field.role() == Role.COVARIATES
                            ? covariates.next()
                            : shape() == Shape.WIDE && field.role() == Role.Y ? "y" : field.name());
            axis = field.role().mayHoldDates() ? field.axis() : axis;
            if (field.reader() instanceof Labels labels) {
                factors.put(names.get(names.size() - 1), labels.levels());
            }
        }
        return new ColumnSet(roles, names, axis).withFactors(factors);
    }

    private void addFields(ColumnChoice choice, Consumer<String> notes) {
        Map<Integer, Dates> dated = new HashMap<>();
        Map<Integer, CellReader> labelled = new HashMap<>();
        List<Integer> numeric = new ArrayList<>();
        List<Role> roles =
                Arrays.stream(Role.values()).filter(role -> !role.isKey()).toList();
        for (Role role : roles) {
            for (int column : choice.of(role)) {
                Dates dates = role.mayHoldDates() && !holdsLists ? dates(column, notes) : null;
                if (dates != null) {
                    dated.put(column, dates);
                } else if (role == Role.COVARIATES
                        && !holdsLists
                        && Levels.areText(
                                sample(List.of(column), Integer.MAX_VALUE).get(0))) {
                    labelled.put(column, new Labels(new Levels(), missing()));
                } else {
                    numeric.add(column);
                }
            }
        }
        Numbers numbers = numbers(numeric);
        for (Role role : roles) {
            for (int column : choice.of(role)) {
                Dates dates = role.mayHoldDates() ? dated.get(column) : null;
                Axis axis = dates != null ? dates.axis() : preview.axisOfLists(column);
                CellReader other = role == Role.COVARIATES ? labelled.getOrDefault(column, numbers) : numbers;
                fields.add(new ValueColumn(role, column, header.label(column), dates != null ? dates : other, axis));
            }
        }
    }

    /** Null for a column of numbers. */
    private @Nullable Dates dates(int column, Consumer<String> notes) {
        DateSurvey survey = new DateSurvey(header.label(column), options, source, notes);
        if (!survey.recognises(sample(List.of(column), QUICK_SAMPLE_ROWS).get(0))) {
            return null;
        }
        sample(List.of(column), Integer.MAX_VALUE).get(0).forEach(survey::add);
        if (survey.needsMore() && !first.isLast() && source.canBeReadAgain()) {
            readOn(column, survey);
        }
        return survey.conclude();
    }

    /** The order of day and month may show only far down the file. */
    private void readOn(int column, DateSurvey survey) {
        try (TableReader blocks = again.open()) {
            blocks.peek();
            blocks.skipTo(header.dataOffset());
            RowBlock block;
            while (survey.needsMore() && (block = blocks.next(delimiter())) != null) {
                for (Rows row = block.rows(0, delimiter()); row.next(); ) {
                    survey.add(row.textOrEmpty(column));
                }
            }
        } catch (IOException e) {
            throw new FileException("cannot read " + source, e);
        }
    }

    private Numbers numbers(List<Integer> columns) {
        Character mark = options.decimalMark();
        if (mark != null) {
            return new Numbers(mark, true, missing());
        }
        List<List<String>> quick = sample(columns, Math.max(2, QUICK_SAMPLE_ROWS * 4 / Math.max(4, columns.size())));
        return Numbers.detect(
                Numbers.settlesTheMark(quick) ? quick : sample(columns, Integer.MAX_VALUE),
                delimiter(),
                missing(),
                source);
    }

    /** For each of the columns its cells that are not missing, until there are so many for each. */
    private List<List<String>> sample(List<Integer> columns, int rows) {
        List<List<String>> sample = new ArrayList<>();
        columns.forEach(column -> sample.add(new ArrayList<>()));
        Rows row = first.rows(header.dataOffset(), delimiter());
        for (long taken = 0; taken < (long) rows * columns.size() && row.next(); ) {
            for (int c = 0; c < columns.size(); c++) {
                String text = row.textOrEmpty(columns.get(c));
                if (!missing().includes(text)) {
                    sample.get(c).add(text);
                    taken++;
                }
            }
        }
        return sample;
    }
}
