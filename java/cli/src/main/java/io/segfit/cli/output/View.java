package io.segfit.cli.output;

import java.util.List;

/** How a command's records are laid out, in the formats that do not simply hold all their fields. */
public interface View {
    List<Column> csvColumns();

    /** For a line on each of several curves. Columns that stay empty are left out. */
    List<Column> tableColumns();

    /** The lines that describe a single curve in full. */
    List<String> details(Fields record);
}
