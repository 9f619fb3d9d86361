package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Text;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.OnePassReader;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.ReadOptions.Shape;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.table.TableReader;
import io.segfit.cli.read.value.Preview;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table whose rows lie in several files. Each may have a header, and its columns in an order of its own. Folders such
 * as year=2024 add columns after them.
 */
public final class Parts extends OnePassReader {
    /** The number of a line holds the number of its part above so many bits. */
    private static final int LINE_BITS = 40;

    private final InputSource table;
    private final Opener opener;
    private final ReadOptions options;
    private final List<String> names = new ArrayList<>();
    private List<Integer> index = List.of();
    private Consumer<String> notes;
    private @Nullable BitSet used;
    private @Nullable Part part;
    private int opened;

    /** Starts on one file. */
    public interface Opener {
        TableReader open(InputSource part, Consumer<String> notes) throws IOException;
    }

    /**
     * A file that is being read.
     *
     * @param cells for each column of the table its place in the file, or -1 if it has one of the {@code constants}
     */
    private record Part(
            TableReader blocks, byte delimiter, int width, int[] cells, String[] constants, boolean isPlain) {}

    /** Rows of one part, with the number of the line before them if they are its first, and else -1. */
    record Block(
            RowBlock own, Part part, List<String> names, List<Integer> index, long start, double share, boolean isLast)
            implements RowBlock {
        @Override
        public Rows rows(int from, byte delimiter) {
            Rows rows = own.rows(from, part.delimiter);
            return part.isPlain && delimiter == part.delimiter ? rows : new Rearranged(rows, part);
        }

        @Override
        public boolean mayUse(byte delimiter) {
            return delimiter == part.delimiter;
        }

        @Override
        public boolean hasLines() {
            return own.hasLines();
        }
    }

    public Parts(InputSource table, Opener opener, ReadOptions options, Consumer<String> notes) {
        this.table = table;
        this.opener = opener;
        this.options = options;
        this.notes = notes;
    }

    /** The file that a line of a table lies in. */
    static InputSource fileOf(InputSource table, long line) {
        return table.parts().isEmpty() || table.holdsColumns()
                ? table
                : table.parts().get((int) (line >> LINE_BITS));
    }

    static long lineInFile(long line) {
        return line & ((1L << LINE_BITS) - 1);
    }

    @Override
    protected RowBlock readFirst() throws IOException {
        RowBlock first = readNext();
        if (first == null) {
            throw new FileException(table + " has no rows of numbers");
        }
        return first;
    }

    @Override
    public void keepOnly(BitSet columns) {
        used = columns;
        if (part != null) {
            narrow(part, columns);
        }
    }

    @Override
    public void recycle(RowBlock block) {
        if (block instanceof Block own) {
            own.part.blocks.recycle(own.own);
        }
    }

    @Override
    public void close() throws IOException {
        if (part != null) {
            part.blocks.close();
            part = null;
        }
    }

    @Override
    protected @Nullable RowBlock readNext() throws IOException {
        int count = table.parts().size();
        for (long start = -1; part != null || opened < count; ) {
            try {
                if (part == null) {
                    start = ((long) opened << LINE_BITS) + open(table.parts().get(opened++));
                    continue;
                }
                RowBlock own = part.blocks.next(part.delimiter);
                if (own != null) {
                    double share = (opened - 1 + (Double.isNaN(own.share()) ? 0 : own.share())) / count;
                    return new Block(own, part, names, index, start, share, own.isLast() && opened == count);
                }
                close();
            } catch (IOException e) {
                throw new FileException("cannot read " + table.parts().get(opened - 1), e);
            }
        }
        return null;
    }

    /** Returns the number of lines above the data. A part without rows, as Spark often writes, is closed again. */
    private int open(InputSource file) throws IOException {
        TableReader blocks = opener.open(file, notes);
        try {
            RowBlock top = blocks.peek();
            Preview preview = Preview.of(top, options);
            if (preview.rows().size() <= (top.names() == null && preview.valueColumns().length == 0 ? 1 : 0)) {
                return 0;
            }
            Header header = new HeaderSearch(preview, options, file, notes).of(top);
            // What is said of the first part is mostly true of all.
            notes = note -> {};
            if (names.isEmpty()) {
                names.addAll(header.names());
                index = header.index();
                file.partition().keySet().stream()
                        .filter(key -> !header.names().contains(key))
                        .forEach(names::add);
            }
            Part matched = match(file, blocks, preview.delimiter(), header.names());
            blocks.skipTo(header.dataOffset());
            if (used != null) {
                narrow(matched, used);
            }
            part = matched;
            return header.linesBeforeData();
        } finally {
            if (part == null) {
                blocks.close();
            }
        }
    }

