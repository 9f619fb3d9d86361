package io.segfit.internal.reference;

import io.segfit.Family;
import io.segfit.internal.concurrent.Deadline;
import io.segfit.internal.curve.Admissibility;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.FitFlags;
import io.segfit.internal.model.Noise;
import io.segfit.internal.model.Spec;
import io.segfit.internal.model.StatusCode;
import io.segfit.internal.solver.BestCandidates;
import io.segfit.internal.solver.Choice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses steps in counts by dynamic programming that prunes nothing. A cost is -2l less a constant. */
final class StepChoice {
    private final Noise noise;
    private final Admissibility admissibility;
    private final Choice.Rule rule;
    private final int n;
    private final double[] counts;
    private final double[] sizes;
    /** The log-likelihood with a step for each point, which no fit exceeds. */
    private final double saturated;
    /** Whether a row of the table stands for each number of changes, or else one row for any number. */
    private final boolean byNumber;
    /** By changes and by first point, the least cost of the rest of the curve, with the penalties of its changes. */
    private final double[][] least;

    /** The spec's two segments stand for any number. */
    StepChoice(Spec pair, SortedCurve sample, Choice.Rule rule) {
        this.rule = rule;
        noise = pair.noise();
        admissibility = new Admissibility(pair, sample);
        n = sample.size();
        counts = new double[n + 1];
        sizes = new double[n + 1];
        double total = 0;
        for (int i = 0; i < n; i++) {
            counts[i + 1] = counts[i] + sample.y()[i];
            sizes[i + 1] = sizes[i] + sample.weights()[i];
            total += noise.logLikelihood(sample.y()[i], sample.weights()[i], 0)
                    + noise.deviance(sample.y()[i], sample.weights()[i], 0) / 2;
        }
        saturated = total;
        int room = Math.max(n / pair.minPoints(0, n) - 1, 0);
        byNumber = rule.effort() == Choice.Effort.FIT_EVERY_NUMBER || rule.mostChanges() < room;
        least = new double[byNumber ? Math.min(rule.mostChanges(), room) + 1 : 1][n];
        Arrays.stream(least).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
    }

    /** If time runs out, the points that it has not reached get no change. */
    Choice run(Deadline deadline) {
        boolean timedOut = false;
        for (int begin = n - 1; begin >= 0; begin--) {
            deadline.checkRunning();
            timedOut |= begin > 0 && deadline.isOutOfTime();
            if (begin == 0 || !timedOut) {
                fill(begin);
            }
        }
        int best = 0;
        for (int row = 1; row < least.length; row++) {
            best = least[row][0] < least[best][0] ? row : best;
        }
        double atZero = saturated
                + IntStream.range(0, n).mapToDouble(i -> cost(i, i + 1) / 2).sum();
        boolean wins = least[best][0] - 2 * atZero < rule.toBeat();
        int[] breaks = wins ? trace(best, 2 * BestCandidates.tie(atZero - least[best][0] / 2)) : new int[0];
        List<Choice.Row> rows = new ArrayList<>();
        for (int changes = 0; changes < Math.max(least.length, breaks.length + 1); changes++) {
            double cost = least[byNumber ? changes : 0][0] - rule.penalty() * changes;
            if (Double.isFinite(cost)) {
                boolean isBound = timedOut || (!byNumber && changes != breaks.length);
                rows.add(new Choice.Row(timedOut ? saturated : atZero - cost / 2, isBound));
            }
        }
        return new Choice(StatusCode.OK, timedOut ? FitFlags.TIMED_OUT : 0, breaks, rows);
    }

    private void fill(int begin) {
        for (int end = begin + 1; end <= n; end++) {
            if (admissibility.allows(0, begin, end)) {
                double cost = cost(begin, end);
                for (int row = 0; row < least.length; row++) {
                    least[row][begin] = Math.min(least[row][begin], cost + after(row, end));
                }
            }
        }
    }

    /** The least cost of all that follows a segment of some row. */
    private double after(int row, int end) {
        if (end == n) {
            return row == 0 ? 0 : Double.POSITIVE_INFINITY;
        }
        return byNumber && row == 0 ? Double.POSITIVE_INFINITY : rule.penalty() + least[Math.max(row - 1, 0)][end];
    }

    /** From the left, takes the first break from which a tie with the best is still within reach. */
    private int[] trace(int firstRow, double tie) {
        IntStream.Builder breaks = IntStream.builder();
        double spare = tie;
        for (int row = firstRow, begin = 0, end = 1; end < n; end++) {
            double excess = cost(begin, end) + after(row, end) - least[row][begin];
            if (excess <= spare && admissibility.allows(0, begin, end)) {
                breaks.add(end);
                spare -= excess;
                begin = end;
                row = Math.max(row - 1, 0);
            }
        }
        return breaks.build().toArray();
    }

    private double cost(int begin, int end) {
        double count = counts[end] - counts[begin];
        double size = sizes[end] - sizes[begin];
        return -2 * (entropy(count, size) + (noise.family() == Family.BINOMIAL ? entropy(size - count, size) : 0));
    }

    private static double entropy(double part, double whole) {
        return part > 0 ? part * Math.log(part / whole) : 0;
    }
}
