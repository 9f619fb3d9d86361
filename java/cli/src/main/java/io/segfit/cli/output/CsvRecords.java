package io.segfit.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.segfit.cli.common.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A header, and a row for each record. */
public final class CsvRecords implements RecordWriter {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private final CsvWriter csv;
    private final List<Column> columns;

    public CsvRecords(Destination destination, List<Column> columns) {
        this.columns = columns;
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(destination);
        writeRow(columns.stream().map(Column::heading).toArray());
    }

    @Override
    public void write(Fields record) {
        @Nullable Object[] row = new Object[columns.size()];
        for (int c = 0; c < row.length; c++) {
            row[c] = columns.get(c).cell().apply(record);
        }
        writeRow(row);
    }

    /** For files of a row a point, where a record for each would be too slow. */
    public void writeRow(@Nullable Object... row) {
        String[] cells = new String[row.length];
        for (int c = 0; c < row.length; c++) {
            cells[c] = cell(row[c]);
        }
        csv.writeRecord(cells);
    }

    @Override
    public void flush() {
        try {
            csv.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? Text.exact(number) : "";
        }
        // The apostrophe keeps a spreadsheet from running the text as a formula.
        if (value instanceof String text && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0) {
            return text.matches("[-+]?[0-9.][-0-9.E ]*") ? text : "'" + text;
        }
        return value == null ? "" : value.toString();
    }
}
