package io.segfit.internal.ffi;

import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Extent;
import io.segfit.internal.solver.Places;
import io.segfit.internal.solver.PosteriorMargins;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/** The kernels' scratch memory, and the batch that feeds them. One thread uses it at a time. */
final class Workspace implements AutoCloseable {
    private static final int EXTENT_FIELDS = 6;

    private final NativeBatch batch = new NativeBatch();
    private final OffHeap placesStruct = new OffHeap();
    private final long handle;

    Workspace(int isa) {
        handle = Kernels.workspaceNew(isa);
        if (handle == 0) {
            batch.close();
            throw Kernels.outOfMemory();
        }
    }

    NativeBatch batch() {
        return batch;
    }

    int isa() {
        return Kernels.check(Kernels.workspaceIsa(handle));
    }

    void fit(ModelStruct model) {
        Kernels.check(Kernels.fit(
                handle, model.address(), batch.curvesAddress(), model.stopAddress(), batch.recordsAddress()));
    }

    /** Begins the search of the one curve in the batch, and returns its number of tiles. */
    int open(ModelStruct model) {
        return Kernels.check(Kernels.searchOpen(handle, model.address(), batch.curvesAddress(), model.stopAddress()));
    }

    void searchTile(Workspace owner, int tile) {
        Kernels.check(Kernels.searchTile(owner.handle, handle, tile));
    }

    void finish() {
        Kernels.check(Kernels.searchFinish(handle, batch.recordsAddress()));
    }

    /** Of the one curve that has just been fitted, and whose record has been unloaded. */
    PosteriorMargins posterior() {
        PosteriorMargins laws = new PosteriorMargins(batch.sortedX());
        OffHeap values = batch.scratch(laws.values().length);
        Kernels.check(Kernels.posterior(handle, values.address(), laws.values().length));
        values.doubles().get(0, laws.values());
        return laws;
    }

    /** Writes a log-likelihood for each of the places into {@code best}, from {@code at}. */
    void profile(ModelStruct model, Places places, double[] best, int at) {
        placesStruct
                .reserveDoubles(4)
                .bytes()
                .clear()
                .putDouble(places.low())
                .putDouble(places.high())
                .putInt(places.changePoint())
                .putInt(places.from() + 1)
                .putInt(places.to() + 1);
        OffHeap results = batch.scratch(places.count());
        Kernels.check(Kernels.profile(
                handle,
                model.address(),
                batch.curvesAddress(),
                model.stopAddress(),
                placesStruct.address(),
                results.address()));
        results.doubles().get(0, best, at, places.count());
    }

    /** For one or two change points. */
    void widen(ModelStruct model, int changePoints, double logLikelihood, Extent extent) {
        double[] ends = new double[EXTENT_FIELDS];
        OffHeap results = batch.scratch(ends.length);
        Kernels.check(Kernels.extent(
                handle, model.address(), batch.curvesAddress(), model.stopAddress(), logLikelihood, results.address()));
        results.doubles().get(0, ends);
        if (ends[0] <= ends[1]) {
            IntStream.range(0, 2 * changePoints).forEach(i -> extent.addBreak(i / 2, (int) ends[i]));
            extent.addLengths(ends[4], ends[5]);
        }
    }

    /** The listener is told what share of the work seems done. */
    Choice choose(ModelStruct model, Choice.Rule rule, DoubleConsumer progress) {
        OffHeap asked = batch.scratch(3);
        asked.bytes()
                .clear()
                .putDouble(rule.penalty())
                .putDouble(rule.toBeat())
                .putInt(rule.mostChanges())
                .putInt(rule.effort().code());
        int first = Kernels.check(Kernels.choiceOpen(
                handle, model.address(), batch.curvesAddress(), model.stopAddress(), asked.address()));
        for (int unsettled = first; unsettled > 0; unsettled = Kernels.check(Kernels.choiceStep(handle))) {
            // Early steps settle most numbers, and the last few take a step each.
            progress.accept(1 - Math.log1p(unsettled) / Math.log(first + 2.0));
        }
        int size = Kernels.check(Kernels.choiceResult(handle, asked.address(), 0));
        OffHeap results = batch.scratch(size);
        Kernels.check(Kernels.choiceResult(handle, results.address(), size));
        DoubleBuffer fields = results.doubles().slice(0, size);
        int status = (int) fields.get();
        int flags = (int) fields.get();
        int[] breaks = new int[(int) fields.get()];
        Choice.Row[] rows = new Choice.Row[(int) fields.get()];
        Arrays.setAll(breaks, b -> (int) fields.get());
        Arrays.setAll(rows, changes -> new Choice.Row(fields.get(), fields.get() != 0));
        return new Choice(status, flags, breaks, List.of(rows));
    }

    @Override
    public void close() {
        Kernels.workspaceFree(handle);
        placesStruct.close();
        batch.close();
    }
}
