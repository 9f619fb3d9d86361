package io.segfit.bench;

import io.segfit.Checks;
import io.segfit.CurveBatch;
import io.segfit.Engine;
import io.segfit.FitBatch;
import io.segfit.Fitter;
import io.segfit.InstructionSet;
import io.segfit.Intervals;
import io.segfit.Model;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times one pass over a workload's curves, from Java arrays to checked results. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH fills the fields
public class FitBenchmark {
    private static final int JUDGED_CURVES = 4;
    private static final int JUDGED_POINTS = 500;

    @Param
    public Workload workload;

    private Points points;
    private Model model;
    private Fitter fitter;
    private double[] expected;
    private final FitBatch fits = new FitBatch();

    /** Lets JMH report curves, not passes. */
    @State(Scope.Thread)
    @AuxCounters
    public static class Done {
        public long curves;

        @Setup(Level.Iteration)
        public void reset() {
            curves = 0;
        }
    }

    @Setup
    public void prepare() {
        points = workload.points();
        model = workload.model();
        fitter = workload.fitter();
        try (Fitter other = Fitter.builder()
                .engine(Engine.NATIVE)
                .maxInstructionSet(InstructionSet.AVX2)
                .build()) {
            expected =
                    workload == Workload.STRAIGHT_LINE ? slopes() : sumsOfBreaks(other.fitAll(model, points.batch()));
        }
        if (workload != Workload.STRAIGHT_LINE
                && !workload.overtaxesTheReference()
                && points.xs()[0].length <= JUDGED_POINTS
                && model.segments().length() <= 3) {
            try (Fitter reference = Fitter.builder().engine(Engine.REFERENCE).build()) {
                check(sumsOfBreaks(
                        reference.fitAll(model, points.first(JUDGED_CURVES).batch())));
            }
        }
    }

    @TearDown
    public void close() {
        fitter.close();
    }

    @Benchmark
    public void pass(Done done) {
        check(
                switch (workload) {
                    case STRAIGHT_LINE -> slopes();
                    case JBLAS -> new double[] {JblasChirls.sumOfBreaks(points.xs()[0], points.ys()[0])};
                    case BOOTSTRAP -> withIntervals(Intervals.bootstrap().withReplicates(1000));
                    case PROFILE_10K -> withIntervals(Intervals.profile());
                    case CHECKS -> checked();
                    case NOISE_10K_UNPRUNED -> UnprunedScan.sumsOfBreaks(points);
                    default -> sumsOfBreaks(fitter.fitAll(model, points.batch(), fits));
                });
        done.curves += points.count();
    }

    private void check(double[] results) {
        if (!Arrays.equals(results, 0, results.length, expected, 0, results.length)) {
            throw new IllegalStateException(workload + " gave a wrong result");
        }
    }

    private double[] sumsOfBreaks(FitBatch batch) {
        int breaks = model.segments().length() - 1;
        return IntStream.range(0, batch.size())
                .mapToDouble(c -> batch.isExact(c) ? (double) batch.breakAt(c, 0) + batch.breakAt(c, breaks - 1) : -1)
                .toArray();
    }

    private double[] withIntervals(Intervals intervals) {
        fitter.fitAll(model, points.batch(), fits);
        for (int c = 0; c < points.count(); c++) {
            if (!(intervals
                            .around(fitter, fits.get(c), points.curve(c))
                            .length()
                            .orElseThrow()
                            .width()
                    < 1)) {
                throw new IllegalStateException("an interval is far too wide");
            }
        }
        return sumsOfBreaks(fits);
    }

    private double[] checked() {
        CurveBatch batch = points.batch();
        fitter.fitAll(model, batch, fits);
        long warned = Checks.run(fitter, fits, batch).stream()
                .filter(fit -> !fit.warnings().isEmpty())
                .count();
        if (warned > batch.size() / 20) {
            throw new IllegalStateException("too many clean curves were warned of");
        }
        return sumsOfBreaks(fits);
    }

    /** The cheapest useful thing that could be done with each curve. */
    private double[] slopes() {
        double[] slopes = new double[points.count()];
        for (int c = 0; c < slopes.length; c++) {
            double[] x = points.xs()[c];
            double[] y = points.ys()[c];
            double sumX = 0;
            double sumY = 0;
            double sumXx = 0;
            double sumXy = 0;
            for (int i = 0; i < x.length; i++) {
                sumX += x[i];
                sumY += y[i];
                sumXx += x[i] * x[i];
                sumXy += x[i] * y[i];
            }
            slopes[c] = (x.length * sumXy - sumX * sumY) / (x.length * sumXx - sumX * sumX);
        }
        return slopes;
    }
}
