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

        /** The log-likelihood below which a candidate's need not be its very best, given what it takes to win. */
        default double wanted(int[] ends, double toWin) {
            return toWin;
        }

        /** The nearest place that a change point between the points may have. */
        default double hold(int changePoint, double place) {
            return place;
        }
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
    public double[] profile(Job job, TaskGroup tasks, Places places) {
        double[] best = new double[places.count()];
        Arrays.fill(best, Double.NEGATIVE_INFINITY);
        solve(job, tasks, 0, new Observer() {
            @Override
            public void see(int[] ends, double logLikelihood) {
                if (logLikelihood > wanted(ends, 0)) {
                    best[ends[places.changePoint()] - 1 - places.from()] = logLikelihood;
                }
            }

            @Override
            public double wanted(int[] ends, double toWin) {
                int index = ends[places.changePoint()] - 1 - places.from();
                return index >= 0 && index < best.length ? best[index] : Double.POSITIVE_INFINITY;
            }

            @Override
            public double hold(int changePoint, double place) {
                return changePoint == places.changePoint()
                        ? Math.min(Math.max(place, places.low()), places.high())
                        : place;
            }
        });
        return Arrays.stream(best)
                .map(value -> Double.isFinite(value) ? value : Double.NaN)
                .toArray();
    }

    @Override
    public void widen(Job job, TaskGroup tasks, double threshold, Extent extent) {
        solve(job, tasks, 0, new Observer() {
            @Override
            public void see(int[] ends, double logLikelihood) {
                if (logLikelihood >= threshold) {
                    extent.add(ends);
                }
            }

            @Override
            public double wanted(int[] ends, double toWin) {
                return threshold;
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
