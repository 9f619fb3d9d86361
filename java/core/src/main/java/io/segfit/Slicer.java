package io.segfit;

import io.segfit.internal.methods.footprint.Patch;
import io.segfit.internal.methods.footprint.Pressures;
import io.segfit.internal.model.Require;
import java.util.Objects;
import java.util.Optional;

/**
 * Turns a grid of levels, such as a footprint's grey values, into a pressure curve. Immutable.
 *
 * <p>Pressure is a level's distance from the background. The grid is cropped to the contact patch and cut
 * across the direction of travel into slices, and each slice gives an {@link Average} of its pressures.
 */
public final class Slicer {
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

    /** Which pixels of a slice give its mean pressure. */
    public enum Average {
        /** Those in contact in the centre third of the width. A patch that lies askew is measured along its own axes. */
        CENTRE,
        /** All of them, along the grid's axes, as Ganocy and Sun did. Grooves and rounded corners distort this curve. */
        WIDTH
    }

    final double pixelWidth;
    final double pixelHeight;
    final Direction direction;
    final Average average;
    private final double sliceHeight;
    private final double threshold;
    private final double background;

    /** NaN stands for a default. */
    private Slicer(
            double pixelWidth,
            double pixelHeight,
            double sliceHeight,
            Direction direction,
            Average average,
            double threshold,
            double background) {
        this.pixelWidth = pixelWidth;
        this.pixelHeight = pixelHeight;
        this.sliceHeight = sliceHeight;
        this.direction = direction;
        this.average = average;
        this.threshold = threshold;
        this.background = background;
        Require.that(
                !(sliceHeight < lineSize() * (1 - 1e-9)),
                "a slice of " + sliceHeight + " is thinner than a pixel, " + lineSize());
    }

    /** A slicer that measures in pixels, cuts single rows from top to bottom, and averages their centres. */
    public static Slicer create() {
        return new Slicer(1, 1, Double.NaN, Direction.DOWN, Average.CENTRE, Double.NaN, Double.NaN);
    }

    /** Sets the side of a pixel, whose unit all lengths then have. */
    public Slicer withPixelSize(double size) {
        return withPixelSize(size, size);
    }

    /** Sets the distances between columns and between rows, for a mat whose cells are not square. */
    public Slicer withPixelSize(double width, double height) {
        Require.positive("the pixel size", width);
        Require.positive("the pixel size", height);
        return new Slicer(width, height, sliceHeight, direction, average, threshold, background);
    }

    /** Sets the height of a slice: at least the pixel size, which must be set first, and in the same unit. */
    public Slicer withSliceHeight(double height) {
        Require.positive("the slice height", height);
        return new Slicer(pixelWidth, pixelHeight, height, direction, average, threshold, background);
    }

    /** Sets the direction of travel. */
    public Slicer withDirection(Direction newDirection) {
        Objects.requireNonNull(newDirection, "direction");
        return new Slicer(pixelWidth, pixelHeight, sliceHeight, newDirection, average, threshold, background);
    }

    /** Sets which pixels of a slice are averaged. */
    public Slicer withAverage(Average newAverage) {
        Objects.requireNonNull(newAverage, "average");
        return new Slicer(pixelWidth, pixelHeight, sliceHeight, direction, newAverage, threshold, background);
    }

    /**
     * Sets the pressure above which a pixel is in contact. The default is four deviations of the border's
     * noise, and at least 2% of the highest pressure.
     */
    public Slicer withThreshold(double pressure) {
        double least = pressure == 0 ? 0 : Require.positive("the threshold", pressure);
        return new Slicer(pixelWidth, pixelHeight, sliceHeight, direction, average, least, background);
    }

    /** Sets the level of no pressure. The default is the median of the grid's border. */
    public Slicer withBackground(double level) {
        Require.finite("the background", level);
        return new Slicer(pixelWidth, pixelHeight, sliceHeight, direction, average, threshold, level);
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
        Pressures pressures = new Pressures(levels, columns, background, threshold);
        return Patch.find(pressures).map(patch -> new Footprint(this, pressures, patch));
    }

    /** The side of a pixel in the direction of travel. */
    double lineSize() {
        return isVertical() ? pixelHeight : pixelWidth;
    }

    double height() {
        return Double.isNaN(sliceHeight) ? lineSize() : sliceHeight;
    }

    boolean isVertical() {
        return direction == Direction.DOWN || direction == Direction.UP;
    }
}
