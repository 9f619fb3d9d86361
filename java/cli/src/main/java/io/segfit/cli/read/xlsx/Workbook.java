package io.segfit.cli.read.xlsx;

import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.Archive;
import io.segfit.cli.read.source.Content;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.CellBlock;
import io.segfit.cli.read.table.CellBlock.Line;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.TableReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook, whose numbers and dates are handed over as they are stored. */
public final class Workbook implements TableReader {
    private static final int ROWS_LOOKED_AT = 200;
    private static final int CELLS_IN_A_BLOCK = 1 << 17;

    private final InputSource source;
    private final WorkbookParts book;
    private final SheetRows rows;
    /** Read ahead, so that a footer lies wholly in the last block. */
    private final Deque<Line> ahead = new ArrayDeque<>();

    private final int width;
    private @Nullable CellBlock first;
    private int skipped = -1;
    private int rowsDone;

    private Workbook(InputSource source, WorkbookParts book, @Nullable String wanted, Consumer<String> notes)
            throws IOException, XMLStreamException {
        this.source = source;
        this.book = book;
        rows = new SheetRows(book, choose(wanted, notes), true);
        readAhead();
        width = ahead.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
    }

    public static TableReader open(InputSource source, Content content, @Nullable String sheet, Consumer<String> notes)
            throws IOException {
        Archive archive = new Archive(content.seekable());
        try {
            return new Workbook(source, new WorkbookParts(source, archive), sheet, notes);
        } catch (IOException | XMLStreamException | RuntimeException e) {
            archive.close();
            throw explain(source, e);
        }
    }

    @Override
    public RowBlock peek() {
        first = first != null ? first : read();
        return first;
    }

    @Override
    public void skipTo(int offset) {
        skipped = offset;
    }

    @Override
    public @Nullable RowBlock next(byte delimiter) {
        CellBlock peeked = first;
        first = null;
        return peeked == null ? (ahead.isEmpty() ? null : read()) : skipped < 0 ? peeked : peeked.from(skipped);
    }

    @Override
    public void close() throws IOException {
        book.close();
    }

    private CellBlock read() {
        int linesBefore = rowsDone;
        List<Line> lines = new ArrayList<>();
        try {
            for (int cells = 0;
                    !ahead.isEmpty() && (cells < CELLS_IN_A_BLOCK || ahead.size() < ROWS_LOOKED_AT);
                    readAhead()) {
                Line line = ahead.remove();
                lines.add(line);
                rowsDone = line.number();
                cells += line.cells().size() + 1;
            }
        } catch (XMLStreamException | RuntimeException e) {
            throw explain(source, e);
        }
        return new CellBlock(lines, width, linesBefore, ahead.isEmpty());
    }

    private void readAhead() throws XMLStreamException {
        for (Line line; ahead.size() < ROWS_LOOKED_AT && (line = rows.next()) != null; ) {
            ahead.add(line);
        }
    }

    private static RuntimeException explain(InputSource source, Exception problem) {
        return problem instanceof FileException || problem instanceof UsageException
                ? (RuntimeException) problem
                : new FileException(source + " is a zip file, but not an xlsx workbook that is whole");
    }

    private WorkbookParts.Sheet choose(@Nullable String wanted, Consumer<String> notes)
            throws IOException, XMLStreamException {
        List<WorkbookParts.Sheet> sheets = book.sheets();
        String names = sheets.stream().map(sheet -> Text.quote(sheet.name())).collect(Collectors.joining(", "));
        if (wanted != null) {
            return sheets.stream()
                    .filter(sheet -> sheet.name().equalsIgnoreCase(wanted))
                    .findFirst()
                    .or(() -> IntStream.range(0, sheets.size())
                            .filter(s -> wanted.equals(String.valueOf(s + 1)))
                            .mapToObj(sheets::get)
                            .findFirst())
                    .orElseThrow(() -> new UsageException(
                            "--sheet: there is no sheet " + Text.quote(wanted) + "; " + source + " has " + names));
        }
        WorkbookParts.Sheet chosen = sheets.get(0);
        if (sheets.size() > 1) {
            for (WorkbookParts.Sheet sheet : sheets) {
                if (sheet.visible() && hasNumbers(sheet)) {
                    chosen = sheet;
                    break;
                }
            }
            notes.accept(source + ": read sheet " + Text.quote(chosen.name()) + " of " + names
                    + "; choose another with --sheet");
        }
        return chosen;
    }

    private boolean hasNumbers(WorkbookParts.Sheet sheet) throws IOException, XMLStreamException {
        SheetRows top = new SheetRows(book, sheet, false);
        int found = 0;
        Line line;
        for (int r = 0; r < ROWS_LOOKED_AT && (line = top.next()) != null; r++) {
            found += line.cells().stream().anyMatch(cell -> cell.text() == null || NumberText.looksLikeOne(cell.text()))
                    ? 1
                    : 0;
        }
        return found > 2;
    }
}
