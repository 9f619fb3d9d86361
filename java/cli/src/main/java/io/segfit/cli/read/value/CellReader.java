package io.segfit.cli.read.value;

import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Rows;

/** Reads the cells of one kind of column. */
public interface CellReader {
    /** A finite value, or else {@link Cell#MISSING} or {@link Cell#BAD}. */
    double read(Rows row, int cell);

    /** Completes "'text' in column y ...". */
    String complaint(String text);
}
