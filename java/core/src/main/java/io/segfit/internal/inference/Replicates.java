package io.segfit.internal.inference;

import io.segfit.Curve;
import io.segfit.CurveBatch;
import io.segfit.Family;
import io.segfit.internal.curve.CurveView;
import io.segfit.internal.curve.SortedCurve;
import io.segfit.internal.engine.Runner;
import io.segfit.internal.model.Noise;
import io.segfit.internal.model.Spec;
import io.segfit.internal.solver.Fitted;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.TSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Curves like a fitted one: its fitted values plus fresh noise, on the scale of each point's own variance. */
public final class Replicates {
    public static final int DEFAULT_COUNT = 999;

    private static final int MOST_COUNT = 10_000_000;
    /** Few enough to stay in a core's cache, in rows that are used again for the next batch. */
    private static final int POINTS_FOR_A_THREAD = 1 << 15;

    private final Fitted fit;
    private final CurveView sorted;
    private final double rho;
    private final double inflation;
    private final double[] means;
    private final double[] deviations;
    private final double[] residuals;

    /** Fills an array with noise on the scale of the standardised residuals; or, for counts, with the counts. */
    public interface Source {
        void draw(UniformRandomProvider random, double[] into);
    }

    public Replicates(Fitted fit, SortedCurve sample) {
        this(fit, sample, fit.inflation());
    }

    /** Counts vary so many times as much as their family says. */
    public Replicates(Fitted fit, SortedCurve sample, double inflation) {
        this.fit = fit;
        this.inflation = inflation;
        rho = fit.autocorrelation().orElse(0);

        sorted = sample.series();
        means = fit.fittedValues(sorted);

        deviations = new double[means.length];
        Arrays.setAll(deviations, i -> Math.sqrt(fit.variance(fit.segmentAt(sorted.key()[i])) / sorted.weight(i)));
        residuals = new double[means.length];
        Arrays.setAll(residuals, i -> (sorted.y()[i] - means[i]) / deviations[i]);
        for (int i = residuals.length - 1; rho != 0 && i >= 0; i--) {
            residuals[i] = i > 0 ? residuals[i] - rho * residuals[i - 1] : residuals[i] * Math.sqrt(1 - rho * rho);
        }
    }

    public static int checkedCount(int count) {
        if (count < 1 || count > MOST_COUNT) {
            throw new IllegalArgumentException("replicates must be from 1 to " + MOST_COUNT + ", not " + count);
        }
        return count;
    }

    /** Noise from the model's own family. */
    public Source fresh() {
        Noise noise = fit.spec().noise();
        if (noise.hasCounts()) {
            return (random, into) -> Arrays.setAll(
                    into, i -> Counts.draw(random, noise.family(), sorted.weight(i), means[i], inflation));
        }
        return (random, into) -> {
            ContinuousSampler errors = noise.family() == Family.STUDENT
                    ? TSampler.of(random, noise.freedom())
                    : ZigguratSampler.NormalizedGaussian.of(random);
            Arrays.setAll(into, i -> errors.sample());
        };
    }

    /** The share of the simulated statistics, and the observed one, that are at least the observed. */
    public static double pValue(double observed, double[] simulated) {
        // A replicate without a statistic counts against the finding.
        return (1.0
                        + Arrays.stream(simulated)
                                .filter(value -> !(value < observed))
                                .count())
                / (simulated.length + 1);
    }

    /**
     * Runs of the standardised residuals from random starts, wrapping round the end. A fitted variance is too small by
     * what the fit has taken up, and is uncertain too, so each replicate draws its own as Student's t would.
     */
    public Source blocks(int length) {
        if (fit.model().hasCounts()) {
            return fresh();
        }
        // Spikes would drag a mean along, and a fit with Student's errors is already in the middle of the rest.
        double mean = fit.model().family == Family.STUDENT ? 0 : SortedCurve.mean(residuals);
        int n = residuals.length;
        double[] pool =
                Arrays.stream(residuals).map(residual -> residual - mean).toArray();
        Spec spec = fit.spec();
        int[] sizes = IntStream.range(0, fit.segments()).map(fit::size).toArray();
        double taken = (double) spec.curveParameters() / sizes.length;
        double[] counts = new double[spec.groups()];
        double[] freedoms = new double[counts.length];
        for (int s = 0; s < sizes.length; s++) {
            counts[spec.group(s)] += sizes[s];
            freedoms[spec.group(s)] += sizes[s] - taken;
        }
        return (random, into) -> {
            for (int i = 0; i < n; i += length) {
                int start = random.nextInt(n);
                into[i] = pool[start];
                for (int step = 1; step < length && i + step < n; step++) {
                    into[i + step] = pool[(start + step) % n];
                }
            }
            double[] scales = new double[counts.length];
            Arrays.setAll(scales, g -> Math.sqrt(counts[g] / chiSquared(random, Math.max(freedoms[g], 1))));
            for (int s = 0, i = 0; s < sizes.length; s++) {
                double scale = scales[spec.group(s)];
                for (int end = i + sizes[s]; i < end; i++) {
                    into[i] *= scale;
                }
            }
        };
    }

    private static double chiSquared(UniformRandomProvider random, double freedom) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, freedom / 2, 2).sample();
    }

    /** Hands the replicates over in batches, each with the number of its first, and each void once the next comes. */
    public void generate(Runner runner, int count, long seed, Source source, ObjIntConsumer<CurveBatch> consumer) {
        int size = Math.min(count, runner.parallelism() * Math.max(1, POINTS_FOR_A_THREAD / means.length));
        double[][] rows = new double[size][means.length];
        for (int first = 0; first < count; first += size) {
            int offset = first;
            double[][] ys = Arrays.copyOf(rows, Math.min(size, count - first));
            runner.run(
                    runner.parallelism() == 1,
                    tasks -> tasks.forEach(ys.length, ys.length, (from, to) -> {
                        for (int r = from; r < to; r++) {
                            source.draw(Randomness.stream(seed, (long) offset + r), ys[r]);
                            addToFit(ys[r]);
                        }
                    }));
            consumer.accept(curves(ys), first);
        }
    }

    /** Curves that differ from the fitted one only in y. */
    private CurveBatch curves(double[][] ys) {
        if (sorted.weights() == null && sorted.order() == null && sorted.covariates().length == 0) {
            return CurveBatch.sharedX(sorted.x(), ys);
        }
        return CurveBatch.of(Arrays.stream(ys).map(this::curve).toList());
    }

    private Curve curve(double[] y) {
        double[] weights = sorted.weights();
        double[] order = sorted.order();
        Curve curve = Curve.of(sorted.x(), y);
        curve = weights == null ? curve : curve.withWeights(weights);
        curve = order == null ? curve : curve.withOrder(order);
        for (int c = 0; c < sorted.covariates().length; c++) {
            curve = curve.withCovariate(fit.spec().covariateNames().get(c), sorted.covariates()[c]);
        }
        return curve;
    }

    private void addToFit(double[] noise) {
        if (fit.model().hasCounts()) {
            return;
        }
        for (int i = 0; rho != 0 && i < noise.length; i++) {
            noise[i] = i > 0 ? noise[i] + rho * noise[i - 1] : noise[i] / Math.sqrt(1 - rho * rho);
        }
        for (int i = 0; i < noise.length; i++) {
            noise[i] = means[i] + deviations[i] * noise[i];
        }
    }
}
