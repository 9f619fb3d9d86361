package io.segfit.cli.read.image;

import io.segfit.analysis.data.NumberText;
import io.segfit.cli.read.table.Rows;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the titles in a pressure mat's export have said so far. */
final class MatTitles {
    /** The columns of a list are x, y and pressure. */
    static final int LIST_WIDTH = 3;

    private static final Pattern SPACING = Pattern.compile("(?i)(ROW|COL)_SPACING\\W+([\\d.,]+) ?(\\S*).*");

    private double rowSpacing = Double.NaN;
    private double columnSpacing = Double.NaN;
    private @Nullable String unit;
    private int xColumn;
    private int yColumn = 1;

    void read(Rows row) {
        int x = columnNamed(row, "x|col(umn)?");
        int y = columnNamed(row, "y|row");
        if (x >= 0 && y >= 0) {
            xColumn = x;
            yColumn = y;
        }
        Matcher spacing = SPACING.matcher(String.join(" ", row.texts()).strip());
        if (spacing.matches() && NumberText.roughly(spacing.group(2)) > 0) {
            if (spacing.group(1).equalsIgnoreCase("row")) {
                rowSpacing = NumberText.roughly(spacing.group(2));
            } else {
                columnSpacing = NumberText.roughly(spacing.group(2));
            }
            unit = spacing.group(3).isEmpty() ? null : spacing.group(3);
        }
    }

    int xColumn() {
        return xColumn;
    }

    int yColumn() {
        return yColumn;
    }

    /** Null unless they give the distance between rows. */
    Levels.@Nullable Spacing spacing() {
        return spacing(rowSpacing, columnSpacing);
    }

    /** In their unit; null if {@code down} is NaN. */
    Levels.@Nullable Spacing spacing(double down, double across) {
        return Double.isNaN(down) ? null : new Levels.Spacing(down, Double.isNaN(across) ? down : across, unit);
    }

    /** Among the three of a list, with or without a unit; else -1. */
    private static int columnNamed(Rows row, String names) {
        return IntStream.range(0, Math.min(row.count(), LIST_WIDTH))
                .filter(c -> row.text(c).matches("(?i)(" + names + ")([\\W_].*)?"))
                .findFirst()
                .orElse(-1);
    }
}
