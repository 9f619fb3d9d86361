package io.segfit.cli.read.parquet;

import io.segfit.Curve;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.parquet.ParquetEncodings.Decoder;
import io.segfit.cli.read.parquet.ParquetEncodings.Runs;
import io.segfit.cli.read.parquet.ParquetPages.Page;
import io.segfit.cli.read.parquet.ParquetType.Values;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ColumnBlock.Cells;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** Puts the values of one Parquet column back into rows, by their levels of definition and repetition. */
final class ParquetColumn {
    private final InputSource source;
    private final int leaf;
    private final List<String> path;
    private final ParquetType type;
    private final Levels levels;
    private final ParquetPages pages;
    private final Workspace workspace;
    private Values dictionary = new Values(0);
    private @Nullable Runs repetitionRuns;
    private @Nullable Runs definitionRuns;
    private Decoder decoder = (into, count) -> {};
    private int leftInPage;
    private long valuesRead;

    /** What the items of lists of text have turned out to spell, if anything. */
    private @Nullable Axis spelled;

    private boolean anyWords;

    // The batch. A table may have very many columns, so these grow only as far as its pages need.
    private int[] repetitions = {};
    private int[] definitions = {};
    private Values values = new Values(0);
    private int at;
    private int size;

    /**
     * The levels at which a column's entries are something.
     *
     * @param defined the level of definition of a value that is there
     * @param repeated the number of lists around a value
     * @param item the least level of definition of an entry that is an item of the innermost list
     */
    record Levels(int defined, int repeated, int item) {}

    ParquetColumn(
            InputSource source,
            FileChannel file,
            Workspace workspace,
            int leaf,
            List<String> path,
            ParquetType type,
            Levels levels) {
        this.source = source;
        this.leaf = leaf;
        this.path = path;
        this.type = type;
        this.levels = levels;
        pages = new ParquetPages(source, file, workspace);
        this.workspace = workspace;
        workspace.addColumn();
    }

    String path() {
        return String.join(".", path);
    }

    /** The path, less the struct or list that it lies in. */
    String leafName() {
        return path.get(path.size() - 1);
    }

    long valuesRead() {
        return valuesRead;
    }

    void startChunk(RowGroup group) {
        if (group.getColumns().get(leaf).isSetFile_path()) {
            throw new FileException(source + " only describes other Parquet files; name their folder instead");
        }
        pages.start(group.getColumns().get(leaf).getMeta_data());
        leftInPage = 0;
        at = size;
    }

    Cells read(int rows) throws IOException {
        if (levels.repeated == 0) {
            return readCells(rows);
        }
        // Lists that hold no curve keep their column, so that it is not passed over in silence.
        Cells lists = levels.repeated == 1 && !holdsWords() ? readLists(rows) : null;
        return lists == null || holdsWords() ? Cells.repeating(Cell.LIST, rows) : lists;
    }

    private boolean holdsWords() {
        return anyWords && spelled == null;
    }

    private Cells readCells(int rows) throws IOException {
        double[] numbers = type.isText() ? null : new double[rows];
        @Nullable String[] texts = type.hasTexts() ? new String[rows] : null;
        for (int row = 0; row < rows; ) {
            requireEntry();
            int count = Math.min(rows - row, size - at);
            if (numbers != null) {
                System.arraycopy(values.numbers(), at, numbers, row, count);
            }
            if (texts != null) {
                System.arraycopy(values.texts(), at, texts, row, count);
            }
            at += count;
            row += count;
        }
        valuesRead += rows;
        return new Cells(type.axis, numbers, texts, null);
    }

    private Cells readLists(int rows) throws IOException {
        double[][] lists = new double[rows][];
        for (int row = 0; row < rows; row++) {
            requireEntry();
            if (definitions[at] < levels.item) {
                lists[row] = new double[0];
                at++;
            } else {
                lists[row] = readList();
            }
            valuesRead += Math.max(1, lists[row].length);
        }
        return new Cells(spelled != null ? spelled : type.axis, null, null, lists);
    }

