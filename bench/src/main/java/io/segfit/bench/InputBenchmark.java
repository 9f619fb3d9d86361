package io.segfit.bench;

import io.segfit.CurveBatch;
import io.segfit.FitBatch;
import io.segfit.Fitter;
import io.segfit.Model;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times one curve of a batch on one grid, in each form that its numbers may have in memory. */
@State(Scope.Benchmark)
public class InputBenchmark {
    private static final int CURVES = 2000;

    public enum Form {
        DOUBLE_ARRAYS,
        FLOAT_ARRAYS,
        DIRECT_DOUBLES,
        DIRECT_FLOATS,
        DIRECT_FLOATS_WITH_WEIGHTS
    }

    @Param
    public Form form = Form.DOUBLE_ARRAYS;

    private final Points points = Points.trapezoids(CURVES, Workload.PAPER_POINTS);
    private final Model model = Workload.PAPER.model();
    private final Fitter fitter = Workload.PAPER.fitter();
    private final FitBatch reused = new FitBatch();
    private CurveBatch batch = points.batch();

    @Setup
    public void lay() {
        double[] x = points.xs()[0];
        double[][] ys = points.ys();
        batch = switch (form) {
            case DOUBLE_ARRAYS -> CurveBatch.sharedX(x, ys);
            case FLOAT_ARRAYS ->
                CurveBatch.sharedX(
                        narrowed(x),
                        Arrays.stream(ys).map(InputBenchmark::narrowed).toArray(float[][]::new));
            case DIRECT_DOUBLES -> CurveBatch.sharedX(doubles(x), doubles(ys));
            case DIRECT_FLOATS -> CurveBatch.sharedX(floats(x), floats(ys));
            case DIRECT_FLOATS_WITH_WEIGHTS ->
                CurveBatch.sharedX(floats(x), floats(ys))
                        .withWeights(floats(points.map((at, y) -> 1 + at / 6).ys()));
        };
    }

    @Benchmark
    @OperationsPerInvocation(CURVES)
    public FitBatch curve() {
        return fitter.fitAll(model, batch, reused);
    }

    @TearDown
    public void close() {
        fitter.close();
    }

    private static float[] narrowed(double[] values) {
        float[] floats = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            floats[i] = (float) values[i];
        }
        return floats;
    }

    private static DoubleBuffer doubles(double[]... rows) {
        DoubleBuffer buffer =
                direct(Double.BYTES * rows.length * rows[0].length).asDoubleBuffer();
        Arrays.stream(rows).forEach(buffer::put);
        return buffer.flip();
    }

    private static FloatBuffer floats(double[]... rows) {
        FloatBuffer buffer = direct(Float.BYTES * rows.length * rows[0].length).asFloatBuffer();
        Arrays.stream(rows).map(InputBenchmark::narrowed).forEach(buffer::put);
        return buffer.flip();
    }

    private static ByteBuffer direct(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    }
}
