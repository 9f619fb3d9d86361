package io.segfit.cli.read.parquet;

import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.Content;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.ColumnBlock;
import io.segfit.cli.read.table.ColumnBlock.Cells;
import io.segfit.cli.read.table.ColumnarReader;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.TableReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * A Parquet file, read a page at a time. parquet-java's own reader needs Hadoop's classes, and holds a whole row group,
 * which is often the whole file; so only its description of the format is used.
 */
public final class ParquetFile extends ColumnarReader {
    private static final int FIRST_ROWS = 256;
    private static final int DEEPEST = 32;
    private static final String UNNAMED_INDEX = "__index_level_";

    /** Roughly what a byte of the footer takes once it is parsed. */
    private static final int FOOTER_GROWTH = 8;

    private final Shape shape;
    private final Workspace workspace;
    private final List<Integer> index = new ArrayList<>();
    private WritersNotes.@Nullable Range range;
    private final List<ParquetColumn> columns = new ArrayList<>();
    private final List<String> names = new ArrayList<>();
    private final BitSet skipped = new BitSet();
    private Iterator<RowGroup> groups = Collections.emptyIterator();
    private int leaves;
    private long rows;
    private long done;
    private long leftInGroup;
    private long values;

    private ParquetFile(InputSource source, FileChannel file, Shape shape) {
        super(source, file, "Parquet");
        this.shape = shape;
        workspace = new Workspace(source);
    }

    public static TableReader open(InputSource source, Content content, Shape shape) throws IOException {
        return new ParquetFile(source, content.seekable(), shape).opened();
    }

    @Override
    protected void start() throws IOException {
        ByteBuffer tail = bytes(file, file.size() - 8, 8);
        if (StandardCharsets.US_ASCII.decode(tail.slice(4, 4)).toString().equals("PARE")) {
            throw new FileException(source + " is an encrypted Parquet file, which cannot be read");
        }
        int length = Math.min(tail.getInt(0), InputLimits.PAGE_BYTES);
        workspace.claim(Math.min(length, file.size()) * FOOTER_GROWTH);
        FileMetaData footer = Util.readFileMetaData(
                new ByteArrayInputStream(
                        bytes(file, file.size() - 8 - length, length).array()),
                length);
        groups = footer.getRow_groups().iterator();
        rows = footer.getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum();
        WritersNotes notes = new WritersNotes(source, footer, rows);
        Iterator<SchemaElement> schema = footer.getSchema().iterator();
        for (int children = schema.next().getNum_children(); children > 0; children--) {
            addColumns(schema, notes, List.of(), 0, new ParquetColumn.Levels(0, 0, 0), 0);
        }
        // A field of a struct goes by its own name, unless another shares that.
        Map<String, Integer> namesakes = new HashMap<>();
        columns.forEach(column -> namesakes.merge(column.leafName(), 1, Integer::sum));
        for (ParquetColumn column : columns) {
            String name = namesakes.getOrDefault(column.leafName(), 0) > 1 ? column.path() : column.leafName();
            names.add(name.startsWith(UNNAMED_INDEX) ? "" : name);
        }
        List<String> paths = columns.stream().map(ParquetColumn::path).toList();
        notes.index().stream().map(paths::indexOf).filter(c -> c >= 0).forEach(index::add);
        range = notes.range();
        if (range != null && !names.contains(range.name())) {
            index.add(names.size());
            names.add(range.name());
        }
        if (shape == Shape.WIDE) {
            // Each curve is held to the end with its own x, in chunks that may be half empty.
            workspace.claim(columns.size() * 2L * Double.BYTES * Math.min(2 * rows, rows + 1024));
        }
    }

    /** Adds the leaves under the next element. The two levels that wrap the items of a list are not in their path. */
    private void addColumns(
            Iterator<SchemaElement> schema,
            WritersNotes notes,
            List<String> parent,
            int wrappers,
            ParquetColumn.Levels above,
            int depth)
            throws IOException {
        if (depth > DEEPEST || leaves > InputLimits.COLUMNS) {
            throw new FileException(source + " has more than " + Text.count(InputLimits.COLUMNS, "column")
                    + ", or over " + DEEPEST + " levels of them");
        }
        SchemaElement element = schema.next();
        boolean repeated = element.getRepetition_type() == FieldRepetitionType.REPEATED;
        int defined = above.defined() + (element.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
        var levels = new ParquetColumn.Levels(
                defined, above.repeated() + (repeated ? 1 : 0), repeated ? defined : above.item());
        List<String> path = wrappers > 0
                ? parent
                : Stream.concat(parent.stream(), Stream.of(element.getName())).toList();
        int children = element.getNum_children();
        boolean list = element.isSetLogicalType()
                ? element.getLogicalType().isSetLIST()
                : element.getConverted_type() == ConvertedType.LIST;
        for (int c = 0; c < children; c++) {
            addColumns(schema, notes, path, list ? 2 : wrappers == 2 && children == 1 ? 1 : 0, levels, depth + 1);
        }
        if (children == 0) {
            ParquetType type = new ParquetType(element, notes.ticks(leaves, path.get(0)));
            // An index with no name is numbered as in a CSV file.
            columns.add(
                    element.getName().equals(UNNAMED_INDEX + "0__") ? 0 : columns.size(),
                    new ParquetColumn(source, file, workspace, leaves++, path, type, levels));
        }
    }

    @Override
    public void keepOnly(BitSet used) {
        skipped.set(0, columns.size());
        skipped.andNot(used);
    }

    @Override
    protected @Nullable ColumnBlock read() throws IOException {
        if (done >= rows || columns.isEmpty()) {
            return null;
        }
        long wanted = done == 0
                ? Math.max(1, Math.min(FIRST_ROWS, VALUES_IN_A_BLOCK / columns.size()))
                : Math.max(1, VALUES_IN_A_BLOCK * done / Math.max(done, values));
        while (leftInGroup <= 0) {
            RowGroup group = groups.next();
            leftInGroup = group.getNum_rows();
            columns.forEach(column -> column.startChunk(group));
        }
        int size = (int) Math.min(wanted, leftInGroup);
        Cells[] cells = new Cells[names.size()];
        if (range != null && names.size() > columns.size()) {
            cells[columns.size()] = range.cells(done, size);
        }
        for (int c = 0; c < columns.size(); c++) {
            long before = columns.get(c).valuesRead();
            cells[c] = skipped.get(c) ? Cells.EMPTY : columns.get(c).read(size);
            values += columns.get(c).valuesRead() - before;
        }
        // A run of one value takes a few bytes, however long it is.
        if (values > Math.max(InputLimits.PARQUET_VALUES, InputLimits.PACKING_RATIO * file.size())) {
            throw InputLimits.unpacksTooFar(source);
        }
        leftInGroup -= size;
        done += size;
        return new ColumnBlock(names, index, cells, size, (double) done / rows, done == rows);
    }
}
