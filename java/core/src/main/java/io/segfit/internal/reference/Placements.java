package io.segfit.internal.reference;

import io.segfit.Knots;
import io.segfit.internal.curve.Bisection;
import io.segfit.internal.linear.LinearModel;
import io.segfit.internal.model.Constraint;
import io.segfit.internal.model.Spec;
import io.segfit.internal.reference.Chirls.Gap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tries every way to meet a model's joins and constraints at given breaks, each as a list of equalities. */
final class Placements {
    private static final int SCANNED_PLACES = 16;
    private static final int GOLDEN_STEPS = 40;
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** The least loss under some equalities. */
    record Trial(double[] parameters, double loss, int flags) {}

    /** A trial that meets all the conditions. */
    record Placed(Trial trial, double[] changePoints) {}

    private final Spec spec;
    private final LinearModel model;
    private final Gap[] gaps;

    Placements(Spec spec, LinearModel model, Gap[] gaps) {
        this.spec = spec;
        this.model = model;
        this.gaps = gaps;
    }

    /** The first that no other clearly beats. */
    Placed best(Function<List<double[]>, Trial> solver) {
        Placed best = null;
        if (spec.smooth() && spec.knots() == Knots.ANYWHERE) {
            best = alongGap(knot -> withKnots(solver, new Gap[] {new Gap(knot, knot)}));
        } else {
            for (Gap[] knots : knotsToTry()) {
                best = better(best, withKnots(solver, knots));
            }
        }
        if (best == null) {
            throw new IllegalStateException("holding every slope and knot must give a fit");
        }
        return best;
    }

    /** Each knot is at either end of its gap or crosses inside. A constraint within a gap cuts it in two. */
    private List<Gap[]> knotsToTry() {
        List<Gap[]> all = new ArrayList<>();
        all.add(new Gap[gaps.length]);
        for (int c = 0; c < gaps.length; c++) {
            List<Gap[]> longer = new ArrayList<>();
            for (Gap place : places(gaps[c])) {
                for (Gap[] knots : all) {
                    Gap[] copy = knots.clone();
                    copy[c] = place;
                    longer.add(copy);
                }
            }
            all = longer;
        }
        return all;
    }

    private List<Gap> places(Gap gap) {
        List<Gap> places = new ArrayList<>(List.of(new Gap(gap.low(), gap.low())));
        if (spec.knots() == Knots.ANYWHERE) {
            places.add(new Gap(gap.high(), gap.high()));
            double from = gap.low();
            for (double cut : cuts(gap)) {
                places.addAll(List.of(new Gap(cut, cut), new Gap(from, cut)));
                from = cut;
            }
            places.add(new Gap(from, gap.high()));
        }
        return places;
    }

    private double[] cuts(Gap gap) {
        return spec.constraints().stream()
                .filter(Constraint::followsKnots)
                .mapToDouble(Constraint::x)
                .filter(x -> gap.low() < x && x < gap.high())
                .sorted()
                .toArray();
    }

    /** A scan of the gap, and a golden-section search about the best place in it. */
    private @Nullable Placed alongGap(DoubleFunction<@Nullable Placed> at) {
        double low = gaps[0].low();
        double high = gaps[0].high();
        Placed best = better(at.apply(low), at.apply(high));
        double step = (high - low) / SCANNED_PLACES;
        for (int i = 1; i < SCANNED_PLACES; i++) {
            best = better(best, at.apply(low + i * step));
        }
        double centre = best == null ? low : best.changePoints()[0];
        double from = Math.max(low, centre - step);
        double to = Math.min(high, centre + step);
        for (int i = 0; i < GOLDEN_STEPS; i++) {
            double left = to - GOLDEN * (to - from);
            double right = from + GOLDEN * (to - from);
            if (loss(at.apply(left)) <= loss(at.apply(right))) {
                to = right;
            } else {
                from = left;
            }
        }
        return better(best, at.apply((from + to) / 2));
    }

    /** Over every choice of the inequalities to hold at zero. */
    private @Nullable Placed withKnots(Function<List<double[]>, Trial> solver, Gap[] knots) {
        List<Constraint> signs =
                spec.constraints().stream().filter(row -> !row.isEquality()).toList();
        Placed best = null;
        for (long held = 0; held < 1L << signs.size(); held++) {
            List<double[]> equalities = equalities(knots);
            for (int i = 0; i < signs.size(); i++) {
                if ((held >> i & 1) != 0) {
                    equalities.add(function(signs.get(i)));
                }
            }
            Trial trial = solver.apply(equalities);
            double[] changePoints = IntStream.range(0, knots.length)
                    .mapToDouble(c -> crossing(c, knots[c], trial.parameters()))
                    .toArray();
            boolean valid = IntStream.range(0, knots.length).noneMatch(c -> Double.isNaN(changePoints[c]));
            for (int i = 0; i < signs.size(); i++) {
                double value = LinearModel.apply(function(signs.get(i)), trial.parameters());
                valid &= (held >> i & 1) != 0
                        || (signs.get(i).low() <= value && value <= signs.get(i).high());
            }
            best = valid ? better(best, new Placed(trial, changePoints)) : best;
        }
        return best;
    }

    private double[] function(Constraint sign) {
        return model.coefficient(sign.segment(), sign.x(), sign.derivative());
    }

    private List<double[]> equalities(Gap[] knots) {
        List<double[]> equalities = model.equalities(x -> Bisection.first(0, knots.length, c -> x <= knots[c].low()));
        for (int c = 0; c < knots.length; c++) {
            for (int power = 0; knots[c].low() == knots[c].high() && power < spec.sharedTerms(); power++) {
                equalities.add(model.change(c, knots[c].low(), power));
            }
        }
        return equalities;
    }

    /** NaN for lines that do not cross within the range. */
    private double crossing(int changePoint, Gap range, double[] parameters) {
        if (range.low() == range.high()) {
            return range.low();
        }
        double before = LinearModel.apply(model.change(changePoint, range.low(), 0), parameters);
        double after = LinearModel.apply(model.change(changePoint, range.high(), 0), parameters);
        return Math.signum(before) * Math.signum(after) < 0
                ? Math.min(
                        range.low() + (range.high() - range.low()) * before / (before - after),
                        Math.nextDown(range.high()))
                : Double.NaN;
    }

    private static double loss(@Nullable Placed placed) {
        return placed == null ? Double.POSITIVE_INFINITY : placed.trial().loss();
    }

    private static @Nullable Placed better(@Nullable Placed first, @Nullable Placed second) {
        return loss(second) * (1 + 1e-13) + 1e-10 < loss(first) ? second : first;
    }
}
