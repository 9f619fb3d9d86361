package io.segfit.cli.read;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.Blocks.Block;
import io.segfit.cli.read.SheetBlock.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an xlsx workbook, whose numbers and dates are handed over as they are stored. */
final class Workbook implements Blocks {
    private static final int ROWS_LOOKED_AT = 200;
    private static final int CELLS_IN_A_BLOCK = 1 << 17;
    /** The last day of the year 9999, beyond which a workbook has no dates. */
    private static final int LATEST_DAY = 2_958_465;

    private static final double MICROS_IN_A_DAY = 86_400e6;
    private static final Pattern LINE_BREAK = Pattern.compile("\\R");

    private final InputSource source;
    private final ReadableWorkbook book;
    private final Iterator<Row> rows;
    private final int width;
    private final Map<String, Axis> formats = new HashMap<>();
    private @Nullable SheetBlock first;
    private int skipped;
    private int rowsDone;

    /** Cells may share one long text, or lie far apart, so a small file could otherwise be read for ever. */
    private long room;

    private Workbook(InputSource source, byte[] packed, @Nullable String wanted, Consumer<String> notes)
            throws IOException {
        this.source = source;
        room = Math.max(InputLimits.UNPACKED_BYTES, (long) InputLimits.PACKING_RATIO * packed.length);
        book = new ReadableWorkbook(new ByteArrayInputStream(packed), new ReadingOptions(true, true));
        Sheet sheet = choose(book.getSheets().toList(), wanted, notes);
        try (var top = sheet.openStream()) {
            width = top.limit(ROWS_LOOKED_AT)
                    .mapToInt(row -> values(row).size())
                    .max()
                    .orElse(0);
        }
        rows = sheet.openStream().iterator();
    }

    static Workbook open(InputSource source, InputStream file, @Nullable String sheet, Consumer<String> notes)
            throws IOException {
        try (file) {
            byte[] packed = file.readNBytes(InputLimits.WORKBOOK_BYTES + 1);
            if (packed.length > InputLimits.WORKBOOK_BYTES || unpacksTooFar(packed)) {
                throw tooLarge(source);
            }
            return new Workbook(source, packed, sheet, notes);
        } catch (FileException | UsageException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw damaged(source);
        }
    }

    @Override
    public Block peek() {
        first = read();
        return first;
    }

    @Override
    public void skipTo(int offset) {
        skipped = offset;
    }

    @Override
    public @Nullable Block next(byte delimiter) {
        SheetBlock peeked = first;
        first = null;
        return peeked != null ? peeked.from(skipped) : hasMoreRows() ? read() : null;
    }

    private boolean hasMoreRows() {
        try {
            return rows.hasNext();
        } catch (RuntimeException e) {
            throw damaged(source);
        }
    }

    private SheetBlock read() {
        int linesBefore = rowsDone;
        List<SheetBlock.Line> lines = new ArrayList<>();
        try {
            for (int cells = 0; cells < CELLS_IN_A_BLOCK && room >= 0 && rows.hasNext(); ) {
                Row row = rows.next();
                List<Value> values = values(row);
                rowsDone = Math.max(rowsDone + 1, row.getRowNum());
                lines.add(new SheetBlock.Line(rowsDone, values));
                cells += values.size() + 1;
            }
        } catch (RuntimeException e) {
            throw damaged(source);
        }
        if (room < 0) {
            throw tooLarge(source);
        }
        return new SheetBlock(lines, width, linesBefore);
    }

    @Override
    public void close() throws IOException {
        book.close();
    }

    private static FileException tooLarge(InputSource source) {
        return new FileException(source + " is too large for a workbook, packed or unpacked; save the sheet as CSV");
    }

    private static FileException damaged(InputSource source) {
        return new FileException(source + " is a zip file, but not an xlsx workbook that is whole");
    }

