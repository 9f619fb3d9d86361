package io.segfit.internal.methods.footprint;

import io.segfit.internal.methods.footprint.Block.Box;
import io.segfit.internal.methods.footprint.Hull.Point;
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

    private final Box box;
    private final Hull outline;
    private final boolean isSingle;
    private final boolean touchesBorder;

    private Patch(List<Block> blocks, List<Block> others, Pressures pressures) {
        List<Hull> outlines = outlines(blocks.stream());
        box = box(blocks);
        outline = Hull.of(outlines);
        Stream<Block> apart = sizeable(others, blocks.get(0)).filter(block -> box.gapTo(block.box()) > 0);
        isSingle = area(apart) < SIZEABLE * area(blocks.stream())
                && Gap.widest(outlines).isGroove();
        // The edge may cut the patch inside a groove, which leaves a margin that is narrower than one.
        double upright = isSingle ? Gap.across(new Point(1, 0), outlines).width() : 0;
        double level = isSingle ? Gap.across(new Point(0, 1), outlines).width() : 0;
        touchesBorder = Math.min(box.left(), pressures.columns() - box.right()) < Math.max(1, upright)
                || Math.min(box.top(), pressures.rows() - box.bottom()) < Math.max(1, level);
    }

    /**
     * Finds the contact patch. Grooves cut it into blocks, so it grows from the largest block by taking in
     * those near it: sizeable ones from further off, then small ones from close by. Specks are what is left.
     */
    public static Optional<Patch> find(Pressures pressures) {
        List<Block> others = Block.all(pressures.marks(), pressures.columns());
        if (others.isEmpty()) {
            return Optional.empty();
        }
        Block largest = others.remove(0);
        List<Block> blocks = new ArrayList<>(List.of(largest));
        takeInSizeable(blocks, others, 0.5 * largest.box().size());
        // A groove can be wider than the blocks beside it.
        Gap gap = Gap.widest(outlines(Stream.concat(blocks.stream(), sizeable(others, largest))));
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

    Box box() {
        return box;
    }

    Hull outline() {
        return outline;
    }

    private static void takeInSizeable(List<Block> blocks, List<Block> others, double reach) {
        for (int before = -1; before != others.size(); ) {
            before = others.size();
            takeIn(blocks, others, SIZEABLE, reach);
        }
    }

    private static void takeIn(List<Block> blocks, List<Block> others, double share, double reach) {
        Box box = box(blocks);
        double leastArea = share * blocks.get(0).area();
        List<Block> rest = new ArrayList<>();
        for (Block block : others) {
            (block.area() >= leastArea && box.gapTo(block.box()) <= reach ? blocks : rest).add(block);
        }
        others.clear();
        others.addAll(rest);
    }

    private static Stream<Block> sizeable(List<Block> blocks, Block largest) {
        return blocks.stream().filter(block -> block.area() >= SIZEABLE * largest.area());
    }

    private static List<Hull> outlines(Stream<Block> blocks) {
        return blocks.map(Block::outline).toList();
    }

    private static long area(Stream<Block> blocks) {
        return blocks.mapToLong(Block::area).sum();
    }

    private static Box box(List<Block> blocks) {
        return blocks.stream().map(Block::box).reduce(Box::with).orElseThrow();
    }
}
