package io.segfit.internal.ffi;

import io.segfit.Method;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.Choice;
import io.segfit.internal.solver.Extent;
import io.segfit.internal.solver.Job;
import io.segfit.internal.solver.Places;
import io.segfit.internal.solver.Solver;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Cuts a job into native calls: runs of short curves, and tiles of each long one. */
public final class NativeSolver implements Solver {
    private final boolean scanEveryPair;
    private final ObjectPool<Workspace> workspaces;
    // Apart from the others, so that only as many grow large as there are long curves in hand.
    private final ObjectPool<Workspace> tileWorkspaces;
    private final ObjectPool<ModelStruct> models = new ObjectPool<>(ModelStruct::new);

    /**
     * Makes a solver, once {@link NativeLibrary#load} has succeeded.
     *
     * @param highestIsa a {@code segfit_isa} not to go beyond
     * @param scanEveryPair turns the boxes off, for benchmarks to measure what they gain
     */
    public NativeSolver(int highestIsa, boolean scanEveryPair) {
        int isa = Math.min(highestIsa, Kernels.bestIsa());
        this.scanEveryPair = scanEveryPair;
        workspaces = new ObjectPool<>(() -> new Workspace(isa));
        tileWorkspaces = new ObjectPool<>(() -> new Workspace(isa));
    }

    /** The {@code segfit_isa} that the kernels in use say they were compiled for. */
    public int isa() {
        AtomicInteger isa = new AtomicInteger();
        workspaces.lend(workspace -> isa.set(workspace.isa()));
        return isa.get();
    }

    @Override
    public boolean isBrief(Job job) {
        Spec spec = job.spec();
        return spec.segments() <= 3
                && spec.covariates() == 0
                && spec.isPlain()
                && job.source().isOneShortCurve();
    }

    @Override
    public void solve(Job job, TaskGroup tasks) {
        withModel(
                job,
                tasks,
                model -> tasks.forEach(
                        job.source().count(),
                        NativeBatch.MOST_CURVES,
                        (from, to) -> workspaces.lend(workspace -> solve(job, tasks, model, workspace, from, to))));
    }

    @Override
    public double[] profile(Job job, TaskGroup tasks, Places places) {
        double[] best = new double[places.count()];
        withModel(
                job,
                tasks,
                model -> tasks.forEach(
                        best.length,
                        Integer.MAX_VALUE,
                        (first, end) -> workspaces.lend(workspace -> {
                            workspace.batch().load(job, 0, 1, 0);
                            workspace.profile(model, places.part(first, end), best, first);
                        })));
        return best;
    }

    @Override
    public void widen(Job job, TaskGroup tasks, double logLikelihood, Extent extent) {
        int changePoints = job.spec().segments() - 1;
        if (changePoints > 2) {
            widenByProfiles(job, tasks, logLikelihood, extent);
            return;
        }
        withModel(
                job,
                tasks,
                model -> workspaces.lend(workspace -> {
                    workspace.batch().load(job, 0, 1, 0);
                    workspace.widen(model, changePoints, logLikelihood, extent);
                }));
    }

    @Override
    public boolean canChoose(Spec pair) {
        return pair.suitsPartitioning();
    }

    @Override
    public Choice choose(Job job, TaskGroup tasks, Choice.Rule rule) {
        Choice[] choice = new Choice[1];
        withModel(
                job,
                tasks,
                model -> workspaces.lend(workspace -> {
                    workspace.batch().load(job, 0, 1, 0);
                    choice[0] = workspace.choose(model, rule, job.progress());
                }));
        return choice[0];
    }

    @Override
    public void close() {
        workspaces.empty(Workspace::close);
        tileWorkspaces.empty(Workspace::close);
        models.empty(ModelStruct::close);
    }

    /** Dynamic programming finds the best breaks alone, so it takes a search for each place. */
    private void widenByProfiles(Job job, TaskGroup tasks, double logLikelihood, Extent extent) {
        int last = job.spec().segments() - 2;
        int size = job.source().size(0);
        for (int c = last; c >= 0; c--) {
            for (int at : reaching(logLikelihood, job, tasks, new Places(c, 0, size))) {
                extent.addBreak(c, at);
                if (c == 0 && job.spec().bounds().fixedBreaks().length == 0) {
                    Places ends = new Places(last, extent.first(last) - 1, extent.last(last));
                    IntStream.of(reaching(logLikelihood, job.withBreaks(at), tasks, ends))
                            .forEach(end -> extent.addEnds(at, end));
                }
            }
        }
    }

    private int[] reaching(double logLikelihood, Job job, TaskGroup tasks, Places places) {
        double[] best = profile(job, tasks, places);
        return IntStream.range(0, best.length)
                .filter(i -> best[i] >= logLikelihood)
                .map(i -> places.from() + i + 1)
                .toArray();
    }

    private void withModel(Job job, TaskGroup tasks, Consumer<ModelStruct> work) {
        models.lend(model -> {
            model.describe(job.spec(), job.timeLimit(), scanEveryPair);
            tasks.stoppably(model::stop, () -> work.accept(model));
        });
    }

    private void solve(Job job, TaskGroup tasks, ModelStruct model, Workspace workspace, int from, int to) {
        NativeBatch batch = workspace.batch();
        boolean bayes = job.spec().method() == Method.BAYES;
        for (int next = from; next < to; ) {
            int count = batch.load(job, next, bayes ? next + 1 : to, CurveSource.LONG_CURVE);
            if (count == 1 && batch.points() >= CurveSource.LONG_CURVE) {
                shareSearch(job, tasks, model, workspace);
            } else {
                workspace.fit(model);
                job.progress().accept(count);
            }
            batch.unload(job);
            if (bayes && job.records().status(next) == StatusCode.OK) {
                job.records().setLaws(next, workspace.posterior());
            }
            next += count;
        }
    }

    private void shareSearch(Job job, TaskGroup tasks, ModelStruct model, Workspace owner) {
        int tiles = owner.open(model);
        double share = 1.0 / (tiles + 1);
        if (tiles == 1) {
            owner.searchTile(owner, 0);
            job.progress().accept(share);
        } else {
            tasks.forEach(tiles, 1, (tile, next) -> {
                tileWorkspaces.lend(worker -> worker.searchTile(owner, tile));
                job.progress().accept(share);
            });
        }
        owner.finish();
        job.progress().accept(share);
    }
}