    /** Counts what comes out, since the sizes that a zip file declares may be false. */
    private static boolean unpacksTooFar(byte[] packed) throws IOException {
        long left = Math.max(InputLimits.UNPACKED_BYTES, (long) InputLimits.WORKBOOK_RATIO * packed.length);
        try (ZipFile zip = ZipFile.builder().setByteArray(packed).get()) {
            byte[] buffer = new byte[1 << 16];
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int read = 0; read >= 0 && left >= 0; read = in.read(buffer)) {
                        left -= read;
                    }
                }
            }
        }
        return left < 0;
    }

    private Sheet choose(List<Sheet> sheets, @Nullable String wanted, Consumer<String> notes) throws IOException {
        String names = sheets.stream().map(sheet -> Text.quote(sheet.getName())).collect(Collectors.joining(", "));
        if (wanted != null) {
            return sheets.stream()
                    .filter(sheet -> sheet.getName().equalsIgnoreCase(wanted))
                    .findFirst()
                    .or(() -> sheets.stream()
                            .filter(sheet -> wanted.equals(String.valueOf(sheet.getIndex() + 1)))
                            .findFirst())
                    .orElseThrow(() -> new UsageException(
                            "--sheet: there is no sheet " + Text.quote(wanted) + "; " + source + " has " + names));
        }
        Sheet chosen = sheets.get(0);
        for (Sheet sheet : sheets) {
            try (var top = sheet.openStream()) {
                if (sheet.getVisibility() == SheetVisibility.VISIBLE
                        && top.limit(ROWS_LOOKED_AT).filter(Workbook::hasNumber).count() > 2) {
                    chosen = sheet;
                    break;
                }
            }
        }
        if (sheets.size() > 1) {
            notes.accept(source + ": read sheet " + Text.quote(chosen.getName()) + " of " + names
                    + "; choose another with --sheet");
        }
        return chosen;
    }

    private static boolean hasNumber(Row row) {
        return row.stream()
                .anyMatch(
                        cell -> cell != null && cell.getRawValue() != null && Numbers.looksLikeOne(cell.getRawValue()));
    }

    /** Up to the last cell that holds anything. */
    private List<Value> values(Row row) {
        List<Value> values = new ArrayList<>();
        room -= row.getCellCount();
        for (int c = 0; c < row.getCellCount() && room >= 0; c++) {
            Value value = row.hasCell(c) ? value(row.getCell(c)) : Value.EMPTY;
            if (!value.equals(Value.EMPTY)) {
                values.addAll(Collections.nCopies(c - values.size(), Value.EMPTY));
                values.add(value);
            }
        }
        return values;
    }

    private Value value(Cell cell) {
        String raw = cell.getRawValue() != null ? cell.getRawValue() : "";
        boolean number = cell.getType() == CellType.NUMBER
                || (cell.getType() == CellType.FORMULA && cell.getValue() instanceof Number);
        if (!number || raw.isEmpty()) {
            // A formula that was never calculated is a bad cell, not an empty one.
            String shown = cell.getType() == CellType.FORMULA && raw.isEmpty() && cell.getValue() == null
                    ? "=" + cell.getFormula()
                    : cell.getType() == CellType.BOOLEAN ? String.valueOf(cell.asBoolean()) : raw;
            room -= shown.length();
            return new Value(TextRows.strip(LINE_BREAK.matcher(shown).replaceAll(" ")), null);
        }
        Axis axis = formats.computeIfAbsent(String.valueOf(cell.getDataFormatString()), Workbook::axisOf);
        return axis == Axis.NUMBER
                ? new Value(raw, new Moment(axis, Double.parseDouble(raw)))
                : new Value(null, moment(new BigDecimal(raw), axis));
    }

    /** A date is a number in a format that has days, hours and the like outside its quotes and brackets. */
    private static Axis axisOf(String cellFormat) {
        String format = cellFormat.replaceAll("\"[^\"]*\"|\\[(?![hms])[^]]*]|\\\\.|General|null", "");
        return format.matches("(?i).*[dy].*")
                ? Axis.DATE
                : format.matches("(?i).*[mhs].*") ? Axis.TIME_OF_DAY : Axis.NUMBER;
    }

    /** A fraction of a day is rarely exact, so a whole millisecond is taken wherever the stored digits allow it. */
    private Moment moment(BigDecimal stored, Axis format) {
        double days = stored.doubleValue();
        double doubt = MICROS_IN_A_DAY * Math.max(stored.ulp().doubleValue(), 2 * Math.ulp(days));
        double millis = Math.rint(days * MICROS_IN_A_DAY / 1000);
        double micros = Math.abs(days * MICROS_IN_A_DAY - 1000 * millis) <= doubt
                ? 1000 * millis
                : Math.rint(days * MICROS_IN_A_DAY);
        long start = (book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).toEpochDay();
        if (format == Axis.TIME_OF_DAY && days < 1) {
            return new Moment(format, (micros - MICROS_IN_A_DAY * Math.floor(micros / MICROS_IN_A_DAY)) / 1e6);
        }
        if (Math.abs(days) > LATEST_DAY) {
            return new Moment(Axis.NUMBER, days);
        }
        return format == Axis.DATE && micros % MICROS_IN_A_DAY == 0
                ? new Moment(format, start + micros / MICROS_IN_A_DAY)
                : new Moment(Axis.DATE_TIME, (start * MICROS_IN_A_DAY + micros) / 1e6);
    }
}
