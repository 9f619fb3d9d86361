package io.segfit.bench;

import io.segfit.BicDetector;
import io.segfit.Curve;
import io.segfit.Family;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Knots;
import io.segfit.Model;
import io.segfit.Slope;
import io.segfit.Variance;
import io.segfit.Warning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;

/** Looks for cliffs: seeded degenerate curves that take far longer than a clear curve of their size does. */
final class CliffSearch {
    private static final int POINTS = 2000;
    private static final int SHOWN = 12;
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    /** Its mean and its noise are functions of an x from 0 to 1. */
    private record Kind(String name, DoubleUnaryOperator mean, DoubleUnaryOperator noise, double step, int replicates) {
        Kind(String name, DoubleUnaryOperator mean, double noise) {
            this(name, mean, x -> noise, 0, 1);
        }

        Curve draw(boolean asCounts, Random random) {
            double[] x = new double[POINTS];
            double[] y = new double[POINTS];
            Arrays.setAll(x, i -> (double) (i - i % replicates) / POINTS);
            Arrays.setAll(y, i -> mean.applyAsDouble(x[i]) + noise.applyAsDouble(x[i]) * random.nextGaussian());
            double unit = asCounts ? Math.max(step, 1) : step;
            Arrays.setAll(y, i -> unit > 0 ? unit * Math.rint(y[i] / unit) : y[i]);
            Arrays.setAll(y, i -> asCounts ? Math.max(y[i], 0) : y[i]);
            return Curve.of(x, y);
        }
    }

    private record Work(String name, boolean takesCounts, BiFunction<Fitter, Curve, Fit> run) {
        static Work fit(String name, Model model) {
            return new Work(name, model.family() == Family.POISSON, (fitter, curve) -> fitter.fit(model, curve));
        }

        static Work detect(String shape) {
            BicDetector detector = BicDetector.of(shape).withAnyNumberOfChanges();
            return new Work(
                    "`detect --segments " + shape + " --max-changes any`",
                    false,
                    (fitter, curve) -> detector.detect(fitter, curve).fit());
        }
    }

    private record Timed(Work work, Kind kind, double seconds, boolean gaveUp, double usual) {}

    private CliffSearch() {}

    static void print() {
        Kind clear = new Kind("clear", CliffSearch::trapezoid, 2);
        List<Timed> all = new ArrayList<>();
        try (Fitter fitter = Fitter.builder().threads(1).timeLimit(PATIENCE).build()) {
            for (Work work : works()) {
                double usual = Math.min(
                        time(fitter, work, clear, 0).seconds(),
                        time(fitter, work, clear, 0).seconds());
                kinds().forEach(kind -> all.add(time(fitter, work, kind, usual)));
            }
        }
        Markdown.table(
                "The slowest of " + all.size() + " degenerate cases, with " + POINTS + " points",
                "work",
                "curve",
                "time",
                "a clear curve");
        all.stream()
                .sorted(Comparator.comparingDouble(Timed::seconds).reversed())
                .limit(SHOWN)
                .forEach(timed -> Markdown.row(
                        timed.work().name(),
                        timed.kind().name(),
                        timed.gaveUp() ? "over " + PATIENCE.toSeconds() + " s" : Markdown.time(timed.seconds()),
                        Markdown.time(timed.usual())));
    }

    private static List<Work> works() {
        Model lines = Model.of("LLL");
        Model common = lines.withVariance(Variance.COMMON);
        return List.of(
                Work.fit("the default", lines),
                Work.fit("`--variance common`", common),
                Work.fit("`--variance separate`", lines.withVariance(Variance.SEPARATE)),
                Work.fit("`--join free`", lines.withJoin(Join.FREE)),
                Work.fit("`--knots anywhere`", lines.withKnots(Knots.ANYWHERE)),
                Work.fit("`LQL`", Model.of("LQL")),
                Work.fit("`LLLLL`", Model.of("LLLLL")),
                Work.fit("`--slopes up,any,down`", common.withSlopes(Slope.UP, Slope.ANY, Slope.DOWN)),
                Work.fit("`--autocorrelation auto`", common.withEstimatedAutocorrelation()),
                Work.fit("`--family student`", common.withFamily(Family.STUDENT)),
                Work.fit("`--family poisson`", lines.withFamily(Family.POISSON)),
                Work.detect("C"),
                Work.detect("L"));
    }

    private static List<Kind> kinds() {
        DoubleUnaryOperator stuck = x -> x < 0.5 ? trapezoid(x) : 17.3;
        return List.of(
                new Kind("noise", x -> 10, 2),
                new Kind("rare events", x -> 0, x -> 0.3, 1, 1),
                new Kind("a line", x -> 20 * x, 1e-4),
                new Kind("one bend", x -> 20 * Math.min(x, 0.4), 1),
                new Kind("one bend, no noise", x -> 20 * Math.min(x, 0.4), 0),
                new Kind("a step", x -> x < 0.5 ? 5 : 15, 0.1),
                new Kind("a smooth wave", x -> 10 + 10 * Math.sin(9 * x), 0.01),
                new Kind("a spike", x -> x == 0.25 ? 1e5 : trapezoid(x), 1),
                new Kind("stuck from halfway", stuck, x -> x < 0.5 ? 2 : 0, 1e-6, 1),
                new Kind("coarsely rounded", CliffSearch::trapezoid, x -> 1, 5, 1),
                new Kind("100 points at each x", CliffSearch::trapezoid, x -> 2, 0, 100));
    }

    private static double trapezoid(double x) {
        return 20 * Math.min(1, Math.min(6 * x, 6 - 6 * x));
    }

    private static Timed time(Fitter fitter, Work work, Kind kind, double usual) {
        Curve curve = kind.draw(work.takesCounts(), new Random(kind.name().hashCode()));
        long start = System.nanoTime();
        Fit fit = work.run().apply(fitter, curve);
        double seconds = (System.nanoTime() - start) * 1e-9;
        return new Timed(work, kind, seconds, fit.isOk() && fit.warnings().contains(Warning.TIME_LIMIT), usual);
    }
}
