package io.segfit.cli.read;

/** Reads the cells of one kind of column. */
interface CellReader {
    /** For a cell that is empty, NA or NaN. */
    double MISSING = Double.NaN;
    /** For any other cell that is not a finite value of this kind. */
    double BAD = Double.POSITIVE_INFINITY;

    double read(Rows row, int cell);

    /** Completes "'text' in column y ...". */
    String complaint(String text);
}
