package io.segfit.internal.reference;

import io.segfit.internal.model.Extensions;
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
        if (spec.extensions().smooth() && spec.joins() == Spec.Joins.ANYWHERE) {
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

    /** Each knot is at either end of its gap or crosses inside. A point to pass through cuts a gap in two. */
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
        double low = gap.low();
        double high = gap.high();
        double[] through = spec.extensions().through();
        if (spec.joins() != Spec.Joins.ANYWHERE) {
            return List.of(new Gap(low, low));
        }
        if (through.length > 0 && low < through[0] && through[0] < high) {
            double cut = through[0];
            return List.of(
                    new Gap(low, low), new Gap(high, high), new Gap(cut, cut), new Gap(low, cut), new Gap(cut, high));
        }
        return List.of(new Gap(low, low), new Gap(high, high), gap);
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

    /** Over every choice of the one-sided slopes to hold at zero. */
    private @Nullable Placed withKnots(Function<List<double[]>, Trial> solver, Gap[] knots) {
        Extensions wider = spec.extensions();
        int[] oneSided = IntStream.range(0, spec.segments())
                .filter(s -> !wider.fixesSlope(s) && (wider.leastSlope(s) == 0 || wider.greatestSlope(s) == 0))
                .toArray();
        Placed best = null;
        for (long held = 0; held < 1L << oneSided.length; held++) {
            List<double[]> equalities = equalities(knots);
            for (int i = 0; i < oneSided.length; i++) {
                if ((held >> i & 1) != 0) {
                    equalities.add(model.slopeIs(oneSided[i], 0));
                }
            }
            Trial trial = solver.apply(equalities);
            double[] changePoints = IntStream.range(0, knots.length)
                    .mapToDouble(c -> crossing(c, knots[c], trial.parameters()))
                    .toArray();
            boolean valid = IntStream.range(0, knots.length).noneMatch(c -> Double.isNaN(changePoints[c]));
            for (int i = 0; i < oneSided.length; i++) {
                double slope = LinearModel.apply(model.slopeIs(oneSided[i], 0), trial.parameters());
                valid &= (held >> i & 1) != 0 || (wider.leastSlope(oneSided[i]) == 0 ? slope >= 0 : slope <= 0);
            }
            best = valid ? better(best, new Placed(trial, changePoints)) : best;
        }
        return best;
    }

    private List<double[]> equalities(Gap[] knots) {
        double[] through = spec.extensions().through();
        int covering = 0;
        while (through.length > 0 && covering < knots.length && through[0] > knots[covering].low()) {
            covering++;
        }
        List<double[]> equalities = model.constraints(covering);
        for (int c = 0; spec.continuous() && c < knots.length; c++) {
            for (int power = 0;
                    knots[c].low() == knots[c].high()
                            && power <= (spec.extensions().smooth() ? 1 : 0);
                    power++) {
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
