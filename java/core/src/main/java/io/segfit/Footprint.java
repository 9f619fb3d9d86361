package io.segfit;

import io.segfit.internal.methods.footprint.Patch;
import io.segfit.internal.methods.footprint.PatchAxes;
import io.segfit.internal.methods.footprint.Pressures;
import io.segfit.internal.methods.footprint.Tread;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A tire's contact patch and its pressure curve, as a {@link Slicer} found them. Lengths and areas are in the unit of
 * the pixel size. Immutable.
 */
public final class Footprint {
    private final Slicer slicer;
    private final Patch patch;
    private final PatchAxes axes;
    private final double stripWidth;
    private final Curve curve;
    private final double contactArea;
    private final double background;
    private final boolean isFaint;

    Footprint(Slicer slicer, Pressures pressures, Patch patch) {
        this.slicer = slicer;
        this.patch = patch;
        boolean inCentre = slicer.average == Slicer.Average.CENTRE;
        double line = slicer.lineSize();
        axes = new PatchAxes(patch, slicer.pixelWidth / line, slicer.pixelHeight / line, slicer.direction, inCentre);
        Tread tread = new Tread(pressures, patch, axes);
        stripWidth = inCentre ? tread.centreStrip() : axes.width();
        curve = inCentre
                ? tread.meansInContact(stripWidth, slicer.height() / line, line)
                : tread.meansOverWidth(slicer.height(), line);
        contactArea = tread.pixelsInContact() * slicer.pixelWidth * slicer.pixelHeight;
        background = pressures.background();
        isFaint = tread.isFaint();
    }

    /**
     * Returns each slice's mean pressure against its distance along the patch. The footprint's length is the
     * {@link Fit#length} of a fit to this.
     */
    public Curve curve() {
        return curve;
    }

    /** Returns the patch's extent across the direction of travel. */
    public double width() {
        return axes.width() * slicer.lineSize();
    }

    /** Returns the patch's extent along the direction of travel, from first contact to last. */
    public double overallLength() {
        return axes.length() * slicer.lineSize();
    }

    /** Returns the area that is in contact, which leaves out the grooves. */
    public double contactArea() {
        return contactArea;
    }

    /** Returns the level that was taken as no pressure. */
    public double background() {
        return background;
    }

    /** Returns the patch's box in pixels: left, top, width and height. */
    public int[] crop() {
        return patch.crop();
    }

    /**
     * Returns the rectangle whose sides are the width and the overall length, as x and y of each corner in pixels from
     * the grid's left and top. The corners go round it, and the first two are where the curve starts.
     */
    public double[] outline() {
        return corners(axes.width());
    }

    /** Returns the strip that was averaged, in the form of the {@link #outline}. */
    public double[] strip() {
        return corners(stripWidth);
    }

    /**
     * Returns where an x of the curve lies on the patch's centre line: in rows from the top, or for a sideways
     * direction in columns.
     */
    public double toPixels(double x) {
        // A slice's x stands for its middle.
        return axes.toPixels((x + slicer.height() / 2) / slicer.lineSize(), 0)[slicer.isVertical() ? 1 : 0];
    }

    /** Returns whether the patch is nearer to the grid's edge than a groove is wide, so that part of it may be missing. */
    public boolean touchesBorder() {
        return patch.touchesBorder();
    }

    /** Returns whether the grid shows one patch, rather than two tires, dual wheels, or a tire and a legend. */
    public boolean isSingle() {
        return patch.isSingle();
    }

    /** Returns whether the threshold is over 15% of the mean pressure, so that the patch's faint ends are lost. */
    public boolean isFaint() {
        return isFaint;
    }

    private double[] corners(double width) {
        return Stream.of(
                        axes.toPixels(0, -width / 2),
                        axes.toPixels(0, width / 2),
                        axes.toPixels(axes.length(), width / 2),
                        axes.toPixels(axes.length(), -width / 2))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
