package io.segfit.internal.reference;

import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.RunningLine;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** The free fits of three lines at every admissible pair of breaks. */
final class LinePairs {
    /** Scores closer than this tie, and the first pair wins. */
    private static final double TIE = 1e-7;

    private final SortedCurve sample;
    private final Admissibility admissibility;
    private final Deadline deadline;
    private final double[] lastRss;
    private final double[] lastLogDeterminant;

    /** The determinant is that of X'X for all three lines. */
    record Pair(
            int j, int k, int outerSize, double outerRss, int middleSize, double middleRss, double logDeterminant) {}

    LinePairs(Spec spec, SortedCurve sample, Deadline deadline) {
        this.sample = sample;
        this.deadline = deadline;
        admissibility = new Admissibility(spec, sample);
        lastRss = new double[sample.size()];
        lastLogDeterminant = new double[sample.size()];
        RunningLine last = new RunningLine(sample);
        for (int k = sample.size() - 1; k > 0; k--) {
            last.add(k);
            lastRss[k] = last.lineRss();
            lastLogDeterminant[k] = last.logDeterminant();
        }
    }

    void forEach(Consumer<Pair> visitor) {
        int n = sample.size();
        RunningLine first = new RunningLine(sample);
        for (int j = 1; j < n; j++) {
            first.add(j - 1);
            deadline.checkRunning();
            RunningLine middle = new RunningLine(sample);
            for (int k = j + 1; k < n && admissibility.allows(0, 0, j); k++) {
                middle.add(k - 1);
                if (admissibility.allows(1, j, k) && admissibility.allows(2, k, n)) {
                    visitor.accept(new Pair(
                            j,
                            k,
                            n - k + j,
                            first.lineRss() + lastRss[k],
                            k - j,
                            middle.lineRss(),
                            first.logDeterminant() + middle.logDeterminant() + lastLogDeterminant[k]));
                }
            }
        }
    }

    Pair best(ToDoubleFunction<Pair> score) {
        Pair[] best = new Pair[1];
        double[] highest = {Double.NEGATIVE_INFINITY};
        forEach(pair -> {
            double value = score.applyAsDouble(pair);
            best[0] = value > highest[0] + TIE ? pair : best[0];
            highest[0] = Math.max(highest[0], value);
        });
        return best[0];
    }
}
