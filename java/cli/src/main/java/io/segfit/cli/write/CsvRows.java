package io.segfit.cli.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.segfit.analysis.option.UsageException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A header, and rows of cells. */
public final class CsvRows {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private final CsvWriter csv;

    CsvRows(OutputStream destination) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(destination);
    }

    /** Null unless the file was asked for. */
    public static @Nullable CsvRows open(Outputs outputs, @Nullable Path file, Object... headings) {
        if (file == null) {
            return null;
        }
        UsageException.require(
                Format.of(file, Format.CSV) != Format.PARQUET, file + " would be written as CSV, so name a .csv file");
        CsvRows rows = new CsvRows(outputs.open(file));
        rows.write(headings);
        outputs.onFlush(rows::flush);
        outputs.beforeCommit(rows::flush);
        return rows;
    }

    public void write(@Nullable Object... row) {
        String[] cells = new String[row.length];
        for (int c = 0; c < row.length; c++) {
            cells[c] = cell(row[c]);
        }
        csv.writeRecord(cells);
    }

    void flush() {
        try {
            csv.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? Rounding.exact(number) : "";
        }
        // The apostrophe keeps a spreadsheet from running the text as a formula.
        if (value instanceof String text && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0) {
            return text.matches("[-+]?[0-9.][-0-9.E ]*") ? text : "'" + text;
        }
        return value == null ? "" : value.toString();
    }
}
