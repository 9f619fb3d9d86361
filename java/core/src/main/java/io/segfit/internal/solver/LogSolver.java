package io.segfit.internal.solver;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.CurveSource;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.model.StatusCode;
import org.jspecify.annotations.Nullable;

/**
 * Has another solver fit the logarithms of a curve, and puts the change points back into the units of x. The origins
 * and the coefficients stay with the logarithms.
 *
 * @param ranges the ends of the change points' ranges, in the units of x
 */
public record LogSolver(Solver inner, boolean ofX, boolean ofY, double[] ranges) implements Solver {
    /** Rounding takes the exponential of a logarithm no further than this share from where it began. */
    private static final double ROUND_TRIP = 1e-12;

    private record Logarithms(CurveSource curves, boolean ofX, boolean ofY, double @Nullable [] grid)
            implements CurveSource {
        @Override
        public int count() {
            return curves.count();
        }

        @Override
        public CurveView show(int curve, CurveView window) {
            CurveView points = curves.show(curve, window);
            return points.withColumns(
                    grid != null ? grid : points.column(points.x(), ofX), points.column(points.y(), ofY));
        }

        @Override
        public boolean sharesX() {
            return curves.sharesX();
        }
    }

    /** The place with this logarithm: exactly one of the candidates, if it is the logarithm of one. */
    public static double exponential(double logarithm, double[] candidates, int from, int to) {
        double place = Math.exp(logarithm);
        for (int i = from; i < to; i++) {
            if (Math.abs(candidates[i] - place) <= ROUND_TRIP * place && Math.log(candidates[i]) == logarithm) {
                return candidates[i];
            }
        }
        return place;
    }

    @Override
    public void solve(Job job, TaskGroup tasks) {
        inner.solve(ofLogarithms(job), tasks);
        CurveView window = new CurveView();
        for (int curve = 0; curve < job.source().count(); curve++) {
            int status = job.records().status(curve);
            if (status == StatusCode.NOT_FINITE) {
                blame(job.records(), curve, job.source().show(curve, window));
            } else if (status == StatusCode.OK && ofX) {
                restorePlaces(job.records(), curve, job.source().show(curve, window), ranges);
            }
        }
    }

    @Override
    public double[] profile(Job job, TaskGroup tasks, Places places) {
        return inner.profile(ofLogarithms(job), tasks, places);
    }

    @Override
    public void widen(Job job, TaskGroup tasks, double logLikelihood, Extent extent) {
        inner.widen(ofLogarithms(job), tasks, logLikelihood, extent);
    }

    @Override
    public boolean isBrief(Job job) {
        return inner.isBrief(job);
    }

    private Job ofLogarithms(Job job) {
        CurveSource curves = job.source();
        CurveView first = curves.sharesX() && curves.count() > 0 ? curves.show(0, new CurveView()) : null;
        Logarithms logarithms = new Logarithms(curves, ofX, ofY, first == null ? null : first.column(first.x(), ofX));
        return new Job(job.spec(), logarithms, job.records(), job.timeLimit(), job.progress());
    }

    /** A logarithm that is not finite may be of a value that is. */
    private void blame(PackedFits records, int curve, CurveView points) {
        int at = points.offset() + (int) records.culprit(curve);
        if (ofX && points.x()[at] <= 0) {
            records.setHead(curve, PackedFits.STATUS, StatusCode.X_NOT_POSITIVE);
        } else if (ofY && points.y()[at] <= 0) {
            records.setHead(curve, PackedFits.STATUS, StatusCode.Y_NOT_POSITIVE);
        }
    }

    /** Turns a record's places from log x to x. A point, or the end of a range, comes back exactly as it was given. */
    public static void restorePlaces(PackedFits records, int curve, CurveView points, double... ranges) {
        records.setHead(curve, PackedFits.FROM, place(records.head(curve, PackedFits.FROM), points, ranges));
        for (int s = 0; s < records.segments(); s++) {
            records.setPiece(curve, s, PackedFits.TO, place(records.piece(curve, s, PackedFits.TO), points, ranges));
        }
    }

    private static double place(double logarithm, CurveView points, double[] ranges) {
        for (double end : ranges) {
            if (Math.log(end) == logarithm) {
                return end;
            }
        }
        return exponential(logarithm, points.x(), points.offset(), points.offset() + points.size());
    }
}
