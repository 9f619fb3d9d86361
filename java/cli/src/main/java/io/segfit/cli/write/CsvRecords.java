package io.segfit.cli.write;

import io.segfit.analysis.schema.Column;
import java.io.OutputStream;
import java.util.List;

/** A row for each record. */
final class CsvRecords<T> implements RecordWriter<T> {
    private final List<Column<T>> columns;
    private final CsvRows rows;

    CsvRecords(OutputStream destination, List<Column<T>> columns) {
        this.columns = columns;
        rows = new CsvRows(destination, Table.headings(columns).toArray());
    }

    @Override
    public void write(T record) {
        rows.write(Table.Row.cells(columns, record));
    }

    @Override
    public void flush() {
        rows.flush();
    }
}