    private double[] readList() throws IOException {
        int from = at++;
        at = endOfList();
        double[] list = Arrays.copyOfRange(values.numbers(), from, at);
        int length = list.length;
        while (at == size && decodeBatch()) {
            at = endOfList();
            if (length + at > Curve.MAX_POINTS) {
                throw new FileException(source + " has a list of more than " + Text.count(Curve.MAX_POINTS, "value"));
            }
            list = length + at > list.length ? Arrays.copyOf(list, at < size ? length + at : 2 * (length + at)) : list;
            System.arraycopy(values.numbers(), 0, list, length, at);
            length += at;
        }
        return length == list.length ? list : Arrays.copyOf(list, length);
    }

    private int endOfList() {
        int end = at;
        while (end < size && repetitions[end] != 0) {
            end++;
        }
        return end;
    }

    private void requireEntry() throws IOException {
        if (at == size && !decodeBatch()) {
            throw new EOFException();
        }
    }

    /** Leaves a value for every entry, which is NaN or null where there is none. Returns false at the chunk's end. */
    private boolean decodeBatch() throws IOException {
        while (leftInPage <= 0) {
            if (!pages.hasNext()) {
                return false;
            }
            open(pages.next());
        }
        at = 0;
        size = Math.min(leftInPage, workspace.batch());
        leftInPage -= size;
        if (definitions.length < size) {
            repetitions = new int[size];
            definitions = new int[size];
            values = new Values(size);
        }
        if (repetitionRuns != null) {
            repetitionRuns.read(repetitions, size);
        }
        int present = size;
        if (definitionRuns != null && definitionRuns.read(definitions, size) != levels.defined) {
            for (int i = 0; i < size; i++) {
                present -= definitions[i] == levels.defined ? 0 : 1;
            }
        }
        decoder.read(values, present);
        for (int i = size - 1; i >= present; i--) {
            boolean there = definitions[i] == levels.defined;
            present -= there ? 1 : 0;
            values.numbers()[i] = there ? values.numbers()[present] : Cell.MISSING;
            values.texts()[i] = there ? values.texts()[present] : null;
        }
        for (int i = 0; levels.repeated > 0 && type.isText() && i < size; i++) {
            values.numbers()[i] = parse(values.texts()[i]);
        }
        return true;
    }

    private double parse(@Nullable String item) {
        Moment moment = item == null ? null : Cell.ofItem(item);
        if (moment == null) {
            anyWords |= item != null;
            return item == null ? Cell.MISSING : Cell.BAD;
        }
        spelled = spelled != null ? spelled : moment.axis();
        return moment.on(spelled);
    }

    private void open(Page page) throws IOException {
        PageHeader header = page.header();
        ByteBuffer bytes = page.bytes();
        if (header.isSetDictionary_page_header()) {
            int count = Objects.checkIndex(header.getDictionary_page_header().getNum_values(), bytes.remaining() + 1);
            workspace.claim((long) (count - dictionary.numbers().length) * Double.BYTES);
            dictionary = new Values(new double[count], new String[type.hasTexts() ? count : 0]);
            ParquetEncodings.decoder(Encoding.PLAIN, bytes, type, dictionary).read(dictionary, count);
        } else if (header.isSetData_page_header()) {
            if (levels.defined > 0 && header.getData_page_header().getDefinition_level_encoding() != Encoding.RLE) {
                throw new FileException(
                        source + " packs its levels in a way that Parquet has given up; write it again");
            }
            leftInPage = header.getData_page_header().getNum_values();
            repetitionRuns = levels.repeated == 0 ? null : runs(bytes, bytes.getInt(), levels.repeated);
            definitionRuns = levels.defined == 0 ? null : runs(bytes, bytes.getInt(), levels.defined);
            decoder = ParquetEncodings.decoder(header.getData_page_header().getEncoding(), bytes, type, dictionary);
        } else if (header.isSetData_page_header_v2()) {
            var second = header.getData_page_header_v2();
            leftInPage = second.getNum_values();
            repetitionRuns = runs(bytes, second.getRepetition_levels_byte_length(), levels.repeated);
            definitionRuns = runs(bytes, second.getDefinition_levels_byte_length(), levels.defined);
            decoder = ParquetEncodings.decoder(second.getEncoding(), bytes, type, dictionary);
        }
    }

    private static @Nullable Runs runs(ByteBuffer page, int length, int highest) {
        ByteBuffer levels = page.slice(page.position(), length);
        page.position(page.position() + length);
        return highest == 0 ? null : new Runs(levels, Integer.SIZE - Integer.numberOfLeadingZeros(highest));
    }
}
