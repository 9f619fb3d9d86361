package io.segfit.cli.read.value;

import io.segfit.analysis.data.NumberText;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.Missing;
import io.segfit.cli.read.table.Rows;
import java.util.List;

/** Reads a column of numbers, with a decimal mark that is given or is settled from its cells. */
public final class Numbers implements CellReader {
    static final String UNCALCULATED =
            "is a formula that was never calculated; recalculate the file in a spreadsheet program, and save it";

    private final byte mark;
    /** Whether the other of point and comma is known to separate thousands. */
    private final boolean certain;

    private final Missing missing;

    public Numbers(char mark, boolean certain, Missing missing) {
        this.mark = (byte) mark;
        this.certain = certain;
        this.missing = missing;
    }

    /** Whether some cell shows beyond doubt which mark is the decimal one. */
    public static boolean settlesTheMark(List<List<String>> columns) {
        for (List<String> cells : columns) {
            for (String cell : cells) {
                if (markShown(cell) != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Settles the decimal mark from a sample of each column's cells, or asks. */
    public static Numbers detect(List<List<String>> columns, byte delimiter, Missing missing, InputSource source) {
        int points = 0;
        int commas = 0;
        String doubtful = null;
        for (List<String> cells : columns) {
            boolean wholeNumbers = false;
            String dotted = null;
            for (String cell : cells) {
                char shown = markShown(cell);
                points += shown == '.' ? 1 : 0;
                commas += shown == ',' ? 1 : 0;
                if (shown == 0 && NumberText.looksLikeOne(cell)) {
                    doubtful = cell.indexOf(',') >= 0 ? cell : doubtful;
                    dotted = cell.indexOf('.') >= 0 ? cell : dotted;
                    wholeNumbers |= cell.indexOf('.') < 0;
                }
            }
            // Beside 911, 1.166 is as likely to be a thousand and more, unless commas are known to be taken.
            doubtful = doubtful == null && wholeNumbers && delimiter != ',' ? dotted : doubtful;
        }
        if (points + commas > 0) {
            return new Numbers(commas > points ? ',' : '.', points == 0 || commas == 0, missing);
        }
        if (doubtful != null) {
            throw new UsageException(source + ": " + Text.quote(doubtful) + " could hold a decimal mark or a thousands "
                    + "separator; settle it with --decimal point or --decimal comma");
        }
        return new Numbers('.', false, missing);
    }

    /** The decimal mark that a cell must have, or 0 if it reads either way or not at all. */
    private static char markShown(String cell) {
        int point = cell.indexOf('.');
        if (point < 0 && cell.indexOf(',') < 0) {
            return 0;
        }
        if (cell.length() - point != 4 && NumberText.plain(cell) != Cell.BAD) {
            return '.';
        }
        boolean withPoint = NumberText.parse(cell, '.', true) != Cell.BAD;
        return withPoint == (NumberText.parse(cell, ',', true) != Cell.BAD) ? 0 : withPoint ? '.' : ',';
    }

    public byte mark() {
        return mark;
    }

    @Override
    public double read(Rows row, int cell) {
        double number = row.number(cell, mark);
        return missing.filter(Double.isNaN(number) ? readText(row.text(cell)) : NumberText.finite(number));
    }

    private double readText(String text) {
        return missing.includes(text) ? Cell.MISSING : NumberText.parse(text, (char) mark, certain);
    }

    @Override
    public String complaint(String text) {
        if (Cell.isFormula(text)) {
            return UNCALCULATED;
        }
        if (NumberText.parse(text, mark == '.' ? ',' : '.', true) != Cell.BAD
                || NumberText.parse(text, (char) mark, true) != Cell.BAD) {
            return "does not have the decimal " + (mark == '.' ? "point" : "comma")
                    + " of the other numbers (see --decimal)";
        }
        return "is not a finite number" + (Cell.isWord(text) ? " (see --missing)" : "");
    }
}
