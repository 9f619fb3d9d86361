package io.segfit;

import io.segfit.internal.methods.footprint.Patch;
import java.util.function.DoubleUnaryOperator;

/** A tire's contact patch and its pressure curve, as a {@link Slicer} found them. Immutable. */
public final class Footprint {
    private final Patch patch;
    private final Curve curve;
    private final double width;
    private final double background;
    private final boolean touchesBorder;
    private final DoubleUnaryOperator toPixels;

    Footprint(
            Patch patch,
            Curve curve,
            double width,
            double background,
            boolean touchesBorder,
            DoubleUnaryOperator toPixels) {
        this.toPixels = toPixels;
        this.patch = patch;
        this.curve = curve;
        this.width = width;
        this.background = background;
        this.touchesBorder = touchesBorder;
    }

    /**
     * Returns each slice's mean pressure against its distance from the first. The footprint's length is the
     * {@link Fit#length} of a fit to this.
     */
    public Curve curve() {
        return curve;
    }

    /** Returns the patch's extent across the direction of travel, in the units of the pixel size. */
    public double width() {
        return width;
    }

    /** Returns the level that was taken as no pressure. */
    public double background() {
        return background;
    }

    /** Returns the patch's box in pixels: left, top, width and height. */
    public int[] crop() {
        return new int[] {patch.left(), patch.top(), patch.width(), patch.height()};
    }

    /** Returns where an x of the curve lies in the grid: in rows from the top, or for a sideways direction in columns. */
    public double toPixels(double x) {
        return toPixels.applyAsDouble(x);
    }

    /** Returns whether the patch reaches the grid's edge, so that part of it may be missing. */
    public boolean touchesBorder() {
        return touchesBorder;
    }
}
