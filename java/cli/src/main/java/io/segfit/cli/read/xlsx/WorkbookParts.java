package io.segfit.cli.read.xlsx;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import io.segfit.analysis.data.Axis;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.Archive;
import io.segfit.cli.read.source.InputLimits;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** What the sheets of an xlsx workbook share: their list, their texts, and the formats that make numbers dates. */
final class WorkbookParts implements Closeable {
    private static final String NOT_CODES =
            "\"[^\"]*\"|\\[(?!(?i:h+|m+|s+)])[^]]*]|[\\\\_*].|(?i:general|standard)|[eE][-+]";

    private final InputSource source;
    private final Archive archive;
    private final XMLInputFactory xml = new InputFactoryImpl();
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<String> texts = new ArrayList<>();
    private final List<Axis> styles = new ArrayList<>();
    private boolean startsIn1904;
    private boolean fromLibreOffice;
    private boolean awaitsCalculation;

    /** Cells may share one long text, or lie far apart, so a small file could otherwise be read for ever. */
    private long room;

    record Sheet(String name, String part, boolean visible) {}

    WorkbookParts(InputSource source, Archive archive) throws IOException, XMLStreamException {
        this.source = source;
        this.archive = archive;
        if (archive.has("mimetype") || archive.has("xl/workbook.bin")) {
            throw new FileException(source + " is an OpenDocument or binary workbook; save it as xlsx or CSV");
        }
        room = InputLimits.unpacked(archive.packedBytes());
        if (archive.packedBytes() > InputLimits.WORKBOOK_BYTES
                || archive.unpackedBytes()
                        > (double) Math.max(
                                InputLimits.UNPACKED_BYTES, InputLimits.WORKBOOK_RATIO * archive.packedBytes())) {
            throw tooLarge();
        }
        xml.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        String main = relations("").getOrDefault("officeDocument", "xl/workbook.xml");
        Map<String, String> parts = relations(main);
        for (XMLStreamReader in = open(main); nextElement(in); ) {
            if (in.getLocalName().equals("workbookPr")) {
                startsIn1904 |= attribute(in, "date1904").matches("1|true");
            } else if (in.getLocalName().equals("fileVersion")) {
                fromLibreOffice = attribute(in, "appName").equals("Calc");
            } else if (in.getLocalName().equals("calcPr")) {
                awaitsCalculation = attribute(in, "fullCalcOnLoad").matches("1|true");
            } else if (in.getLocalName().equals("sheet")) {
                sheets.add(new Sheet(
                        attribute(in, "name"),
                        parts.getOrDefault(attribute(in, "id"), ""),
                        attribute(in, "state").matches("|visible")));
            }
        }
        if (archive.has(parts.getOrDefault("sharedStrings", ""))) {
            for (XMLStreamReader in = open(parts.getOrDefault("sharedStrings", "")); nextElement(in); ) {
                if (in.getLocalName().equals("si")) {
                    texts.add(richText(in));
                }
            }
        }
        if (archive.has(parts.getOrDefault("styles", ""))) {
            readStyles(open(parts.getOrDefault("styles", "")));
        }
    }

    List<Sheet> sheets() {
        return sheets;
    }

    String sharedText(int index) {
        return texts.get(index);
    }

    Axis axisOfStyle(int style) {
        return style < styles.size() ? styles.get(style) : Axis.NUMBER;
    }

    /** The day that is stored as 0, counted from 1970. */
    long firstDay() {
        return (startsIn1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).toEpochDay();
    }

    /** Whether day 60 is the 29th of February 1900, which never was, so that the days before it are one short. */
    boolean hasFalseLeapDay() {
        return !startsIn1904 && !fromLibreOffice;
    }

    /** Whether the writer has left the formulas to whoever opens the workbook. */
    boolean awaitsCalculation() {
        return awaitsCalculation;
    }

    /** Counts cells and characters as they come out. */
    void spend(long amount) {
        room -= amount;
        if (room < 0) {
            throw tooLarge();
        }
    }

    InputStream bytes(String part) throws IOException {
        return archive.open(part);
    }

