package io.segfit.cli.picture;

import io.segfit.Profile;
import io.segfit.cli.common.Axis;
import io.segfit.cli.output.Fields;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws how strongly the data speak for each place of a change. */
final class EvidenceCharts {
    private static final int HEIGHT = 220;
    private static final double DEEPEST = -25;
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
                    FitCharts.colour(c),
                    profiles.get(c).positions(),
                    Arrays.stream(profiles.get(c).logLikelihoods())
                            .map(l -> l - best)
                            .toArray());
        }
        return chart;
    }

    static Chart laws(int width, Scale across, List<Fields> laws) {
        Chart chart = new Chart(
                width,
                HEIGHT,
                "Posterior probability of each change point's place",
                across,
                Scale.fromZero(laws.stream().flatMapToDouble(law -> Arrays.stream(law.numbers("probabilities")))));
        for (int c = 0; c < laws.size(); c++) {
            bars(
                    chart,
                    FitCharts.colour(c),
                    laws.get(c).numbers("values"),
                    laws.get(c).numbers("probabilities"));
        }
        return chart;
    }

    static Chart probabilities(
            int width, int height, String title, Scale across, double[] positions, double[] probabilities) {
        return bars(
                new Chart(width, height, title, across, Scale.fromZero(Arrays.stream(probabilities))),
                FitCharts.colour(0),
                positions,
                probabilities);
    }

    /** With room for the bars at both ends. */
    static Scale aroundBars(double[] positions, Axis axis) {
        double half = barWidth(positions) / 2;
        Scale scale = Scale.around(Arrays.stream(positions).flatMap(at -> DoubleStream.of(at - half, at + half)), axis);
        return new Scale(scale.low(), scale.high(), axis, 2 * half);
    }

    /** Values that lie on a grid get bins that hold the same number of its points. */
    static Chart histogram(int width, String title, double[] values, Axis axis, int colour) {
        double[] distinct = Arrays.stream(values).sorted().distinct().toArray();
        double span = distinct[distinct.length - 1] - distinct[0];
        double grid = IntStream.range(1, distinct.length)
                .mapToDouble(i -> distinct[i] - distinct[i - 1])
                .filter(gap -> gap > 1e-9 * span)
                .min()
                .orElse(1);
        double step = grid * Math.max(1, Math.ceil(span / grid / Math.min(40, 5 + Math.sqrt(values.length))));
        double start = distinct[0] - grid / 2;
        double[] counts = new double[(int) ((span + grid / 2) / step) + 1];
        Arrays.stream(values).forEach(value -> counts[Math.min(counts.length - 1, (int) ((value - start) / step))]++);
        Chart chart = new Chart(
                width,
                HEIGHT,
                title,
                Scale.around(DoubleStream.of(start, start + step * counts.length), axis),
                Scale.fromZero(DoubleStream.concat(Arrays.stream(counts), DoubleStream.of(3))));
        IntStream.range(0, counts.length)
                .forEach(bin ->
                        chart.bar(FitCharts.colour(colour), start + bin * step, start + (bin + 1) * step, counts[bin]));
        return chart;
    }

    private static Chart bars(Chart chart, String style, double[] positions, double[] heights) {
        int count = Math.min(positions.length, heights.length);
        double half = barWidth(positions) / 2;
        for (int i : Trace.thinned(IntStream.range(0, count).toArray(), heights, MOST_MARKS)) {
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
