package io.segfit.cli.write;

import io.segfit.analysis.schema.Column;
import io.segfit.analysis.schema.Schema;
import java.util.List;

/** For records that are mere rows, so that one by itself is shown like any of several. */
public record RowView<T>(Schema<T> schema, List<Column<T>> tableColumns) implements View<T> {
    @Override
    public List<String> details(T record) {
        return Table.lines(tableColumns, List.of(record));
    }
}
