package io.segfit.cli.read.layout;

import io.segfit.analysis.data.Key;
import io.segfit.cli.read.layout.CurveBuilder.Fault;
import io.segfit.cli.read.table.Rows;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The cells of a curve's keys, from a line on. An empty one says nothing, and is filled in by any later row. */
record RowKeys(TableLayout layout, String[] cells, long line) {
    /** Null if the table has no keys. */
    static @Nullable RowKeys of(TableLayout layout, Rows row, long line) {
        int[] columns = layout.keyColumns();
        if (columns.length == 0) {
            return null;
        }
        String[] cells = new String[columns.length];
        Arrays.setAll(cells, k -> row.textOrEmpty(columns[k]));
        return new RowKeys(layout, cells, line);
    }

    /** Returns what is wrong, if the later rows disagree. */
    @Nullable
    Fault takeIn(RowKeys later) {
        for (int k = 0; k < cells.length; k++) {
            if (cells[k].isEmpty()) {
                cells[k] = later.cells[k];
            } else if (!later.cells[k].isEmpty() && !later.cells[k].equals(cells[k])) {
                String column = layout.header().label(layout.keyColumns()[k]);
                return new Fault(later.line, Key.varies(column, cells[k], later.cells[k]));
            }
        }
        return null;
    }
}
