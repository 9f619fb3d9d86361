package io.segfit.cli.read.xlsx;

import static io.segfit.cli.read.xlsx.WorkbookParts.attribute;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Moment;
import io.segfit.cli.read.table.CellBlock.Line;
import io.segfit.cli.read.table.CellBlock.Value;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one sheet of a workbook. A cell that is merged down over several rows is given to each of them. */
final class SheetRows {
    private static final int LAST_COLUMN = 16_384;
    /** The last day of the year 9999, beyond which a workbook has no dates. */
    private static final int LATEST_DAY = 2_958_465;
    /** A time format on a later day than this shows a date's time, and on an earlier one a duration. */
    private static final int LONGEST_DURATION = 10_000;

    private static final int FALSE_LEAP_DAY = 60;
    private static final double MICROS_IN_A_DAY = 86_400e6;
    private static final Pattern MERGED =
            Pattern.compile("mergeCell ref=[\"']([A-Z]{1,3})(\\d{1,7}):[A-Z]{1,3}(\\d{1,7})[\"']");
    private static final int CHUNK = 1 << 16;
    private static final int LONGEST_MERGE = 48;

    private final WorkbookParts book;
    private final XMLStreamReader in;
    private final long firstDay;
    private final PriorityQueue<Merge> merges = new PriorityQueue<>(Comparator.comparingInt(Merge::firstRow));
    private final Map<Merge, Value> reaching = new HashMap<>();
    private int number;

    private record Merge(int column, int firstRow, int lastRow) {}

    SheetRows(WorkbookParts book, WorkbookParts.Sheet sheet, boolean withMerges)
            throws IOException, XMLStreamException {
        this.book = book;
        firstDay = book.firstDay();
        if (withMerges) {
            findMerges(sheet.part());
        }
        in = book.open(sheet.part());
    }

    /** With its cells up to the last that holds anything. Null at the end. */
    @Nullable
    Line next() throws XMLStreamException {
        while (WorkbookParts.nextElement(in)) {
            if (in.getLocalName().equals("row")) {
                String stated = attribute(in, "r");
                number = Math.max(number + 1, stated.isEmpty() ? 0 : Integer.parseInt(stated));
                List<Value> cells = cells();
                if (!cells.isEmpty()) {
                    fillMerged(cells);
                    return new Line(number, cells);
                }
            }
        }
        return null;
    }

