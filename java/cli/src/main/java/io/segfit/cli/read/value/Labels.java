package io.segfit.cli.read.value;

import io.segfit.analysis.data.Levels;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Missing;
import io.segfit.cli.read.table.Rows;

/** Reads a covariate of text, as the numbers that stand for its levels. */
public record Labels(Levels levels, Missing missing) implements CellReader {
    @Override
    public double read(Rows row, int cell) {
        String text = row.text(cell);
        return missing.includes(text) ? Cell.MISSING : row.list(cell) != null ? Cell.BAD : levels.code(text);
    }

    @Override
    public String complaint(String text) {
        return "is a list, and not a label";
    }
}
