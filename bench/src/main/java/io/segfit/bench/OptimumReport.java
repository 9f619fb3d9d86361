package io.segfit.bench;

import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Knots;
import io.segfit.Model;
import io.segfit.Variance;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How often {@code segmented}, which searches locally, misses the least residual sum of squares. */
final class OptimumReport {
    private static final Model LEAST_SQUARES =
            Model.of("LLL").withVariance(Variance.COMMON).withKnots(Knots.ANYWHERE);
    private static final double CLEARLY = 1e-4;
    private static final double ROUNDING = 1e-9;

    private OptimumReport() {}

    static void print() throws IOException, InterruptedException {
        Markdown.table(
                "Where `segmented` ends, against `--knots anywhere --variance common`", "curves", "outcome", "count");
        compare("the paper's design, 240 points", Points.trapezoids(200, Workload.PAPER_POINTS));
        if (Workload.GAIT.isAvailable()) {
            compare("gait.csv", Workload.GAIT.points());
        }
    }

    private static void compare(String name, Points points) throws IOException, InterruptedException {
        List<Peers.Result> theirs = Peers.run("segmented", 2, points);
        Map<String, Integer> outcomes = new TreeMap<>(Map.of("below ours, with admissible change points", 0));
        try (Fitter fitter = Fitter.create()) {
            for (int c = 0; c < points.count(); c++) {
                Fit fit = fitter.fit(LEAST_SQUARES, points.curve(c));
                double ours = Arrays.stream(fit.residuals(points.curve(c)))
                        .map(r -> r * r)
                        .sum();
                outcomes.merge(outcome(theirs.get(c), ours, points.xs()[c]), 1, Integer::sum);
            }
        }
        outcomes.forEach((outcome, count) -> Markdown.row(name, outcome, count + " of " + points.count()));
    }

    private static String outcome(Peers.Result theirs, double ours, double[] x) {
        double excess = theirs.rss() / ours - 1;
        if (Double.isNaN(excess)) {
            return "no fit with two change points";
        }
        if (excess >= -ROUNDING) {
            return excess > CLEARLY ? "above ours by more than 0.01%" : "level with ours";
        }
        long j = Arrays.stream(x)
                .filter(value -> value <= theirs.changePoints()[0])
                .count();
        long k = Arrays.stream(x)
                .filter(value -> value <= theirs.changePoints()[1])
                .count();
        return "below ours, with "
                + (j >= 3 && k - j >= 4 && x.length - k >= 3
                        ? "admissible change points"
                        : "a segment that is too short");
    }
}