    /** They are listed after the rows, so the text is searched first, which costs little beside parsing it. */
    private void findMerges(String part) throws IOException {
        try (InputStream bytes = book.bytes(part)) {
            String rest = "";
            for (byte[] chunk = bytes.readNBytes(CHUNK); chunk.length > 0; chunk = bytes.readNBytes(CHUNK)) {
                String text = rest + new String(chunk, StandardCharsets.ISO_8859_1);
                int end = Math.max(0, text.length() - LONGEST_MERGE);
                Matcher range = MERGED.matcher(text.contains("mergeCell") ? text : "");
                while (range.find()) {
                    Merge merge = new Merge(
                            column(range.group(1)), Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3)));
                    if (merge.lastRow > merge.firstRow) {
                        merges.add(merge);
                    }
                    end = Math.max(end, range.end());
                }
                rest = text.substring(end);
            }
        }
    }

    private void fillMerged(List<Value> cells) {
        while (!merges.isEmpty() && merges.element().firstRow <= number) {
            Merge merge = merges.remove();
            if (merge.firstRow == number
                    && merge.column < cells.size()
                    && !cells.get(merge.column).equals(Value.EMPTY)) {
                reaching.put(merge, cells.get(merge.column));
            }
        }
        if (!reaching.isEmpty()) {
            reaching.keySet().removeIf(merge -> merge.lastRow < number);
            reaching.forEach((merge, value) -> put(cells, merge.column, value));
        }
    }

    private List<Value> cells() throws XMLStreamException {
        List<Value> cells = new ArrayList<>();
        for (int column = 0; in.nextTag() == XMLStreamConstants.START_ELEMENT; column++) {
            String place = attribute(in, "r");
            column = place.isEmpty() ? column : column(place);
            Value value = value();
            if (!value.equals(Value.EMPTY)) {
                put(cells, column, value);
            }
        }
        return cells;
    }

    private void put(List<Value> cells, int column, Value value) {
        book.spend(Math.max(1, Objects.checkIndex(column, LAST_COLUMN) - cells.size()) * (long) Integer.BYTES
                + (value.text() == null ? 0 : value.text().length()));
        while (cells.size() <= column) {
            cells.add(Value.EMPTY);
        }
        cells.set(column, value);
    }

    private Value value() throws XMLStreamException {
        String type = attribute(in, "t");
        String style = attribute(in, "s");
        String raw = "";
        String formula = null;
        while (in.nextTag() == XMLStreamConstants.START_ELEMENT) {
            switch (in.getLocalName()) {
                case "v" -> raw = in.getElementText();
                case "f" -> formula = in.getElementText();
                default -> raw += WorkbookParts.richText(in);
            }
        }
        // XlsxWriter stores 0 for a result that it does not know. A result may also be empty text.
        if (formula != null && (raw.isEmpty() ? !type.equals("str") : raw.equals("0") && book.awaitsCalculation())) {
            return new Value("=" + (formula.isBlank() ? "(shared)" : formula.strip()), null);
        }
        if (raw.isEmpty()) {
            return Value.EMPTY;
        }
        return switch (type) {
            case "", "n" -> number(raw.strip(), book.axisOfStyle(style.isEmpty() ? 0 : Integer.parseInt(style)));
            case "s" -> new Value(book.sharedText(Integer.parseInt(raw.strip())), null);
            case "b" -> new Value(String.valueOf(raw.equals("1")), null);
            default -> new Value(WorkbookParts.oneLine(raw), null);
        };
    }

    private Value number(String raw, Axis format) {
        double value = JavaDoubleParser.parseDouble(raw);
        if (format == Axis.NUMBER || !(Math.abs(value) <= LATEST_DAY)) {
            return new Value(raw, new Moment(Axis.NUMBER, value));
        }
        if (format == Axis.DATE && value >= 0 && value < FALSE_LEAP_DAY + 1 && book.hasFalseLeapDay()) {
            return value < FALSE_LEAP_DAY ? new Value(null, moment(value + 1, format)) : new Value("1900-02-29", null);
        }
        return new Value(null, moment(value, format));
    }

    /** A fraction of a day is rarely exact, so a whole millisecond is taken wherever 15 digits allow it. */
    private Moment moment(double days, Axis format) {
        double doubt = days == 0 ? 0 : MICROS_IN_A_DAY * Math.pow(10, Math.floor(Math.log10(Math.abs(days))) - 14);
        double millis = Math.rint(days * MICROS_IN_A_DAY / 1000);
        double micros = Math.abs(days * MICROS_IN_A_DAY - 1000 * millis) <= doubt
                ? 1000 * millis
                : Math.rint(days * MICROS_IN_A_DAY);
        if (format == Axis.TIME_OF_DAY && days < LONGEST_DURATION) {
            return new Moment(format, micros / 1e6);
        }
        return format == Axis.DATE && micros % MICROS_IN_A_DAY == 0
                ? new Moment(format, (double) firstDay + micros / MICROS_IN_A_DAY)
                : new Moment(Axis.DATE_TIME, ((double) firstDay * MICROS_IN_A_DAY + micros) / 1e6);
    }

    /** From a place such as AB12, counted from 0. */
    private static int column(String place) {
        int column = 0;
        for (int i = 0; i < place.length() && place.charAt(i) >= 'A'; i++) {
            column = 26 * column + place.charAt(i) - 'A' + 1;
        }
        return column - 1;
    }
}