    /** Columns go by their names, and those of one name by their order. */
    private Part match(InputSource file, TableReader blocks, byte delimiter, List<String> own) {
        Map<String, Deque<Integer>> places = new LinkedHashMap<>();
        for (int c = 0; c < own.size(); c++) {
            places.computeIfAbsent(own.get(c), name -> new ArrayDeque<>()).add(c);
        }
        Map<String, String> partition = file.partition();
        int[] cells = new int[names.size()];
        String[] constants = new String[names.size()];
        for (int c = 0; c < cells.length; c++) {
            String name = names.get(c);
            cells[c] = Objects.requireNonNullElse(
                    places.getOrDefault(name, new ArrayDeque<>()).poll(), -1);
            constants[c] = partition.getOrDefault(name, "");
            if (cells[c] < 0 && !partition.containsKey(name) && used != null && used.get(c)) {
                throw differs(file, "lacks", name);
            }
        }
        places.forEach((name, left) -> {
            if (!left.isEmpty() && !name.isEmpty() && options.shape() != Shape.LONG) {
                throw differs(file, "adds", name);
            }
        });
        return new Part(blocks, delimiter, own.size(), cells, constants, own.equals(names));
    }

    private FileException differs(InputSource file, String how, String column) {
        return new FileException(file + " " + how + " the column " + Text.quote(column) + ", unlike the first file of "
                + table + "; a folder is one table, so name the files to read them apart");
    }

    private static void narrow(Part part, BitSet used) {
        BitSet own = new BitSet();
        used.stream().map(c -> part.cells[c]).filter(cell -> cell >= 0).forEach(own::set);
        part.blocks.keepOnly(own);
    }

    /** The rows of a part, with the columns of the table. */
    private static final class Rearranged implements Rows {
        private final Rows rows;
        private final Part part;

        /** Of the cells that {@link #repeats} is asked about, those in the file. */
        private int @Nullable [] compared;

        Rearranged(Rows rows, Part part) {
            this.rows = rows;
            this.part = part;
        }

        @Override
        public boolean next() {
            return rows.next();
        }

        /** A row of the wrong width stays so. */
        @Override
        public int count() {
            return Math.max(1, part.cells.length + rows.count() - part.width);
        }

        @Override
        public int filled() {
            return rows.filled() == 0
                    ? 0
                    : Math.min(count(), part.cells.length + Math.max(0, rows.filled() - part.width));
        }

        /** Its place in the row of the file, or -1. */
        private int own(int cell) {
            int own = cell < part.cells.length ? part.cells[cell] : cell - part.cells.length + part.width;
            return own < rows.count() ? own : -1;
        }

        @Override
        public String text(int cell) {
            return own(cell) >= 0 ? rows.text(own(cell)) : cell < part.cells.length ? part.constants[cell] : "";
        }

        @Override
        public @Nullable Series list(int cell) {
            return own(cell) >= 0 ? rows.list(own(cell)) : null;
        }

        @Override
        public @Nullable Moment stored(int cell) {
            return own(cell) >= 0 ? rows.stored(own(cell)) : null;
        }

        @Override
        public double number(int cell, byte decimalMark) {
            return own(cell) >= 0 ? rows.number(own(cell), decimalMark) : Double.NaN;
        }

        @Override
        public boolean repeats(int[] cells, int[] last) {
            if (compared == null) {
                compared = Arrays.stream(cells)
                        .map(c -> part.cells[c])
                        .filter(cell -> cell >= 0)
                        .toArray();
            }
            return rows.repeats(compared, last);
        }

        @Override
        public boolean isComment() {
            return rows.isComment();
        }

        @Override
        public boolean quoteBroken() {
            return rows.quoteBroken();
        }

        @Override
        public int rowStart() {
            return rows.rowStart();
        }

        @Override
        public int linesBeforeRow() {
            return rows.linesBeforeRow();
        }

        @Override
        public int lines() {
            return rows.lines();
        }
    }
}
