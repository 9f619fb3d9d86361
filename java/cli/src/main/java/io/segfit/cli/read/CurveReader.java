package io.segfit.cli.read;

import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.layout.CurveAssembler;
import io.segfit.cli.read.layout.TableLayout;
import io.segfit.cli.read.npy.NumpyColumns;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.source.Inputs;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.ReadOptions.Delivery;
import io.segfit.cli.read.table.RowBlock;
import io.segfit.cli.read.table.Rows;
import io.segfit.cli.read.table.TableReader;
import io.segfit.cli.read.value.Preview;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The curves of some files, one file after another. Of several files, one that cannot be read fails only itself. */
public final class CurveReader implements CurveStream {
    private final Inputs inputs;
    private final List<InputSource> sources;
    private final ReadOptions options;
    private final ForkJoinPool pool;
    private final Consumer<String> notes;
    private final Set<InputSource> scattered = new HashSet<>();
    private @Nullable CurveStream current;
    private int done;

    public CurveReader(List<InputSource> named, ReadOptions options, ForkJoinPool pool, Consumer<String> notes) {
        inputs = new Inputs(named, options.isLive(), names -> NumpyColumns.areMeant(names, options), notes);
        sources = inputs.sources();
        this.options = options;
        this.pool = pool;
        this.notes = notes;
    }

    @Override
    public @Nullable Step next() {
        for (; done < sources.size(); done++) {
            InputSource source = sources.get(done);
            Step step;
            try {
                current = current != null ? current : open(source);
                step = current.next();
            } catch (FileException e) {
                if (sources.size() == 1) {
                    throw e;
                }
                closeCurrent();
                Problem problem = new Problem("unreadable", String.valueOf(e.getMessage()));
                return new Batch(
                        List.of(InputCurve.failed(source.curveName(), problem, Provenance.NONE)),
                        (double) ++done / sources.size());
            }
            if (step instanceof Batch batch) {
                return new Batch(batch.curves(), (done + batch.share()) / sources.size());
            }
            closeCurrent();
            if (step instanceof Restart restart) {
                startOver(source, restart.id());
                return restart;
            }
        }
        return null;
    }

    @Override
    public void close() {
        try (inputs) {
            closeCurrent();
        }
    }

    private void closeCurrent() {
        CurveStream open = current;
        current = null;
        if (open != null) {
            open.close();
        }
    }

    /** The next time round, that file's rows are gathered. */
    private void startOver(InputSource source, String id) {
        for (InputSource any : sources) {
            UsageException.require(
                    any.canBeReadAgain(),
                    "the rows of curve " + Text.quote(id) + " in " + source + " are not adjacent, and " + any
                            + " cannot be read again; add --gather to hold all the rows in memory first");
        }
        scattered.add(source);
        done = 0;
    }

    /** A live stream is given until its first curve ends to show what it is like, and no longer. */
    private TableLayout awaitLayout(InputSource source, TableReader blocks) throws IOException {
        while (options.isLive() && !source.isStored()) {
            TableLayout layout = layOutIfSettled(source, blocks.peek());
            if (layout != null) {
                return layout;
            }
            if (!blocks.extendFirst()) {
                break;
            }
        }
        return layOut(source, blocks.peek(), notes);
    }

    /** Null while more rows could change the layout, or mend what is wrong with it. */
    private @Nullable TableLayout layOutIfSettled(InputSource source, RowBlock first) {
        int rows = 0;
        for (Rows row = first.rows(0, Rows.NONE); row.next(); ) {
            rows += row.filled() > 0 && !row.isComment() ? 1 : 0;
        }
        List<String> held = new ArrayList<>();
        try {
            TableLayout layout = layOut(source, first, held::add);
            if (rows <= 2 * Preview.ROWS_ALIKE && !layout.showsWholeCurve()) {
                return null;
            }
            held.forEach(notes);
            return layout;
        } catch (FileException | UsageException e) {
            if (rows > Preview.ROWS_ALIKE) {
                held.forEach(notes);
                throw e;
            }
            return null;
        }
    }

    private TableLayout layOut(InputSource source, RowBlock first, Consumer<String> told) {
        return new TableLayout(source, first, () -> Formats.open(source, options, note -> {}), options, told);
    }

    private CurveStream open(InputSource source) {
        try {
            TableReader blocks = Formats.open(source, options, notes);
            try {
                TableLayout layout = awaitLayout(source, blocks);
                boolean gather = options.delivery() == Delivery.GATHERED || scattered.contains(source);
                return new TableCurves(
                        blocks, layout, new CurveAssembler(layout, gather, sources.size() > 1, notes), pool);
            } catch (IOException | RuntimeException e) {
                blocks.close();
                throw e;
            }
        } catch (IOException e) {
            throw new FileException("cannot read " + source, e);
        }
    }
}
