package io.segfit.internal.methods.footprint;

import io.segfit.internal.curve.OrderStatistics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** A grid of levels, read as their distances from the background. */
public final class Pressures {
    private static final double MAD_TO_DEVIATION = 1.4826;
    private static final double NEARLY_WHOLE = 0.9;
    private static final int[][] SIDES = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};

    private final float[] levels;
    private final int columns;
    private final int rows;
    private final double background;
    private final double threshold;

    /** A background or a threshold that is NaN is taken from the grid's border. */
    public Pressures(float[] levels, int columns, double background, double threshold) {
        this.levels = levels;
        this.columns = columns;
        rows = levels.length / columns;
        double[] border = border();
        double zero = Double.isNaN(background) ? median(border) : background;
        this.background = zero;
        double noise = Double.isNaN(background)
                ? MAD_TO_DEVIATION
                        * median(Arrays.stream(border)
                                .map(level -> Math.abs(level - zero))
                                .toArray())
                : 0;
        this.threshold = Double.isNaN(threshold) ? Math.max(4 * noise, 0.02 * peak()) : threshold;
    }

    public double background() {
        return background;
    }

    double threshold() {
        return threshold;
    }

    int columns() {
        return columns;
    }

    int rows() {
        return rows;
    }

    /** There is none outside the grid. */
    double at(int column, int row) {
        return column < 0 || column >= columns || row < 0 || row >= rows ? 0 : at(row * columns + column);
    }

    /** The pixels above the threshold, row after row. */
    BitSet marks() {
        BitSet marks = new BitSet(levels.length);
        for (int pixel = 0; pixel < levels.length; pixel++) {
            marks.set(pixel, at(pixel) > threshold);
        }
        return marks;
    }

    /** A pixel on a groove's wall shows the share of it that rubber covers, so the wall is put at half height. */
    boolean isInContact(int column, int row) {
        double own = at(column, row);
        for (int[] side : SIDES) {
            if (2 * own < foretold(column, row, side[0], side[1])) {
                return false;
            }
        }
        return own > threshold;
    }

    /** Whether a pixel shows the rubber's own pressure, undimmed by a groove beside it. */
    boolean isCovered(int column, int row) {
        double own = at(column, row);
        for (int[] side : SIDES) {
            boolean facesGroove = 2 * at(column - side[0], row - side[1]) < own;
            if (facesGroove && own < NEARLY_WHOLE * foretold(column, row, side[0], side[1])) {
                return false;
            }
        }
        return isInContact(column, row);
    }

    /** By the next two pixels on one side, so that the foot of a ramp is not taken for a wall. */
    private double foretold(int column, int row, int right, int down) {
        double next = at(column + right, row + down);
        return Math.min(next, 2 * next - at(column + 2 * right, row + 2 * down));
    }

    private double at(int pixel) {
        return Float.isNaN(levels[pixel]) ? 0 : Math.abs(levels[pixel] - background);
    }

    private double[] border() {
        return IntStream.range(0, rows)
                .flatMap(row -> (row == 0 || row == rows - 1
                                ? IntStream.range(0, columns)
                                : IntStream.of(0, columns - 1))
                        .map(column -> row * columns + column))
                .mapToDouble(pixel -> levels[pixel])
                .filter(Double::isFinite)
                .toArray();
    }

    /** The highest pressure that three pixels in a row reach, so that a hot pixel cannot set it. */
    private double peak() {
        double peak = 0;
        for (int i = 2; i < levels.length; i++) {
            peak = Math.max(peak, Math.min(at(i), Math.min(at(i - 1), at(i - 2))));
        }
        return peak;
    }

    private static double median(double[] values) {
        return values.length == 0 ? 0 : OrderStatistics.median(values.clone());
    }
}
