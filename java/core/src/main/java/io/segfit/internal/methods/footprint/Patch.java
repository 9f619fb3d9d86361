package io.segfit.internal.methods.footprint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * The box around some marked pixels. Its right and bottom are exclusive.
 *
 * @param area the number of marked pixels in it
 */
public record Patch(int left, int top, int right, int bottom, long area) {
    private static final int SMALLEST_PATCH = 16;
    private static final int SMALLEST_BLOCK = 4;

    public int width() {
        return right - left;
    }

    public int height() {
        return bottom - top;
    }

    /**
     * Finds the contact patch. Grooves cut it into blocks, so it grows from the largest block by taking in
     * those near it: sizeable ones from further off, then small ones from close by. Specks are what is left.
     */
    public static Optional<Patch> find(int width, int height, IntPredicate marked) {
        List<Patch> blocks = blocks(width, height, marked);
        if (blocks.isEmpty() || blocks.get(0).area < SMALLEST_PATCH) {
            return Optional.empty();
        }
        Patch largest = blocks.remove(0);
        Patch patch = largest;
        for (int before = -1; before != blocks.size(); ) {
            before = blocks.size();
            patch = patch.takeIn(blocks, 0.05 * largest.area, 0.5 * Math.max(largest.width(), largest.height()));
        }
        return Optional.of(patch.takeIn(blocks, 0.005 * largest.area, 0.03 * Math.max(patch.width(), patch.height())));
    }

    private Patch takeIn(List<Patch> blocks, double leastArea, double reach) {
        Patch grown = this;
        List<Patch> rest = new ArrayList<>();
        for (Patch block : blocks) {
            if (block.area >= leastArea && gapTo(block) <= reach) {
                grown = new Patch(
                        Math.min(grown.left, block.left),
                        Math.min(grown.top, block.top),
                        Math.max(grown.right, block.right),
                        Math.max(grown.bottom, block.bottom),
                        grown.area + block.area);
            } else {
                rest.add(block);
            }
        }
        blocks.clear();
        blocks.addAll(rest);
        return grown;
    }

    private int gapTo(Patch other) {
        return Math.max(
                Math.max(other.left - right, left - other.right), Math.max(other.top - bottom, top - other.bottom));
    }

    /** The sets of marked pixels that touch by a side, largest first. */
    private static List<Patch> blocks(int width, int height, IntPredicate marked) {
        BitSet unvisited = new BitSet(width * height);
        for (int pixel = 0; pixel < width * height; pixel++) {
            unvisited.set(pixel, marked.test(pixel));
        }
        List<Patch> blocks = new ArrayList<>();
        for (int seed = unvisited.nextSetBit(0); seed >= 0; seed = unvisited.nextSetBit(seed)) {
            Patch block = flood(unvisited, seed, width);
            if (block.area >= SMALLEST_BLOCK) {
                blocks.add(block);
            }
        }
        blocks.sort(Comparator.comparingLong(Patch::area).reversed());
        return blocks;
    }

    /** Clears a row's run at a time, and notes where the runs above and below it start. */
    private static Patch flood(BitSet unvisited, int seed, int width) {
        Patch block = new Patch(seed % width, seed / width, seed % width, seed / width, 0);
        int[] pending = {seed};
        for (int count = 1; count > 0; ) {
            int pixel = pending[--count];
            if (!unvisited.get(pixel)) {
                continue;
            }
            int rowStart = pixel - pixel % width;
            int from = pixel;
            int to = pixel;
            while (from > rowStart && unvisited.get(from - 1)) {
                from--;
            }
            while (to < rowStart + width && unvisited.get(to)) {
                to++;
            }
            unvisited.clear(from, to);
            block = new Patch(
                    Math.min(block.left, from - rowStart),
                    block.top,
                    Math.max(block.right, to - rowStart),
                    Math.max(block.bottom, pixel / width + 1),
                    block.area + to - from);
            for (int gate = rowStart == 0 ? width : -width; gate <= width; gate += 2 * width) {
                for (int at = from + gate; at < to + gate; at++) {
                    if (unvisited.get(at) && (at == from + gate || !unvisited.get(at - 1))) {
                        pending = count == pending.length ? Arrays.copyOf(pending, 2 * count) : pending;
                        pending[count++] = at;
                    }
                }
            }
        }
        return block;
    }
}
