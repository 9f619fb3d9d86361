package io.segfit.internal.methods.ppm;

import io.segfit.internal.concurrent.TaskGroup;
import io.segfit.internal.curve.SortedCurve;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;

/**
 * Every block that a curve can have. Points with equal keys share a position, and block (i, j) holds the positions
 * from i up to j.
 */
public final class Blocks {
    /** Two triangles of doubles then take 800 MB. */
    public static final int MOST_POSITIONS = 10_000;

    public static final int WORTH_SHARING = 512;

    private static final double HEAP_SHARE = 0.75;
    private static final double MEGABYTE = 1 << 20;

    private final BlockPrior prior;
    private final TaskGroup tasks;
    private final int[] pointsBefore;
    private final Units xUnits;
    private final Units yUnits;
    private final double weightUnit;
    private final double[] x;
    private final double[] y;
    private final double[] weights;

    private double reserved;

    /** Java's heap is too small for the curve. */
    public static final class TooLargeException extends RuntimeException {
        private static final long serialVersionUID = 1;

        private TooLargeException(String message) {
            super(message);
        }
    }

    private record Units(double origin, double size) {
        static final Units AS_GIVEN = new Units(0, 1);

        static Units standard(double[] values) {
            if (SortedCurve.span(values) == 0) {
                return new Units(values[0], 1);
            }
            double mean = SortedCurve.mean(values);
            double[] squares =
                    Arrays.stream(values).map(v -> (v - mean) * (v - mean)).toArray();
            return new Units(mean, Math.sqrt(SortedCurve.mean(squares)));
        }

        double[] measure(double[] values) {
            return Arrays.stream(values).map(v -> (v - origin) / size).toArray();
        }
    }

    /** With no prior, the vague one applies to standardised x and y. */
    public Blocks(SortedCurve sample, @Nullable BlockPrior given, TaskGroup tasks) {
        this.tasks = tasks;
        prior = given != null ? given : BlockPrior.VAGUE;
        double[] key = sample.key();
        pointsBefore = IntStream.rangeClosed(0, key.length)
                .filter(at -> at == 0 || at == key.length || key[at - 1] < key[at])
                .toArray();
        xUnits = given != null ? Units.AS_GIVEN : Units.standard(sample.x());
        yUnits = given != null ? Units.AS_GIVEN : Units.standard(sample.y());
        weightUnit = given != null ? 1 : SortedCurve.mean(sample.weights());
        x = xUnits.measure(sample.x());
        y = yUnits.measure(sample.y());
        weights = new Units(0, weightUnit).measure(sample.weights());
    }

    /** What the tables may take. The rest of the heap is for the curves, and for the collector to work in. */
    public static double spareBytes() {
        return HEAP_SHARE * Runtime.getRuntime().maxMemory();
    }

    /** Counts further memory before it is taken, and throws a {@link TooLargeException} if that is too much. */
    public void reserve(double bytes) {
        reserved += bytes;
        if (reserved > spareBytes()) {
            throw new TooLargeException(String.format(
                    Locale.ROOT,
                    "the product partition model keeps every stretch of the %d distinct positions, which needs a heap "
                            + "of at least %.0f MB, and Java has %.0f MB; raise it with -Xmx, or use another method",
                    positions(),
                    Math.ceil(reserved / HEAP_SHARE / MEGABYTE),
                    Runtime.getRuntime().maxMemory() / MEGABYTE));
        }
    }

    public int positions() {
        return pointsBefore.length - 1;
    }

    public int pointsBefore(int position) {
        return pointsBefore[position];
    }

    /**
     * The multivariate t density of block (i, j) at [j][i], less the factors that every partition has.
     *
     * @throws ArithmeticException if one overflows
     */
    double[][] logMarginals() {
        double shared = prior.d() / 2 * Math.log(prior.a())
                - LogGamma.value(prior.d() / 2)
                - Math.log(prior.interceptScale() * prior.slopeScale());
        double[] bySize = new double[x.length + 1];
        Arrays.setAll(bySize, size -> shared + LogGamma.value((prior.d() + size) / 2));
        double[][] table = new double[positions() + 1][0];
        forEachEnd(end -> {
            double[] column = new double[end];
            BlockPosterior block = new BlockPosterior(prior);
            for (int begin = end - 1; begin >= 0; begin--) {
                grow(block, begin);
                int size = pointsBefore[end] - pointsBefore[begin];
                column[begin] = bySize[size]
                        - (Math.log(block.determinant()) + (prior.d() + size) * Math.log(block.squares())) / 2;
            }
            table[end] = column;
        });
        if (!Arrays.stream(table).skip(1).allMatch(column -> Double.isFinite(column[0]))) {
            throw new ArithmeticException("a block's density overflows; change the units of the data and the prior");
        }
        return table;
    }

    /** Fills in, by beginning, the posterior means of the blocks with one end, in the data's units. */
    void estimate(int end, double[] intercepts, double[] slopes, double[] variances) {
        BlockPosterior block = new BlockPosterior(prior);
        for (int begin = end - 1; begin >= 0; begin--) {
            grow(block, begin);
            slopes[begin] = block.slope() * yUnits.size() / xUnits.size();
            intercepts[begin] = yUnits.origin() + yUnits.size() * block.intercept() - slopes[begin] * xUnits.origin();
            double divisor = prior.d() + (pointsBefore[end] - pointsBefore[begin] - 2);
            variances[begin] =
                    divisor > 0 ? block.squares() / divisor * yUnits.size() * yUnits.size() * weightUnit : Double.NaN;
        }
    }

    /** For the ends from 1 to the last, on several threads if there are many. */
    void forEachEnd(IntConsumer work) {
        TaskGroup.Range range =
                (from, to) -> IntStream.rangeClosed(from + 1, to).forEach(work);
        if (positions() < WORTH_SHARING) {
            checkRunning();
            range.run(0, positions());
        } else {
            tasks.forEach(positions(), 64, range);
        }
    }

    void checkRunning() {
        tasks.checkRunning();
    }

    private void grow(BlockPosterior block, int position) {
        for (int point = pointsBefore[position]; point < pointsBefore[position + 1]; point++) {
            block.add(x[point], y[point], weights[point]);
        }
    }
}
