package io.segfit.internal.methods.footprint;

import io.segfit.Curve;
import io.segfit.internal.curve.OrderStatistics;
import io.segfit.internal.methods.footprint.TreadBlock.PixelBox;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The pressures of a patch, seen along its axes and averaged into curves. Distances are in their unit, the line. */
public final class Tread {
    /** The threshold over the mean pressure, at which ramps that hold a third of the area lose 5% of it. */
    private static final double FAINTEST_EDGE = 0.15;

    private final Pressures pressures;
    private final PixelBox box;
    private final PatchAxes axes;

    /** The number of pixels in contact, by their distance from the centre line. */
    private final long[] lanes;

    private double load;

    private interface Visitor {
        void visit(int column, int row, double along, double aside);
    }

    public Tread(Pressures pressures, Patch patch, PatchAxes axes) {
        this.pressures = pressures;
        this.axes = axes;
        box = patch.box();
        lanes = new long[box.size()];
        forEachPixel((column, row, along, aside) -> {
            if (pressures.isInContact(column, row)) {
                lanes[(int) (2 * aside / axes.width() * lanes.length)]++;
                load += pressures.at(column, row);
            }
        });
    }

    public long pixelsInContact() {
        return Arrays.stream(lanes).sum();
    }

    public boolean isFaint() {
        return pressures.threshold() * pixelsInContact() > FAINTEST_EDGE * load;
    }

    /** The width of the centre third, or more if a groove leaves that under a third of its share of the contact. */
    public double centreStrip() {
        int lane = 0;
        for (double wanted = pixelsInContact() / 9.0; wanted > 0; lane++) {
            wanted -= lanes[lane];
        }
        return axes.width() * Math.max(1 / 3.0, (double) lane / lanes.length);
    }

    /**
     * Each slice's mean over the pixels of a strip that rubber covers, at their mean place. A slice with no more than
     * half the usual number of them lies mostly in a groove, and is left out, since it would be far noisier than the rest.
     */
    public Curve meansInContact(double strip, double linesEach, double lineSize) {
        int slices = (int) (axes.length() / linesEach) + 1;
        double[] counts = new double[slices];
        double[] places = new double[slices];
        double[] sums = new double[slices];
        forEachPixel((column, row, along, aside) -> {
            if (aside <= strip / 2 && pressures.isCovered(column, row)) {
                int slice = (int) (along / linesEach);
                counts[slice]++;
                places[slice] += along - linesEach / 2;
                sums[slice] += pressures.at(column, row);
            }
        });
        double usual = OrderStatistics.median(counts.clone());
        // Near the threshold only the higher pixels pass, which lifts the mean. A faint patch has no slices to spare.
        double lowest = isFaint() ? 0 : 1.5 * pressures.threshold();
        int[] kept = IntStream.range(0, slices)
                .filter(s -> counts[s] > usual / 2 && sums[s] > lowest * counts[s])
                .toArray();
        return Curve.of(
                Arrays.stream(kept)
                        .mapToDouble(s -> places[s] / counts[s] * lineSize)
                        .toArray(),
                Arrays.stream(kept).mapToDouble(s -> sums[s] / counts[s]).toArray());
    }

    /** Each slice's mean over the whole width. A line that two slices share counts towards each by its overlap. */
    public Curve meansOverWidth(double height, double lineSize) {
        double[] lines = new double[(int) Math.round(axes.length())];
        double across = (double) box.width() * box.height() / lines.length;
        forEachPixel((column, row, along, aside) -> lines[(int) along] += pressures.at(column, row) / across);
        double linesEach = height / lineSize;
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

    private void forEachPixel(Visitor visitor) {
        for (int row = box.top(); row < box.bottom(); row++) {
            for (int column = box.left(); column < box.right(); column++) {
                double along = axes.along(column, row);
                double aside = Math.abs(axes.across(column, row));
                if (along > 0 && along < axes.length() && aside < axes.width() / 2) {
                    visitor.visit(column, row, along, aside);
                }
            }
        }
    }
}
