package io.segfit.cli.read.image;

import org.jspecify.annotations.Nullable;

/**
 * A picture as one number for each pixel, in units of pressure.
 *
 * @param values row after row, from the top
 * @param spacing if the file says how far apart its cells are
 */
public record Levels(float[] values, int columns, @Nullable Spacing spacing) implements Reading {
    /** Between rows and between columns; the unit is null if the file does not name it. */
    public record Spacing(
            double down, double across, @Nullable String unit) {}

    Levels(float[] values, int columns) {
        this(values, columns, null);
    }

    /** Where cells without a reading make up most of the border, they stand for no pressure. */
    Levels withIdleCellsAtZero() {
        int lead = 0;
        for (int c = 0; c < columns; c++) {
            lead += say(c) + say(values.length - 1 - c);
        }
        for (int start = 0; start < values.length; start += columns) {
            lead += say(start) + say(start + columns - 1);
        }
        for (int i = 0; lead > 0 && i < values.length; i++) {
            values[i] = Float.isNaN(values[i]) ? 0 : values[i];
        }
        return this;
    }

    private int say(int cell) {
        return Float.isNaN(values[cell]) ? 1 : -1;
    }

    /** As it is meant to be seen, given the EXIF orientation, from 1 to 8, in which it is stored. */
    Levels upright(int orientation) {
        if (orientation < 2 || orientation > 8) {
            return this;
        }
        int rows = values.length / columns;
        boolean transposed = orientation > 4;
        boolean fromRight = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
        boolean fromBottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
        float[] turned = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            int row = fromBottom ? rows - 1 - i / columns : i / columns;
            int column = fromRight ? columns - 1 - i % columns : i % columns;
            turned[transposed ? column * rows + row : row * columns + column] = values[i];
        }
        return new Levels(turned, transposed ? rows : columns);
    }
}
