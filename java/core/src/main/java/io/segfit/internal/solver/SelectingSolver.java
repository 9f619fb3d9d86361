package io.segfit.internal.solver;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Selection;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;

/** Has another solver fit a selection of each curve's points. A failure still names its point as it was given. */
public record SelectingSolver(Solver inner, Selection selection) implements Solver {
    private record Selected(CurveSource curves, Selection selection) implements CurveSource {
        @Override
        public int count() {
            return curves.count();
        }

        @Override
        public CurveView show(int curve, CurveView window) {
            return selection.narrow(curves.show(curve, window));
        }
    }

    @Override
    public void solve(Job job, TaskGroup tasks) {
        inner.solve(ofSelection(job), tasks);
        PackedFits records = job.records();
        CurveView window = new CurveView();
        for (int curve = 0; curve < job.source().count(); curve++) {
            CurveView given = job.source().show(curve, window);
            records.setDropped(curve, given.size() - records.points(curve));
            int status = records.status(curve);
            int[] positions =
                    status == StatusCode.OK || status == StatusCode.COLLINEAR ? null : selection.positions(given);
            if (positions != null && records.culprit(curve) < positions.length) {
                records.setHead(curve, PackedFits.FROM, positions[(int) records.culprit(curve)]);
            }
        }
    }

    @Override
    public double[] profile(Job job, TaskGroup tasks, Places places) {
        return inner.profile(ofSelection(job), tasks, places);
    }

    @Override
    public void widen(Job job, TaskGroup tasks, double logLikelihood, Extent extent) {
        inner.widen(ofSelection(job), tasks, logLikelihood, extent);
    }

    @Override
    public boolean canChoose(Spec pair) {
        return inner.canChoose(pair);
    }

    @Override
    public Choice choose(Job job, TaskGroup tasks, Choice.Rule rule) {
        return inner.choose(ofSelection(job), tasks, rule);
    }

    @Override
    public boolean isBrief(Job job) {
        return inner.isBrief(job);
    }

    private Job ofSelection(Job job) {
        return new Job(
                job.spec(), new Selected(job.source(), selection), job.records(), job.timeLimit(), job.progress());
    }
}
