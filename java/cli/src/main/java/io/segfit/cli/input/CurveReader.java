package io.segfit.cli.input;

import io.segfit.cli.common.Failure;
import io.segfit.cli.common.Text;
import io.segfit.cli.input.BlockParser.Parsed;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;

/** Streams the curves of some files in batches, parsing ahead in a pool while the last batch is used. */
public final class CurveReader {
    /** Bounds the memory, however many threads there are. */
    private static final int MOST_BLOCKS_AHEAD = 24;

    private final List<Origin> origins;
    private final ReadOptions options;
    private final ForkJoinPool pool;
    private final Consumer<String> notes;
    private final Set<Origin> scattered = new HashSet<>();

    /**
     * Whole curves, in input order.
     *
     * @param share how much of the input they complete, from 0 to 1; NaN if that is not known
     */
    public record Batch(List<NamedCurve> curves, double share) {}

    public CurveReader(List<Origin> origins, ReadOptions options, ForkJoinPool pool, Consumer<String> notes) {
        this.origins = origins;
        this.options = options;
        this.pool = pool;
        this.notes = notes;
    }

    /**
     * Reads everything.
     *
     * @throws Scattered if the batches so far are void; reading again will then gather that file's rows
     */
    public void read(Consumer<Batch> consumer) {
        for (int i = 0; i < origins.size(); i++) {
            Origin origin = origins.get(i);
            int before = i;
            List<RuntimeException> consumerFailures = new ArrayList<>();
            Consumer<Batch> scaled = batch -> {
                try {
                    consumer.accept(new Batch(batch.curves(), (before + batch.share()) / origins.size()));
                } catch (RuntimeException e) {
                    consumerFailures.add(e);
                    throw e;
                }
            };
            try {
                read(origin, scaled);
            } catch (Scattered e) {
                throw regroup(origin, e);
            } catch (Failure e) {
                if (origins.size() == 1 || e.exitStatus() != Failure.IO || !consumerFailures.isEmpty()) {
                    throw e;
                }
                scaled.accept(new Batch(
                        List.of(NamedCurve.failed(origin.curveName(), "unreadable", String.valueOf(e.getMessage()))),
                        1));
            }
        }
    }

    private RuntimeException regroup(Origin origin, Scattered cause) {
        scattered.add(origin);
        for (Origin any : origins) {
            if (!any.canBeReadAgain()) {
                return Failure.usage(
                        "the rows of curve " + Text.quote(cause.id()) + " in " + origin + " are not adjacent, and "
                                + any + " cannot be read again; add --gather to hold all the rows in memory first");
            }
        }
        return cause;
    }

    private void read(Origin origin, Consumer<Batch> consumer) {
        try (Decoded text = new Decoded(origin, options, notes)) {
            Blocks blocks = new Blocks(text, origin);
            Layout layout = new Layout(origin, blocks.peek(), options, notes);
            blocks.skipTo(layout.header().dataOffset());
            Assembler assembler =
                    new Assembler(layout, options.gather() || scattered.contains(origin), origins.size() > 1);
            double share = stream(blocks, layout, assembler, consumer);
            double curves = assembler.waiting();
            if (curves == 0) {
                throw Failure.io(origin + " has no rows of numbers");
            }
            for (List<NamedCurve> batch = assembler.take(true); !batch.isEmpty(); batch = assembler.take(true)) {
                consumer.accept(new Batch(batch, 1 - (1 - share) * assembler.waiting() / curves));
            }
        } catch (IOException e) {
            throw Failure.io("cannot read " + origin, e);
        }
    }

    /** Returns the share of the file that has been delivered. */
    private double stream(Blocks blocks, Layout layout, Assembler assembler, Consumer<Batch> consumer)
            throws IOException {
        Deque<ForkJoinTask<Parsed>> ahead = new ArrayDeque<>();
        int depth = Math.min(2 * pool.getParallelism() + 1, MOST_BLOCKS_AHEAD);
        double delivered = 0;
        Block next = blocks.next(layout.delimiter());
        while ((next != null || !ahead.isEmpty()) && !assembler.isHopeless()) {
            for (; next != null && ahead.size() < depth; next = blocks.next(layout.delimiter())) {
                Block block = next;
                ahead.add(pool.submit(() -> BlockParser.parse(layout, block)));
            }
            Parsed parsed = ahead.remove().join();
            assembler.add(parsed);
            // The last block's curves go out together, once the file is known to be whole.
            boolean more = !ahead.isEmpty();
            for (List<NamedCurve> batch = more ? assembler.take(false) : List.of();
                    !batch.isEmpty();
                    batch = assembler.take(false)) {
                delivered = parsed.share();
                consumer.accept(new Batch(batch, delivered));
            }
        }
        return delivered;
    }
}
