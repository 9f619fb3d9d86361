package io.segfit.internal.reference;

import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.model.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The fit at given breaks: Ganocy and Sun's constrained heteroscedastic reweighted least squares. */
final class Chirls {
    private static final double TOLERANCE = 1e-9;
    private static final int MOST_ROUNDS = 2000;

    private final SortedCurve sample;
    private final Spec spec;
    private final Gap[] gaps;
    private final List<Placement> placements = new ArrayList<>();
    private final int[] counts;
    private final double[] least;

    /** Where a change point may lie. */
    record Gap(double low, double high) {}

    /** The knots are NaN where the neighbours are fitted without their join. */
    private record Placement(double[] knots, Design design) {}

    /**
     * The best pieces and change points for some variances.
     *
     * @param rss for each variance group
     */
    record Solution(Design design, double[] beta, double[] changePoints, double[] rss, boolean converged) {}

    Chirls(Spec spec, Factor.Columns columns, Factor[] segments, Gap[] gaps) {
        this.spec = spec;
        this.gaps = gaps;
        sample = columns.sample();
        counts = new int[spec.groups()];
        least = new double[spec.groups()];
        for (int s = 0; s < segments.length; s++) {
            counts[spec.group(s)] += segments[s].count();
            least[spec.group(s)] += segments[s].rss();
        }
        for (double[] knots : knotsToTry()) {
            Design design = new Design(spec, columns, segments, knots);
            if (design.isDetermined()) {
                placements.add(new Placement(knots, design));
            }
        }
    }

    /** Of each variance group. */
    int[] counts() {
        return counts;
    }

    /** Each group's sum of squares about its segments' own fits, which no fit here goes below. */
    double[] least() {
        return least;
    }

    double[] variances(double[] rss) {
        double[] variances = new double[rss.length];
        Arrays.setAll(variances, g -> sample.variance(counts[g], rss[g]));
        return variances;
    }

    double logLikelihood(double[] rss) {
        double sum = sample.weightTerm();
        for (int g = 0; g < rss.length; g++) {
            sum += sample.logLikelihood(counts[g], rss[g]);
        }
        return sum;
    }

    /** False if no place of the knots gives every line a slope. */
    boolean isPossible() {
        return placements.stream()
                .anyMatch(placement ->
                        !isAnywhere() || Arrays.stream(placement.knots()).noneMatch(Double::isNaN));
    }

    /** Alternates beta = W^-1 r and the variances, from those that go with the given sums of squares. */
    Solution iterate(double[] rss) {
        double[] variances = variances(rss);
        for (int round = 1; ; round++) {
            Solution fit = solve(variances);
            double[] next = variances(fit.rss());
            boolean moved = false;
            for (int g = 0; g < next.length; g++) {
                moved |= next.length > 1 && Math.abs(next[g] - variances[g]) >= TOLERANCE * variances[g];
            }
            if (!moved || round == MOST_ROUNDS) {
                return new Solution(fit.design(), fit.beta(), fit.changePoints(), fit.rss(), !moved);
            }
            variances = next;
        }
    }

    /** The first placement that no other clearly beats. */
    Solution solve(double[] variances) {
        Solution best = null;
        double lowest = Double.POSITIVE_INFINITY;
        for (Placement placement : placements) {
            double[] beta = placement.design().weighted(variances).solve();
            double[] rss = placement.design().rss(beta);
            double total = IntStream.range(0, rss.length)
                    .mapToDouble(g -> rss[g] / variances[g])
                    .sum();
            double[] changePoints = changePoints(placement, beta);
            if ((best == null || total * (1 + 1e-13) + TOLERANCE < lowest)
                    && Arrays.stream(changePoints).noneMatch(Double::isNaN)) {
                lowest = total;
                best = new Solution(placement.design(), beta, changePoints, rss, true);
            }
        }
        return Objects.requireNonNull(best);
    }

    private boolean isAnywhere() {
        return spec.joins() == Spec.Joins.ANYWHERE;
    }

    /**
     * By Hudson's argument, a change point that may lie anywhere is at either end of its gap, or where the neighbours
     * cross when they are fitted without that join.
     */
    private List<double[]> knotsToTry() {
        List<double[]> all = new ArrayList<>();
        int sets = isAnywhere() ? 1 << gaps.length : 1;
        for (int crossing = 0; crossing < sets; crossing++) {
            for (int late = 0; late < sets; late++) {
                double[] knots = new double[gaps.length];
                for (int c = 0; c < knots.length; c++) {
                    boolean apart = !spec.continuous() || (crossing >> c & 1) != 0;
                    knots[c] = apart ? Double.NaN : (late >> c & 1) != 0 ? gaps[c].high() : gaps[c].low();
                }
                if ((crossing & late) == 0) {
                    all.add(knots);
                }
            }
        }
        return all;
    }

    /** NaN for lines that do not cross within their gap. */
    private double[] changePoints(Placement placement, double[] beta) {
        double[] changePoints = placement.knots().clone();
        for (int c = 0; c < gaps.length; c++) {
            double low = gaps[c].low();
            double high = gaps[c].high();
            if (!spec.continuous()) {
                changePoints[c] = low;
            } else if (Double.isNaN(changePoints[c])) {
                double before = placement.design().gap(beta, c, low);
                double after = placement.design().gap(beta, c, high);
                // From the nearer end, for the sake of a wide gap.
                double crossing = Math.abs(before) < Math.abs(after)
                        ? low + (high - low) * before / (before - after)
                        : high + (high - low) * after / (before - after);
                changePoints[c] = Math.signum(before) * Math.signum(after) < 0
                        ? Math.min(crossing, Math.nextDown(high))
                        : Double.NaN;
            }
        }
        return changePoints;
    }
}
