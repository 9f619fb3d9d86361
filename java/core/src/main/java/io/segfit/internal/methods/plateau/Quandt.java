package io.segfit.internal.methods.plateau;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.RunningLine;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.BestCandidates;
import io.segfit.internal.solver.Estimate;
import io.segfit.internal.solver.JavaSolver;

/** Fits the line to the points up to the break alone, holds its last value, and tries every break. */
public final class Quandt extends JavaSolver {
    @Override
    protected Estimate estimate(Spec spec, SortedCurve sample, Deadline deadline, Observer observer) {
        int n = sample.size();
        double[] x = sample.x();
        Admissibility admissibility = new Admissibility(spec, sample);
        double[] tailWeight = new double[n];
        double[] tailMean = new double[n];
        double[] tailRss = new double[n];
        RunningLine tail = new RunningLine(sample);
        for (int i = n - 1; i >= 0; i--) {
            tail.add(i);
            tailWeight[i] = tail.weight();
            tailMean[i] = tail.meanY();
            tailRss[i] = tail.levelRss();
        }
        BestCandidates<LevellingOff> best = new BestCandidates<>();
        RunningLine head = new RunningLine(sample);
        for (int end = 1; end < n; end++) {
            head.add(end - 1);
            if (admissibility.allows(0, 0, end) && admissibility.allows(1, end, n)) {
                double level = head.at(x[end - 1]);
                double plateauRss = tailRss[end] + tailWeight[end] * (tailMean[end] - level) * (tailMean[end] - level);
                LevellingOff fit = new LevellingOff(
                        sample,
                        end,
                        sample.meanY() + head.at(x[0]),
                        head.slope(),
                        sample.meanY() + level,
                        head.lineRss(),
                        plateauRss);
                observer.see(new int[] {end, n}, fit.logLikelihood());
                best.offer(fit.logLikelihood(), () -> fit);
            }
        }
        return best.winner().estimate(0);
    }
}
