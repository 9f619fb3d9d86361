package io.segfit.cli.read;

import io.segfit.analysis.data.InputCurve;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.layout.BlockParser;
import io.segfit.cli.read.layout.BlockParser.Parsed;
import io.segfit.cli.read.layout.CurveAssembler;
import io.segfit.cli.read.layout.TableLayout;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.TableReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/** The curves of one table, parsed ahead in a pool while the last batch is used. */
final class TableCurves implements CurveStream {
    /** Bounds the memory, however many threads there are. */
    private static final int MOST_BLOCKS_AHEAD = 24;

    private final TableReader blocks;
    private final TableLayout layout;
    private final CurveAssembler assembler;
    private final ForkJoinPool pool;
    private final Deque<Pending> ahead = new ArrayDeque<>();
    private final boolean waits;
    private final int mostAhead;
    private boolean allRead;
    private boolean delivered;
    private double parsedShare;
    private double deliveredShare;
    private double curvesAtEnd;

    private record Pending(RowBlock block, ForkJoinTask<Parsed> parsing) {}

    /** Closes the blocks when it is closed itself. */
    TableCurves(TableReader blocks, TableLayout layout, CurveAssembler assembler, ForkJoinPool pool) {
        this.blocks = blocks;
        this.layout = layout;
        this.assembler = assembler;
        this.pool = pool;
        waits = layout.isLive() && !layout.source().isStored();
        mostAhead = waits ? 1 : Math.min(2 * pool.getParallelism() + 1, MOST_BLOCKS_AHEAD);
        layout.narrow(blocks);
    }

    @Override
    public @Nullable Step next() {
        // The last block's curves go out together, once the file is known to be whole. A live one cannot wait for that.
        while (waits || parseAhead()) {
            List<InputCurve> curves = assembler.take(false);
            if (!curves.isEmpty()) {
                deliveredShare = parsedShare;
                delivered = true;
                return new Batch(curves, deliveredShare);
            }
            if (waits && !parseAhead()) {
                break;
            }
            Pending first = ahead.remove();
            Parsed parsed = first.parsing.join();
            blocks.recycle(first.block);
            parsedShare = parsed.share();
            assembler.enter(first.block);
            String scattered = assembler.add(parsed);
            if (scattered != null) {
                return new Restart(scattered);
            }
        }
        curvesAtEnd = Math.max(curvesAtEnd, assembler.waiting());
        if (curvesAtEnd == 0 && !delivered) {
            throw new FileException(layout.source() + " has no rows of numbers");
        }
        List<InputCurve> curves = assembler.take(true);
        return curves.isEmpty()
                ? null
                : new Batch(curves, 1 - (1 - deliveredShare) * assembler.waiting() / curvesAtEnd);
    }

    @Override
    public void close() {
        try {
            blocks.close();
        } catch (IOException e) {
            throw new FileException("cannot read " + layout.source(), e);
        }
    }

    /** Returns whether any block is still to be taken. */
    private boolean parseAhead() {
        if (assembler.isHopeless()) {
            allRead = true;
            ahead.clear();
        }
        try {
            while (!allRead && ahead.size() < mostAhead) {
                RowBlock block = blocks.next(layout.delimiter());
                allRead = block == null;
                if (block != null) {
                    ahead.add(new Pending(block, pool.submit(() -> BlockParser.parse(layout, block))));
                }
            }
        } catch (IOException e) {
            throw new FileException("cannot read " + layout.source(), e);
        }
        return !ahead.isEmpty();
    }
}
