package io.segfit.internal.ffi;

import io.segfit.internal.solver.PosteriorMargins;

/** The kernels' scratch memory, and the batch that feeds them. One thread uses it at a time. */
final class Workspace implements AutoCloseable {
    private final NativeBatch batch = new NativeBatch();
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

    /** Fills {@code best[from..to)}, which is indexed by the last point before the change point. */
    void profile(ModelStruct model, int changePoint, int from, int to, double[] best) {
        OffHeap results = batch.scratch(to - from);
        Kernels.check(Kernels.profile(
                handle,
                model.address(),
                batch.curvesAddress(),
                model.stopAddress(),
                changePoint,
                from + 1,
                to + 1,
                results.address()));
        results.doubles().get(0, best, from, to - from);
    }

    @Override
    public void close() {
        Kernels.workspaceFree(handle);
        batch.close();
    }
}
