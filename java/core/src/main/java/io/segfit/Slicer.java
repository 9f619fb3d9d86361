package io.segfit;

import io.segfit.internal.curve.OrderStatistics;
import io.segfit.internal.methods.footprint.Patch;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Turns a grid of levels, such as a footprint's grey values, into a pressure curve. Immutable.
 *
 * <p>Pressure is a level's distance from the background. The grid is cropped to the contact patch and cut
 * across the direction of travel into slices, and each slice gives its mean pressure over the patch's width.
 */
public final class Slicer {
    private static final double MAD_TO_DEVIATION = 1.4826;

    /** The way in which the curve runs across the grid. */
    public enum Direction {
        /** From the top row to the bottom one. */
        DOWN,
        /** From the bottom row to the top one. */
        UP,
        /** From the left column to the right one. */
        RIGHT,
        /** From the right column to the left one. */
        LEFT
    }

    private final double pixelSize;
    private final double sliceHeight;
    private final Direction direction;
    private final double threshold;
    private final double background;

    /** NaN stands for a default. */
    private Slicer(double pixelSize, double sliceHeight, Direction direction, double threshold, double background) {
        Require.that(
                !(sliceHeight < pixelSize * (1 - 1e-9)),
                "a slice of " + sliceHeight + " is thinner than a pixel, " + pixelSize);
        this.pixelSize = pixelSize;
        this.sliceHeight = sliceHeight;
        this.direction = direction;
        this.threshold = threshold;
        this.background = background;
    }

    /** A slicer that measures in pixels, and cuts single rows from top to bottom. */
    public static Slicer create() {
        return new Slicer(1, Double.NaN, Direction.DOWN, Double.NaN, Double.NaN);
    }

    /** Sets the side of a pixel, whose unit all lengths then have. */
    public Slicer withPixelSize(double size) {
        return new Slicer(Require.positive("the pixel size", size), sliceHeight, direction, threshold, background);
    }

    /** Sets the height of a slice: at least the pixel size, which must be set first, and in the same unit. */
    public Slicer withSliceHeight(double height) {
        return new Slicer(pixelSize, Require.positive("the slice height", height), direction, threshold, background);
    }

    /** Sets the direction of travel. */
    public Slicer withDirection(Direction newDirection) {
        return new Slicer(
                pixelSize, sliceHeight, Objects.requireNonNull(newDirection, "direction"), threshold, background);
    }

    /**
     * Sets the pressure above which a pixel is in contact. The default is four deviations of the border's
     * noise, and at least 2% of the highest pressure.
     */
    public Slicer withThreshold(double pressure) {
        return new Slicer(
                pixelSize,
                sliceHeight,
                direction,
                pressure == 0 ? 0 : Require.positive("the threshold", pressure),
                background);
    }

    /** Sets the level of no pressure. The default is the median of the grid's border. */
    public Slicer withBackground(double level) {
        Require.finite("the background", level);
        return new Slicer(pixelSize, sliceHeight, direction, threshold, level);
    }

    /**
     * Finds the footprint in a grid, unless it is blank.
     *
     * @param levels row after row, from the top; NaN counts as background
     */
    public Optional<Footprint> slice(float[] levels, int columns) {
        if (columns < 1 || levels.length == 0 || levels.length % columns != 0) {
            throw new IllegalArgumentException(levels.length + " levels do not fill rows of " + columns);
        }
        int rows = levels.length / columns;
        double[] border = IntStream.range(0, rows)
                .flatMap(row -> (row == 0 || row == rows - 1
                                ? IntStream.range(0, columns)
                                : IntStream.of(0, columns - 1))
                        .map(column -> row * columns + column))
                .mapToDouble(pixel -> levels[pixel])
                .filter(Double::isFinite)
                .toArray();
        double zero = Double.isNaN(background) ? median(border) : background;
        double contact = Double.isNaN(threshold) ? defaultThreshold(levels, border, zero) : threshold;
        return Patch.find(columns, rows, pixel -> Math.abs(levels[pixel] - zero) > contact)
                .map(patch -> {
                    boolean touches =
                            patch.left() == 0 || patch.top() == 0 || patch.right() == columns || patch.bottom() == rows;
                    return new Footprint(
                            patch,
                            slices(lineMeans(levels, columns, patch, zero)),
                            (isVertical() ? patch.width() : patch.height()) * pixelSize,
                            zero,
                            touches,
                            x -> toPixels(patch, x));
                });
    }

    private double height() {
        return Double.isNaN(sliceHeight) ? pixelSize : sliceHeight;
    }

    /** A slice's x stands for its middle. */
    private double toPixels(Patch patch, double x) {
        double travelled = (x + height() / 2) / pixelSize;
        return switch (direction) {
            case DOWN -> patch.top() + travelled;
            case UP -> patch.bottom() - travelled;
            case RIGHT -> patch.left() + travelled;
            case LEFT -> patch.right() - travelled;
        };
    }

    private boolean isVertical() {
        return direction == Direction.DOWN || direction == Direction.UP;
    }

    /** The highest pressure is one that three pixels in a row reach, so that a hot pixel cannot set it. */
    private double defaultThreshold(float[] levels, double[] border, double zero) {
        double peak = 0;
        for (int i = 2; i < levels.length; i++) {
            double shared = Math.min(
                    Math.abs(levels[i] - zero),
                    Math.min(Math.abs(levels[i - 1] - zero), Math.abs(levels[i - 2] - zero)));
            peak = shared > peak ? shared : peak;
        }
        double noise = Double.isNaN(background)
                ? MAD_TO_DEVIATION
                        * median(Arrays.stream(border)
                                .map(level -> Math.abs(level - zero))
                                .toArray())
                : 0;
        return Math.max(4 * noise, 0.02 * peak);
    }

    private double[] lineMeans(float[] levels, int columns, Patch patch, double zero) {
        double[] means = new double[isVertical() ? patch.height() : patch.width()];
        int across = isVertical() ? patch.width() : patch.height();
        for (int row = 0; row < patch.height(); row++) {
            for (int column = 0; column < patch.width(); column++) {
                int line =
                        switch (direction) {
                            case DOWN -> row;
                            case UP -> patch.height() - 1 - row;
                            case RIGHT -> column;
                            case LEFT -> patch.width() - 1 - column;
                        };
                float level = levels[(patch.top() + row) * columns + patch.left() + column];
                means[line] += Float.isNaN(level) ? 0 : Math.abs(level - zero) / across;
            }
        }
        return means;
    }

    /** A line of pixels that two slices share counts towards each by its overlap. */
    private Curve slices(double[] lines) {
        double height = height();
        double linesEach = height / pixelSize;
        double[] x = new double[(int) Math.ceil(lines.length / linesEach - 1e-9)];
        double[] y = new double[x.length];
        for (int slice = 0; slice < x.length; slice++) {
            double from = slice * linesEach;
            x[slice] = slice * height;
            for (int line = (int) from; line < Math.min(lines.length, from + linesEach); line++) {
                y[slice] += lines[line] * (Math.min(line + 1, from + linesEach) - Math.max(line, from)) / linesEach;
            }
        }
        return Curve.of(x, y);
    }

    private static double median(double[] values) {
        return values.length == 0 ? 0 : OrderStatistics.median(values.clone());
    }
}
