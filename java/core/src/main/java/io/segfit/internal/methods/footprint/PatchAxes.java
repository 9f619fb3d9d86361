package io.segfit.internal.methods.footprint;

import io.segfit.Slicer.Direction;
import io.segfit.internal.methods.footprint.Hull.Point;
import io.segfit.internal.methods.footprint.Hull.Span;

/**
 * A patch's own axes: along the direction of travel from the patch's start, and across it from the centre line. The
 * unit of both is a line, which is the side of a pixel in the direction of travel.
 */
public final class PatchAxes {
    private final Point pixel;
    private final Point forward;
    private final Point sideways;
    private final double start;
    private final double centre;
    private final double length;
    private final double width;

    /**
     * Lays axes on a patch.
     *
     * @param pixelWidth in lines, as is the height
     * @param turns whether the axes follow the patch rather than the grid
     */
    public PatchAxes(Patch patch, double pixelWidth, double pixelHeight, Direction direction, boolean turns) {
        pixel = new Point(pixelWidth, pixelHeight);
        Hull outline = patch.outline().scaled(pixelWidth, pixelHeight);
        Point turn = Point.towards(turns ? Skew.of(outline) : 0);
        forward = switch (direction) {
            case RIGHT -> turn;
            case DOWN -> new Point(-turn.y(), turn.x());
            case LEFT -> new Point(-turn.x(), -turn.y());
            case UP -> new Point(turn.y(), -turn.x());
        };
        sideways = new Point(forward.y(), -forward.x());
        Span along = outline.along(forward);
        Span across = outline.along(sideways);
        // The outline passes through the middles of pixels, so it lacks half of one at each end.
        start = along.from() - 0.5;
        centre = across.middle();
        length = along.length() + 1;
        width = across.length() + pixelWidth * pixelHeight;
    }

    public double length() {
        return length;
    }

    public double width() {
        return width;
    }

    /** The distances from the grid's left and top, in pixels. */
    public double[] toPixels(double along, double across) {
        return new double[] {
            ((start + along) * forward.x() + (centre + across) * sideways.x()) / pixel.x() + 0.5,
            ((start + along) * forward.y() + (centre + across) * sideways.y()) / pixel.y() + 0.5
        };
    }

    double along(int column, int row) {
        return column * pixel.x() * forward.x() + row * pixel.y() * forward.y() - start;
    }

    double across(int column, int row) {
        return column * pixel.x() * sideways.x() + row * pixel.y() * sideways.y() - centre;
    }
}