    XMLStreamReader open(String part) throws IOException, XMLStreamException {
        return xml.createXMLStreamReader(bytes(part));
    }

    @Override
    public void close() throws IOException {
        archive.close();
    }

    static boolean nextElement(XMLStreamReader in) throws XMLStreamException {
        while (in.hasNext()) {
            if (in.next() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    /** In any namespace; empty if it is not there. */
    static String attribute(XMLStreamReader in, String name) {
        for (int a = 0; a < in.getAttributeCount(); a++) {
            if (in.getAttributeLocalName(a).equals(name)) {
                return in.getAttributeValue(a);
            }
        }
        return "";
    }

    /** Reads to the end of the current element, and joins its runs of text without their phonetic guides. */
    static String richText(XMLStreamReader in) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        boolean phonetic = false;
        for (int depth = 1; depth > 0; ) {
            int event = in.next();
            if (event == XMLStreamConstants.START_ELEMENT && in.getLocalName().equals("t")) {
                String run = in.getElementText();
                text.append(phonetic ? "" : run);
            } else if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_ELEMENT) {
                depth += event == XMLStreamConstants.START_ELEMENT ? 1 : -1;
                phonetic ^= in.getLocalName().equals("rPh");
            }
        }
        return oneLine(text.toString());
    }

    static String oneLine(String text) {
        return Cell.strip(text.replace("_x000D_", "")
                .replace("\r\n", " ")
                .replace('\n', ' ')
                .replace('\r', ' '));
    }

    /** The parts that one part refers to, each by its id and by its kind. */
    private Map<String, String> relations(String part) throws IOException, XMLStreamException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        Map<String, String> related = new HashMap<>();
        for (XMLStreamReader in = open(folder + "_rels/" + part.substring(folder.length()) + ".rels");
                nextElement(in); ) {
            String target = attribute(in, "Target");
            String path = target.startsWith("/") ? target.substring(1) : folder + target;
            related.put(attribute(in, "Id"), path);
            related.put(attribute(in, "Type").replaceFirst(".*/", ""), path);
        }
        return related;
    }

    private void readStyles(XMLStreamReader in) throws XMLStreamException {
        Map<Integer, Axis> own = new HashMap<>();
        String section = "";
        while (nextElement(in)) {
            String name = in.getLocalName();
            if (name.equals("numFmt") && section.equals("numFmts")) {
                own.put(Integer.valueOf(attribute(in, "numFmtId")), axisOfFormat(attribute(in, "formatCode")));
            } else if (name.equals("xf") && section.equals("cellXfs")) {
                int format = Integer.parseInt("0" + attribute(in, "numFmtId"));
                styles.add(own.getOrDefault(format, axisOfBuiltInFormat(format)));
            } else if (name.matches("numFmts|cellXfs|cellStyleXfs|dxfs")) {
                section = name;
            }
        }
    }

    /** A date is a number in a format that has days, hours and the like outside its quotes, brackets and padding. */
    private static Axis axisOfFormat(String code) {
        String format = code.replaceAll(NOT_CODES, "").replaceFirst(";.*", "").toLowerCase(Locale.ROOT);
        if (format.replaceFirst("s]?[.,]0+", "s").matches(".*[0#?].*")) {
            return Axis.NUMBER;
        }
        return format.matches(".*[dy].*|[^hs\\[]*m[^hs]*")
                ? Axis.DATE
                : format.matches(".*[mhs].*") ? Axis.TIME_OF_DAY : Axis.NUMBER;
    }

    /** From ECMA-376, part 1, 18.8.30, with those of the East Asian and Thai locales. */
    private static Axis axisOfBuiltInFormat(int id) {
        if ((id >= 18 && id <= 21)
                || (id >= 45 && id <= 47)
                || id == 32
                || id == 33
                || id == 75
                || id == 76
                || (id >= 78 && id <= 80)) {
            return Axis.TIME_OF_DAY;
        }
        return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81)
                ? Axis.DATE
                : Axis.NUMBER;
    }

    private FileException tooLarge() {
        return new FileException(source + " is too large for a workbook, packed or unpacked; save the sheet as CSV");
    }
}
