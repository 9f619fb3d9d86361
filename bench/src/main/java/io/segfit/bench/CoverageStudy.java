package io.segfit.bench;

import io.segfit.ChangeTest;
import io.segfit.Curvature;
import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Interval;
import io.segfit.Intervals;
import io.segfit.Join;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Posterior;
import io.segfit.Summary;
import io.segfit.Uncertainty;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Whether the intervals and the tests keep their promises, on short curves and faint changes too. */
final class CoverageStudy {
    private static final int CURVES = 1000;
    private static final int REPLICATES = 199;

    /** On x from 0 to 1. The mean and the deviation are functions of x and of the shift of the truth. */
    private record Design(
            String name,
            Model model,
            List<Double> changePoints,
            DoubleBinaryOperator mean,
            DoubleBinaryOperator deviation) {}

    private record Drawn(Curve curve, List<Double> truth) {}

    private CoverageStudy() {}

    static void print() {
        try (Fitter fitter = Fitter.create()) {
            Markdown.table(
                    "Coverage of 95% intervals",
                    "curve", "points", "`--standard-errors`", "profile", "bootstrap", "block bootstrap", "Bayes");
            for (Design design : List.of(
                    bend("a marked bend", 40),
                    bend("a faint bend", 8),
                    step("a step of 3", 3),
                    step("a step of 1", 1))) {
                IntStream.of(12, 20, 60, 200).forEach(points -> coverage(fitter, design, points));
            }
            for (Design design : List.of(trapezoid("the paper's trapezoid", 14), trapezoid("a faint trapezoid", 4))) {
                IntStream.of(30, 60, 240).forEach(points -> coverage(fitter, design, points));
            }
            Markdown.table(
                    "How often the tests reject a true hypothesis at 5%",
                    "points", "`--test` of `LL`", "`--test` of `LLL`", "`--segments auto`");
            IntStream.of(20, 60, 120).forEach(points -> falseAlarms(fitter, points));
        }
    }

    private static Design bend(String name, double slope) {
        return new Design(
                name, Model.of("LL"), List.of(0.4), (x, shift) -> slope * Math.min(x, 0.4 + shift), (x, shift) -> 1);
    }

    private static Design step(String name, double height) {
        return new Design(
                name,
                Model.of("CC").withJoin(Join.FREE),
                List.of(0.4),
                (x, shift) -> x > 0.4 + shift ? height : 0,
                (x, shift) -> 1);
    }

    private static Design trapezoid(String name, double height) {
        double first = 1.0 / 6;
        double second = 5.0 / 6;
        return new Design(
                name,
                Model.of("LLL"),
                List.of(first, second),
                (x, shift) -> 6 * height * Math.min(0, Math.min(x - first - shift, second + shift - x)),
                (x, shift) -> x > first + shift && x <= second + shift ? Math.sqrt(2.5) : 1);
    }

    /** The true change points fall anywhere between two data points. */
    private static Drawn draw(Design design, int points, int seed) {
        Random random = new Random(new Random(seed).nextLong());
        double shift = (random.nextDouble() - 0.5) / (points - 1);
        double[] x =
                IntStream.range(0, points).mapToDouble(i -> i / (points - 1.0)).toArray();
        double[] y = IntStream.range(0, points)
                .mapToDouble(i -> design.mean().applyAsDouble(x[i], shift)
                        + design.deviation().applyAsDouble(x[i], shift) * random.nextGaussian())
                .toArray();
        List<Double> truth = new ArrayList<>(
                design.changePoints().stream().map(at -> at + shift).toList());
        if (truth.size() == 2) {
            truth.add(truth.get(1) - truth.get(0));
        }
        return new Drawn(Curve.of(x, y), truth);
    }

    private static void coverage(Fitter fitter, Design design, int points) {
        List<Object> cells = new ArrayList<>(List.of(design.name(), points));
        cells.add(
                design.model().join() == Join.FREE
                        ? "-"
                        : covered(
                                design,
                                points,
                                (curve, seed) ->
                                        all(Summary.of(fitter.fit(design.model(), curve), curve, 0.95), design)));
        for (Intervals kind : List.of(
                Intervals.profile(),
                Intervals.bootstrap().withReplicates(REPLICATES),
                Intervals.blockBootstrap().withReplicates(REPLICATES))) {
            cells.add(covered(
                    design,
                    points,
                    (curve, seed) ->
                            all(kind.withSeed(seed).around(fitter, fitter.fit(design.model(), curve), curve))));
        }
        cells.add(
                design.changePoints().size() == 2
                        ? covered(
                                design,
                                points,
                                (curve, seed) -> all(fitter.fit(Model.of(Method.BAYES), curve)
                                        .posterior()
                                        .orElseThrow()))
                        : "-");
        Markdown.row(cells.toArray());
    }

    private static String covered(Design design, int points, BiFunction<Curve, Integer, List<Interval>> intervals) {
        int[] counts = new int[2 * design.changePoints().size() - 1];
        int figures = 0;
        for (int seed = 0; seed < CURVES; seed++) {
            Drawn drawn = draw(design, points, seed);
            List<Interval> found = intervals.apply(drawn.curve(), seed);
            figures = found.size();
            for (int i = 0; i < figures; i++) {
                double truth = drawn.truth().get(i);
                counts[i] +=
                        found.get(i).lower() <= truth && truth <= found.get(i).upper() ? 1 : 0;
            }
        }
        return IntStream.of(counts)
                .limit(figures)
                .mapToObj(count -> Markdown.percent(count, CURVES))
                .collect(Collectors.joining(", "));
    }

    private static List<Interval> all(Summary summary, Design design) {
        return IntStream.range(0, design.changePoints().size())
                .mapToObj(c -> summary.changePoint(c).interval())
                .toList();
    }

    private static List<Interval> all(Uncertainty found) {
        List<Interval> all = new ArrayList<>(found.changePoints());
        found.length().ifPresent(all::add);
        return all;
    }

    private static List<Interval> all(Posterior posterior) {
        return List.of(
                posterior.changePoints().get(0).interval(0.95),
                posterior.changePoints().get(1).interval(0.95),
                posterior.length().interval(0.95));
    }

    private static void falseAlarms(Fitter fitter, int points) {
        List<Object> cells = new ArrayList<>(List.of(points));
        for (String shapes : List.of("LL", "LLL")) {
            cells.add(rejected(bend("a straight line", 0), points, (curve, seed) -> {
                Fit fit = fitter.fit(Model.of(shapes), curve);
                return ChangeTest.create()
                        .withReplicates(REPLICATES)
                        .withSeed(seed)
                        .test(fitter, fit, curve)
                        .pValue();
            }));
        }
        cells.add(rejected(
                trapezoid("a straight middle", 14),
                points,
                (curve, seed) -> Curvature.of(fitter, Model.of("LLL"), CurveBatch.of(List.of(curve)))
                        .get(0)
                        .test()
                        .orElseThrow()
                        .pValue()));
        Markdown.row(cells.toArray());
    }

    private static String rejected(Design design, int points, BiFunction<Curve, Integer, Double> pValue) {
        return Markdown.percent(
                IntStream.range(0, CURVES)
                        .filter(seed -> pValue.apply(draw(design, points, seed).curve(), seed) <= 0.05)
                        .count(),
                CURVES);
    }
}
