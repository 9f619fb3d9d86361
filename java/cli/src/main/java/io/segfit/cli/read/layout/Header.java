package io.segfit.cli.read.layout;

import io.segfit.cli.read.value.Preview;
import java.util.List;

/**
 * The names of a table's columns, and where its data starts.
 *
 * @param names one for each column, empty where it has none
 * @param rowNames whether the {@link #first} column only labels the rows, as R and pandas write it
 * @param index the columns that count as the first
 * @param above the rows before the data
 */
record Header(
        List<String> names,
        boolean rowNames,
        List<Integer> index,
        List<Preview.Row> above,
        int dataOffset,
        int linesBeforeData) {
    /** The column that has the row names, if any has. */
    int first() {
        return index.isEmpty() ? 0 : index.get(0);
    }

    /** A column's name, or else its number. */
    String label(int column) {
        return names.get(column).isEmpty() ? String.valueOf(column + 1) : names.get(column);
    }
}
