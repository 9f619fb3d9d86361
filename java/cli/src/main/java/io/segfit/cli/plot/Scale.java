package io.segfit.cli.plot;

import io.segfit.analysis.data.Axis;
import io.segfit.cli.write.Rounding;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A range of values along one side of a chart, with round ticks. A logarithmic one is of positive numbers. */
record Scale(double low, double high, Axis axis, double finestTick, boolean logarithmic) {
    private static final double[] CLOCK_STEPS = {
        1, 2, 5, 10, 30, 60, 300, 600, 1800, 3600, 10_800, 21_600, 43_200, 86_400
    };

    record Tick(double value, String text) {}

    Scale(double low, double high, Axis axis) {
        this(low, high, axis, 0);
    }

    Scale(double low, double high, Axis axis, double finestTick) {
        this(low, high, axis, finestTick, false);
    }

    static Scale around(DoubleStream values, Axis axis, boolean logarithmic) {
        Scale even = around(logarithmic ? values.map(Math::log) : values, axis);
        return logarithmic ? new Scale(Math.exp(even.low), Math.exp(even.high), axis, 0, true) : even;
    }

    /** With a margin on both sides. */
    static Scale around(DoubleStream values, Axis axis) {
        DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
        if (range.getCount() == 0) {
            return new Scale(0, 1, axis);
        }
        double span = range.getMax() - range.getMin();
        double margin =
                span > 0 ? 0.03 * span : Math.max(Math.abs(range.getMax()) * 0.05, axis == Axis.NUMBER ? 0.5 : 0);
        return new Scale(range.getMin() - margin, range.getMax() + margin, axis);
    }

    static Scale fromZero(DoubleStream values) {
        double highest = values.filter(Double::isFinite).max().orElse(0);
        return new Scale(0, highest > 0 ? 1.08 * highest : 1, Axis.NUMBER);
    }

    /** From 0 at the low end to 1 at the high. */
    double share(double value) {
        return logarithmic ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
    }

    /** As many as fit, if a character takes the given share of the side. */
    List<Tick> ticks(int most, double characterShare) {
        List<Tick> ticks = ticks(most);
        int longest =
                ticks.stream().mapToInt(tick -> tick.text().length()).max().orElse(0);
        return most > 1 && ticks.size() * (longest + 3) * characterShare > 1 ? ticks(most - 1, characterShare) : ticks;
    }

    /** At powers of ten, and at twice and five times those if there is room. */
    private List<Tick> decades(int most) {
        int first = (int) Math.floor(Math.log10(low));
        int last = (int) Math.ceil(Math.log10(high));
        int stride = (int) Math.ceil(Math.log10(high / low) / most);
        double[] factors = 3 * Math.log10(high / low) <= most + 1 ? new double[] {1, 2, 5} : new double[] {1};
        return IntStream.rangeClosed(first, last)
                .filter(power -> power % stride == 0)
                .boxed()
                .flatMapToDouble(power -> DoubleStream.of(factors).map(factor -> factor * Math.pow(10, power)))
                .filter(value -> value >= low && value <= high)
                .mapToObj(value -> new Tick(value, Rounding.of(value)))
                .toList();
    }

    private List<Tick> ticks(int most) {
        if (logarithmic && high > 10 * low) {
            return decades(most);
        }
        double step = step(Math.max((high - low) / most, finestTick));
        double first = Math.ceil(low / step);
        double[] values = LongStream.rangeClosed(0, most + 1L)
                .mapToDouble(i -> (first + (double) i) * step + 0.0)
                .filter(value -> value <= high)
                .toArray();
        Rounding figures = Rounding.suitedTo(values);
        return Arrays.stream(values)
                .mapToObj(value -> new Tick(
                        value,
                        axis == Axis.NUMBER
                                ? figures.format(value)
                                : axis.position(value).toString().replace('T', ' ')))
                .toList();
    }

    private double step(double least) {
        double unit = axis == Axis.NUMBER || axis == Axis.DATE ? 1 : Axis.SECONDS_IN_A_DAY;
        if (unit > 1 && least > 1 && least <= unit) {
            return Arrays.stream(CLOCK_STEPS)
                    .filter(step -> step >= least)
                    .findFirst()
                    .orElse(unit);
        }
        double wanted = axis == Axis.DATE ? Math.max(least, 1) : least > unit ? least / unit : least;
        double power = Math.pow(10, Math.floor(Math.log10(wanted)));
        return DoubleStream.of(1, 2, 5, 10)
                        .map(factor -> factor * power)
                        .filter(step -> step >= wanted)
                        .findFirst()
                        .orElse(10 * power)
                * (least > unit ? unit : 1);
    }
}
