package io.segfit.internal.solver;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.Screening;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import java.util.Arrays;

/** A method written in Java, which takes one sorted and screened curve at a time. */
public abstract class JavaSolver implements Solver {
    /** Is told the log-likelihood of every candidate, with the ends of its segments. */
    public interface Observer {
        Observer NONE = (ends, logLikelihood) -> {};

        void see(int[] ends, double logLikelihood);
    }

    /** Fits one curve. */
    protected abstract Result estimate(Spec spec, SortedCurve sample, Deadline deadline, Observer observer);

    @Override
    public void solve(Job job, TaskGroup tasks) {
        tasks.forEach(job.source().count(), 1, (curve, next) -> {
            solve(job, tasks, curve, Observer.NONE);
            job.progress().accept(1);
        });
    }

    @Override
    public void profile(Job job, TaskGroup tasks, int changePoint, int from, int to, double[] best) {
        Arrays.fill(best, from, to, Double.NaN);
        solve(job, tasks, 0, (ends, logLikelihood) -> {
            int last = ends[changePoint] - 1;
            if (last >= from && last < to && !(best[last] >= logLikelihood)) {
                best[last] = logLikelihood;
            }
        });
    }

    private void solve(Job job, TaskGroup tasks, int curve, Observer observer) {
        CurveView series = job.source().show(curve, new CurveView());
        Deadline deadline = new Deadline(tasks, job.timeLimit());
        int status = series.screen(job.spec(), false);
        if (status == StatusCode.OK) {
            SortedCurve sample = new SortedCurve(series, job.spec().resolution());
            status = Screening.of(job.spec(), sample);
            Result result = status == StatusCode.OK
                    ? estimate(job.spec(), sample, deadline, observer)
                    : new Result.Refusal(status);
            status = result instanceof Estimate estimate
                    ? estimate.write(job.spec(), sample, job.records(), curve)
                    : ((Result.Refusal) result).status();
        }
        if (status != StatusCode.OK) {
            job.records().fail(curve, status, series, job.spec());
        }
    }
}
