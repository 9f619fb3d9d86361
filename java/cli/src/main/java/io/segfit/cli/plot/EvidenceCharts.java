package io.segfit.cli.plot;

import io.segfit.Law;
import io.segfit.Profile;
import io.segfit.analysis.data.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws how strongly the data speak for each place of a change. */
final class EvidenceCharts {
    static final int HEIGHT = 220;
    static final int DEEPEST = -25;
    private static final int MOST_MARKS = 4000;

    private EvidenceCharts() {}

    static Chart profiles(int width, Scale across, List<Profile> profiles) {
        double best = profiles.stream()
                .flatMapToDouble(profile -> Arrays.stream(profile.logLikelihoods()))
                .max()
                .orElse(0);
        Chart chart = new Chart(
                width,
                HEIGHT,
                "Best log-likelihood with each change point held in place, less the maximum",
                across,
                new Scale(DEEPEST, 1, Axis.NUMBER));
        for (int c = 0; c < profiles.size(); c++) {
            chart.line(
                    Chart.colour(c),
                    profiles.get(c).positions(),
                    Arrays.stream(profiles.get(c).logLikelihoods())
                            .map(l -> l - best)
                            .toArray());
        }
        return chart;
    }

    static Chart posteriors(int width, Scale across, List<Law> places) {
        Chart chart = new Chart(
                width,
                HEIGHT,
                "Posterior probability of each change point's place",
                across,
                Scale.fromZero(places.stream().flatMapToDouble(place -> Arrays.stream(place.probabilities()))));
        for (int c = 0; c < places.size(); c++) {
            bars(chart, Chart.colour(c), places.get(c).values(), places.get(c).probabilities());
        }
        return chart;
    }

    static Chart probabilities(
            int width, int height, String title, Scale across, double[] positions, double[] probabilities) {
        return bars(
                new Chart(width, height, title, across, Scale.fromZero(Arrays.stream(probabilities))),
                Chart.colour(0),
                positions,
                probabilities);
    }

    /** With room for the bars at both ends. */
    static Scale aroundBars(double[] positions, Axis axis) {
        double half = barWidth(positions) / 2;
        Scale scale = Scale.around(Arrays.stream(positions).flatMap(at -> DoubleStream.of(at - half, at + half)), axis);
        return new Scale(scale.low(), scale.high(), axis, 2 * half);
    }

    private static Chart bars(Chart chart, String style, double[] positions, double[] heights) {
        int count = Math.min(positions.length, heights.length);
        double half = barWidth(positions) / 2;
        for (int i : PlottedPoints.thinned(count, at -> heights[at], MOST_MARKS).toArray()) {
            chart.bar(style, positions[i] - half, positions[i] + half, heights[i] < 1e-6 ? 0 : heights[i]);
        }
        return chart;
    }

    private static double barWidth(double[] positions) {
        return IntStream.range(1, positions.length)
                .mapToDouble(i -> positions[i] - positions[i - 1])
                .filter(gap -> gap > 0)
                .min()
                .orElse(0);
    }
}
