package io.segfit.internal.reference;

import io.segfit.Knots;
import io.segfit.internal.linear.Design;
import io.segfit.internal.linear.Factor;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.VarianceGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The fit at given breaks: Ganocy and Sun's constrained heteroscedastic reweighted least squares. */
final class Chirls extends VarianceGroups<Chirls.Solution> {
    private final Spec spec;
    private final Gap[] gaps;
    private final List<Placement> placements = new ArrayList<>();

    /** Where a change point may lie. */
    record Gap(double low, double high) {}

    /** The knots are NaN where the neighbours are fitted without their join. */
    private record Placement(double[] knots, Design design) {}

    /**
     * The best pieces and change points for some variances.
     *
     * @param rss for each variance group
     */
    record Solution(Design design, double[] beta, double[] changePoints, double[] rss) implements Solved {}

    Chirls(Spec spec, Factor.Units units, Factor[] segments, Gap[] gaps) {
        super(units.sample(), spec.groupOfEach(), segments);
        this.spec = spec;
        this.gaps = gaps;
        for (double[] knots : knotsToTry()) {
            Design design = new Design(spec, units, segments, knots);
            if (design.isDetermined()) {
                placements.add(new Placement(knots, design));
            }
        }
    }

    /** False if no place of the knots gives every line a slope. */
    boolean isPossible() {
        return placements.stream()
                .anyMatch(placement ->
                        !isAnywhere() || Arrays.stream(placement.knots()).noneMatch(Double::isNaN));
    }

    /** The first placement that no other clearly beats. */
    @Override
    protected Solution solve(double[] variances) {
        Solution best = null;
        double lowest = Double.POSITIVE_INFINITY;
        for (Placement placement : placements) {
            double[] beta = placement.design().solve(variances);
            double[] rss = placement.design().rss(beta);
            double total = IntStream.range(0, rss.length)
                    .mapToDouble(g -> rss[g] / variances[g])
                    .sum();
            double[] changePoints = changePoints(placement, beta);
            if ((best == null || total * (1 + 1e-13) + TOLERANCE < lowest)
                    && Arrays.stream(changePoints).noneMatch(Double::isNaN)) {
                lowest = total;
                best = new Solution(placement.design(), beta, changePoints, rss);
            }
        }
        return Objects.requireNonNull(best);
    }

    private boolean isAnywhere() {
        return spec.knots() == Knots.ANYWHERE;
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
