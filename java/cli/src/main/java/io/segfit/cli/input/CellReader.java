package io.segfit.cli.input;

import java.util.Locale;
import java.util.Set;

/** Reads the cells of one kind of column. */
interface CellReader {
    /** For a cell that is empty, NA or NaN. */
    double MISSING = Double.NaN;
    /** For any other cell that is not a finite value of this kind. */
    double BAD = Double.POSITIVE_INFINITY;

    Set<String> MISSING_WORDS = Set.of("", "na", "nan", "-nan", "n/a", "#n/a", "<na>", "null");

    double read(Cells row, int cell);

    /** Completes "'text' in column y ...". */
    String complaint(String text);

    static boolean isMissing(String text) {
        return text.length() <= 4 && MISSING_WORDS.contains(text.toLowerCase(Locale.ROOT));
    }
}
