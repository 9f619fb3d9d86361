package io.segfit.cli.write;

import io.segfit.analysis.schema.Column;
import java.util.List;

/** A row for each record. */
final class CsvRecords<T> implements RecordWriter<T> {
    private final List<Column<T>> columns;
    private final Destination destination;
    private final CsvRows rows;

    CsvRecords(Destination destination, List<Column<T>> columns) {
        this.columns = columns;
        this.destination = destination;
        rows = new CsvRows(destination);
        rows.write(Table.headings(columns).toArray());
    }

    @Override
    public void write(T record) {
        rows.write(Table.Row.cells(columns, record));
    }

    @Override
    public Runnable prepare(List<T> records) {
        StringBuilder text = new StringBuilder(512 * records.size());
        for (T record : records) {
            CsvRows.append(text, Table.Row.cells(columns, record));
        }
        byte[] bytes = CsvRows.bytes(text);
        return () -> {
            flush();
            destination.write(bytes, 0, bytes.length);
        };
    }

    @Override
    public void flush() {
        rows.flush();
    }
}
