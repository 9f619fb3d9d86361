package io.segfit.cli.write;

import io.segfit.analysis.schema.Column;
import io.segfit.analysis.schema.Schema;
import java.util.List;

/** How a command's records are laid out for the eye, beside the schema that CSV and JSON follow. */
public interface View<T> {
    Schema<T> schema();

    /** For a line on each of several records. Columns that stay empty are left out. */
    List<Column<T>> tableColumns();

    /** The lines that describe a single record in full. */
    List<String> details(T record);
}
