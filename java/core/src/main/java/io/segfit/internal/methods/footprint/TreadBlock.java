package io.segfit.internal.methods.footprint;

import io.segfit.internal.methods.footprint.Hull.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * Marked pixels that touch by their sides.
 *
 * @param outline around their columns and rows
 * @param area their number
 */
record TreadBlock(Hull outline, PixelBox box, long area) {
    private static final int SMALLEST = 4;

    /** The right and the bottom are exclusive. */
    record PixelBox(int left, int top, int right, int bottom) {
        int width() {
            return right - left;
        }

        int height() {
            return bottom - top;
        }

        int size() {
            return Math.max(width(), height());
        }

        PixelBox with(PixelBox other) {
            return new PixelBox(
                    Math.min(left, other.left),
                    Math.min(top, other.top),
                    Math.max(right, other.right),
                    Math.max(bottom, other.bottom));
        }

        int gapTo(PixelBox other) {
            return Math.max(
                    Math.max(other.left - right, left - other.right), Math.max(other.top - bottom, top - other.bottom));
        }
    }

    /** Largest first. The marks are used up. */
    static List<TreadBlock> all(BitSet marks, int width) {
        List<TreadBlock> blocks = new ArrayList<>();
        for (int seed = marks.nextSetBit(0); seed >= 0; seed = marks.nextSetBit(seed)) {
            TreadBlock block = flood(marks, seed, width);
            if (block.area >= SMALLEST) {
                blocks.add(block);
            }
        }
        blocks.sort(Comparator.comparingLong(TreadBlock::area).reversed());
        return blocks;
    }

    /** Clears a row's run at a time, and notes where the runs above and below it start. */
    private static TreadBlock flood(BitSet unvisited, int seed, int width) {
        List<PixelBox> rows = new ArrayList<>();
        long area = 0;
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
            area += to - from;
            PixelBox run = new PixelBox(from - rowStart, pixel / width, to - rowStart, pixel / width + 1);
            int row = run.top - seed / width;
            if (row == rows.size()) {
                rows.add(run);
            } else {
                rows.set(row, rows.get(row).with(run));
            }
            for (int gate = rowStart == 0 ? width : -width; gate <= width; gate += 2 * width) {
                for (int at = from + gate; at < to + gate; at++) {
                    if (unvisited.get(at) && (at == from + gate || !unvisited.get(at - 1))) {
                        pending = count == pending.length ? Arrays.copyOf(pending, 2 * count) : pending;
                        pending[count++] = at;
                    }
                }
            }
        }
        Hull outline = Hull.around(rows.stream().mapMulti((row, ends) -> {
            ends.accept(new Point(row.left, row.top));
            ends.accept(new Point(row.right - 1, row.top));
        }));
        return new TreadBlock(outline, rows.stream().reduce(PixelBox::with).orElseThrow(), area);
    }
}
