package io.segfit.cli.plot;

import io.segfit.analysis.data.Axis;
import io.segfit.cli.write.Rounding;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws how a figure varies over the curves of a batch. */
final class Histogram {
    private static final int WIDTH = 308;
    private static final int HEIGHT = 220;

    private Histogram() {}

    /** Values that lie on a grid get bins that hold the same number of its points. */
    static Chart of(String what, String across, double[] values, Axis axis, int colour) {
        double median = Arrays.stream(values).sorted().toArray()[values.length / 2];
        String title = what + ": median " + (axis == Axis.NUMBER ? Rounding.of(median) : axis.position(median));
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
                WIDTH,
                HEIGHT,
                title,
                Scale.around(DoubleStream.of(start, start + step * counts.length), axis),
                Scale.fromZero(DoubleStream.concat(Arrays.stream(counts), DoubleStream.of(3))));
        IntStream.range(0, counts.length)
                .forEach(bin ->
                        chart.bar(Chart.colour(colour), start + bin * step, start + (bin + 1) * step, counts[bin]));
        return chart.labelled(across, "count");
    }
}
