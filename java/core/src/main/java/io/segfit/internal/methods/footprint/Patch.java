package io.segfit.internal.methods.footprint;

import io.segfit.internal.methods.footprint.Hull.Point;
import io.segfit.internal.methods.footprint.TreadBlock.PixelBox;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The blocks that make up a contact patch. */
public final class Patch {
    private static final int SMALLEST = 16;

    /** Shares of an area. */
    private static final double SIZEABLE = 0.05;

    private static final double SMALL = 0.005;

    private final PixelBox box;
    private final Hull outline;
    private final boolean isSingle;
    private final boolean touchesBorder;

    private Patch(List<TreadBlock> blocks, List<TreadBlock> others, Pressures pressures) {
        List<Hull> outlines = outlines(blocks.stream());
        box = box(blocks);
        outline = Hull.of(outlines);
        Stream<TreadBlock> apart = sizeable(others, blocks.get(0)).filter(block -> box.gapTo(block.box()) > 0);
        isSingle = area(apart) < SIZEABLE * area(blocks.stream())
                && Lane.widest(outlines).isGroove();
        // The edge may cut the patch inside a groove, which leaves a margin that is narrower than one.
        double upright = isSingle ? Lane.across(new Point(1, 0), outlines).width() : 0;
        double level = isSingle ? Lane.across(new Point(0, 1), outlines).width() : 0;
        touchesBorder = Math.min(box.left(), pressures.columns() - box.right()) < Math.max(1, upright)
                || Math.min(box.top(), pressures.rows() - box.bottom()) < Math.max(1, level);
    }

    /**
     * Finds the contact patch. Grooves cut it into blocks, so it grows from the largest block by taking in
     * those near it: sizeable ones from further off, then small ones from close by. Specks are what is left.
     */
    public static Optional<Patch> find(Pressures pressures) {
        List<TreadBlock> others = TreadBlock.all(pressures.marks(), pressures.columns());
        if (others.isEmpty()) {
            return Optional.empty();
        }
        TreadBlock largest = others.remove(0);
        List<TreadBlock> blocks = new ArrayList<>(List.of(largest));
        takeInSizeable(blocks, others, 0.5 * largest.box().size());
        // A groove can be wider than the blocks beside it.
        Lane gap = Lane.widest(outlines(Stream.concat(blocks.stream(), sizeable(others, largest))));
        if (gap.isGroove() || gap.mayBeChannel()) {
            takeInSizeable(blocks, others, Double.POSITIVE_INFINITY);
        }
        takeIn(blocks, others, SMALL, 0.03 * box(blocks).size());
        return area(blocks.stream()) < SMALLEST ? Optional.empty() : Optional.of(new Patch(blocks, others, pressures));
    }

    /** Left, top, width and height, in pixels. */
    public int[] crop() {
        return new int[] {box.left(), box.top(), box.width(), box.height()};
    }

    public boolean isSingle() {
        return isSingle;
    }

    public boolean touchesBorder() {
        return touchesBorder;
    }

    PixelBox box() {
        return box;
    }

    Hull outline() {
        return outline;
    }

    private static void takeInSizeable(List<TreadBlock> blocks, List<TreadBlock> others, double reach) {
        for (int before = -1; before != others.size(); ) {
            before = others.size();
            takeIn(blocks, others, SIZEABLE, reach);
        }
    }

    private static void takeIn(List<TreadBlock> blocks, List<TreadBlock> others, double share, double reach) {
        PixelBox box = box(blocks);
        double leastArea = share * blocks.get(0).area();
        List<TreadBlock> rest = new ArrayList<>();
        for (TreadBlock block : others) {
            (block.area() >= leastArea && box.gapTo(block.box()) <= reach ? blocks : rest).add(block);
        }
        others.clear();
        others.addAll(rest);
    }

    private static Stream<TreadBlock> sizeable(List<TreadBlock> blocks, TreadBlock largest) {
        return blocks.stream().filter(block -> block.area() >= SIZEABLE * largest.area());
    }

    private static List<Hull> outlines(Stream<TreadBlock> blocks) {
        return blocks.map(TreadBlock::outline).toList();
    }

    private static long area(Stream<TreadBlock> blocks) {
        return blocks.mapToLong(TreadBlock::area).sum();
    }

    private static PixelBox box(List<TreadBlock> blocks) {
        return blocks.stream().map(TreadBlock::box).reduce(PixelBox::with).orElseThrow();
    }
}
