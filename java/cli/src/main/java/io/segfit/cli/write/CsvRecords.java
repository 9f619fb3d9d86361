package io.segfit.cli.write;

import io.segfit.analysis.schema.Column;
import java.io.ByteArrayOutputStream;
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
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(512 * records.size());
        CsvRows apart = new CsvRows(bytes);
        records.forEach(record -> apart.write(Table.Row.cells(columns, record)));
        apart.flush();
        return () -> {
            flush();
            destination.write(bytes.toByteArray(), 0, bytes.size());
        };
    }

    @Override
    public void flush() {
        rows.flush();
    }
}
