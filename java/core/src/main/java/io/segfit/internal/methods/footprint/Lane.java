package io.segfit.internal.methods.footprint;

import io.segfit.internal.methods.footprint.Hull.Point;
import io.segfit.internal.methods.footprint.Hull.Span;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** An empty straight lane that runs right through some blocks: a groove, or the space between two patches. */
record Lane(List<Hull> blocks, Point axis, Span span) {
    /** Of the extent across the lane. Grooves take less than a tenth, and the space between dual wheels a fifth. */
    private static final double WIDEST_GROOVE = 1 / 7.0;

    /** Of the area. Two patches as square as |x|^8 + |y|^8 = 1 lose more than this at the corners where they meet. */
    private static final double DEEPEST_WAIST = 0.01;

    /** The widest lane across an axis, which has no width if there is none. */
    static Lane across(Point axis, List<Hull> blocks) {
        List<Span> spans = blocks.stream()
                .map(block -> block.along(axis))
                .sorted(Comparator.comparingDouble(Span::from))
                .toList();
        double reached = spans.get(0).to();
        Span widest = new Span(reached, reached);
        for (Span next : spans) {
            widest = next.from() - reached > widest.length() ? new Span(reached, next.from()) : widest;
            reached = Math.max(reached, next.to());
        }
        return new Lane(blocks, axis, widest);
    }

    /** The widest lane in any direction. */
    static Lane widest(List<Hull> blocks) {
        return IntStream.range(0, 180)
                .mapToObj(degrees -> across(Point.towards(Math.toRadians(degrees)), blocks))
                .max(Comparator.comparingDouble(Lane::width))
                .orElseThrow();
    }

    /** Outlines pass through the middles of pixels, so those of neighbours are one apart. */
    double width() {
        return Math.max(0, span.length() - 1);
    }

    /** A groove is narrow, and the outline runs on across it. Between two patches the lane is wide, or makes a waist. */
    boolean isGroove() {
        return width() == 0 || (width() <= WIDEST_GROOVE * (extent().length() + 1) && !makesWaist());
    }

    /** Whether it may be a broad groove within the centre third. Two square patches side by side look the same. */
    boolean mayBeChannel() {
        Span extent = extent();
        return Math.abs(span.middle() - extent.middle()) + span.length() / 2 <= extent.length() / 6 && !makesWaist();
    }

    private Span extent() {
        return Hull.of(blocks).along(axis);
    }

    private boolean makesWaist() {
        Hull whole = Hull.of(blocks);
        return whole.area() - whole.areaWithin(axis, span) - areaOfSide(-1) - areaOfSide(1)
                > DEEPEST_WAIST * whole.area();
    }

    private double areaOfSide(int sign) {
        return Hull.of(blocks.stream()
                        .filter(block -> sign * (block.along(axis).middle() - span.middle()) > 0)
                        .toList())
                .area();
    }
}
