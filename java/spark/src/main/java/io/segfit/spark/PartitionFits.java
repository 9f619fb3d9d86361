package io.segfit.spark;

import io.segfit.Fitter;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.FitAnalysis;
import io.segfit.analysis.FitEvidence;
import io.segfit.analysis.data.InputCurve;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;
import org.apache.spark.util.TaskCompletionListener;

/** Fits one partition's curves, a bounded batch at a time, on as many threads as its task was given. */
final class PartitionFits implements Iterator<Row> {
    private static final int MOST_CURVES = 1024;
    private static final int MOST_POINTS = 1 << 18;

    private final FitAnalysis analysis;
    private final ResultRows rows;
    private final Iterator<Object> curves;
    private final Fitter fitter;
    private final Deque<CurveResult<FitEvidence>> fitted = new ArrayDeque<>();

    PartitionFits(Plan plan, Iterator<Object> curves) {
        this.curves = curves;
        analysis = plan.analysis();
        rows = new ResultRows(plan, plan.positionType().emittedType());
        TaskContext task = TaskContext.get();
        Fitter own = analysis.fitter().threads(task.cpus()).build();
        // A task can end before its rows do: after a limit, a failure or a kill.
        task.addTaskCompletionListener((TaskCompletionListener) ended -> own.close());
        fitter = own;
    }

    @Override
    public boolean hasNext() {
        return !fitted.isEmpty() || curves.hasNext();
    }

    @Override
    public Row next() {
        if (fitted.isEmpty()) {
            List<InputCurve> batch = new ArrayList<>();
            for (long points = 0; batch.size() < MOST_CURVES && points < MOST_POINTS && curves.hasNext(); ) {
                InputCurve curve = ((Points) curves.next()).curve();
                batch.add(curve);
                points += curve.keys().length;
            }
            analysis.run(fitter, batch, fitted::add);
            // After coalesce, one task goes through many partitions.
            if (!curves.hasNext()) {
                fitter.close();
            }
        }
        return rows.row(fitted.remove());
    }
}
