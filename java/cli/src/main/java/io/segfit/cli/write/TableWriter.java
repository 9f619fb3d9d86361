package io.segfit.cli.write;

import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Column;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A full description of a single record, or a line for each of several. */
final class TableWriter<T> implements RecordWriter<T> {
    private static final int SAMPLE = 2000;

    private final Destination destination;
    private final View<T> view;
    private final List<Column<T>> columns;
    private final List<Table.Row> held = new ArrayList<>();
    private @Nullable T only;
    private @Nullable Table table;

    TableWriter(Destination destination, View<T> view) {
        this.destination = destination;
        this.view = view;
        columns = view.tableColumns();
    }

    @Override
    public void write(T record) {
        Table.Row row = Table.Row.of(columns, record);
        if (table != null) {
            destination.writeLine(table.line(row));
            return;
        }
        only = held.isEmpty() && row.failure() == null ? record : null;
        held.add(row);
        if (held.size() == SAMPLE) {
            start(false);
        }
    }

    /** The rows so far settle the widths of the columns. */
    @Override
    public void flush() {
        if (!held.isEmpty()) {
            start(false);
        }
    }

    @Override
    public void finish() {
        if (only != null && table == null) {
            view.details(only).forEach(line -> destination.writeLine(Text.printable(line)));
        } else if (!held.isEmpty()) {
            start(true);
        }
    }

    private void start(boolean complete) {
        Table started = new Table(Table.headings(columns), held, complete);
        if (!complete || held.stream().anyMatch(row -> row.failure() == null)) {
            destination.writeLine(started.heading());
        }
        held.forEach(row -> destination.writeLine(started.line(row)));
        held.clear();
        table = started;
    }
}
