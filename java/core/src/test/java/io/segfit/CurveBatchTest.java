package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** However the numbers lie in memory, the fits are those of the same decimals in plain curves. */
class CurveBatchTest {
    private static final Model LLL = Model.of("LLL");
    private static final List<Model> MODELS = List.of(
            LLL,
            Model.of("LL").withLog(Log.XY),
            Model.of("CC").withJoin(Join.FREE).withFamily(Family.POISSON),
            Model.of(Method.QUANDT));
    private static final int POINTS = 20;

    @Test
    void curvesEndToEndAreTheSameInEveryForm() {
        int[] offsets = {2, 22, 42, 42, 62, 82, 102, 1202, 1222};
        double[] x = IntStream.rangeClosed(1, 1225).mapToDouble(i -> i / 10.0).toArray();
        double[] y = decimals(x.length, 1);
        double[] weights = decimals(x.length, 2);
        Arrays.setAll(y, i -> i < 22 ? Math.rint(y[i]) : y[i]);
        x[30] = 0.3;
        x[61] = Double.POSITIVE_INFINITY;
        y[70] = Double.NaN;
        weights[90] = -1;
        List<Curve> plain = IntStream.range(1, offsets.length)
                .mapToObj(c -> Curve.of(part(x, offsets, c), part(y, offsets, c)))
                .toList();
        List<Curve> weighted = IntStream.range(1, offsets.length)
                .mapToObj(c -> plain.get(c - 1).withWeights(part(weights, offsets, c)))
                .toList();
        CurveBatch ofDoubles = CurveBatch.ragged(x, y, offsets);
        CurveBatch ofFloats = CurveBatch.ragged(floats(x), floats(y), offsets);
        CurveBatch mixed = CurveBatch.ragged(direct(x), directFloats(y), offsets);
        assertSame(plain, ofDoubles, ofFloats, mixed);
        assertSame(
                weighted,
                ofDoubles.withWeights(weights),
                ofFloats.withWeights(floats(weights)),
                mixed.withWeights(FloatBuffer.wrap(floats(weights)).asReadOnlyBuffer()));
    }

    @Test
    void curvesOnOneGridAreTheSameInEveryForm() {
        double[] rising =
                IntStream.rangeClosed(1, POINTS).mapToDouble(i -> i / 10.0).toArray();
        double[][] ys = {decimals(POINTS, 1), decimals(POINTS, 2), decimals(POINTS, 3)};
        double[][] weights = {decimals(POINTS, 4), decimals(POINTS, 5), decimals(POINTS, 6)};
        for (double[] x : List.of(rising, decimals(POINTS, 7))) {
            CurveBatch ofDoubles = CurveBatch.sharedX(x, ys);
            CurveBatch ofFloats = CurveBatch.sharedX(floats(x), floats(ys));
            CurveBatch mixed = CurveBatch.sharedX(directFloats(x), DoubleBuffer.wrap(endToEnd(ys)));
            List<Curve> plain = Arrays.stream(ys).map(y -> Curve.of(x, y)).toList();
            assertSame(plain, ofDoubles, ofFloats, mixed);
            assertSame(
                    IntStream.range(0, ys.length)
                            .mapToObj(c -> plain.get(c).withWeights(weights[c]))
                            .toList(),
                    ofDoubles.withWeights(weights),
                    ofFloats.withWeights(floats(weights)),
                    mixed.withWeights(direct(endToEnd(weights))));
            assertSame(
                    plain.stream().map(curve -> curve.withWeights(weights[0])).toList(),
                    ofFloats.withWeights(weights[0]));
        }
    }

    @Test
    void floatsKeepTheirRoundingStep() {
        float[] x = {1, 2, 3, 4, 5, 6, 7, 8};
        float[][] ys = {{0.1f, 0.1f, 0.1f, 0.1f, 0.7f, 0.7f, 0.7f, 0.7f}};
        FitBatch fits = Engines.NATIVE.fitAll(Model.of("CC").withJoin(Join.FREE), CurveBatch.sharedX(x, ys));
        assertThat(Math.sqrt(12 * fits.variance(0, 0))).isBetween(0.0999999, 0.1000001);
    }

    @Test
    void aBufferIsReadFromItsPositionWhichIsNeitherMovedNorFollowed() {
        FloatBuffer values = FloatBuffer.wrap(new float[] {9, 1, 2, 3, 9}, 1, 3);
        CurveBatch batch = CurveBatch.sharedX(values, values);
        assertThat(batch.get(0).y(0)).isEqualTo(1);
        assertThat(values.position()).isEqualTo(1);
        values.clear();
        assertThat(batch.get(0).size()).isEqualTo(3);
        assertThat(batch.get(0).x(2)).isEqualTo(3);
    }

    @Test
    void neitherALongCurveNorManyShortOnesAreCopiedOnTheHeap() {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] x = Simulation.trapezoid().x(100_000);
        FloatBuffer y = directFloats(Simulation.trapezoid().y(x, 1, 0));
        float[] weights = floats(decimals(x.length, 1));
        try (Fitter fitter = Fitter.builder().threads(1).build()) {
            for (CurveBatch batch : List.of(
                    CurveBatch.ragged(direct(x), y, new int[] {0, x.length}).withWeights(weights),
                    CurveBatch.sharedX(directFloats(Arrays.copyOf(x, POINTS)), y)
                            .withWeights(weights))) {
                FitBatch fits = fitter.fitAll(LLL, batch);
                long[] ids = threads.getAllThreadIds();
                long before =
                        Arrays.stream(threads.getThreadAllocatedBytes(ids)).sum();
                fitter.fitAll(LLL, batch, fits);
                long allocated =
                        Arrays.stream(threads.getThreadAllocatedBytes(ids)).sum() - before;
                assertThat(fits.status(0)).isEqualTo(Status.OK);
                assertThat(allocated).isLessThan(x.length / 2);
            }
        }
    }

    @Test
    void columnsThatDoNotMatchAreRefused() {
        CurveBatch grid = CurveBatch.sharedX(new float[3], new float[2][3]);
        refused(() -> CurveBatch.sharedX(new float[3], new float[2][4]), "row 0 of ys has 4");
        refused(() -> CurveBatch.sharedX(FloatBuffer.allocate(3), FloatBuffer.allocate(7)), "do not make rows");
        refused(() -> CurveBatch.sharedX(FloatBuffer.allocate(3), ByteBuffer.allocate(12)), "asFloatBuffer");
        refused(() -> CurveBatch.ragged(new float[3], new float[4], new int[1]), "y has 4");
        refused(() -> CurveBatch.ragged(new float[3], new float[3], new int[1]).withWeights(new float[2]), "has 2");
        refused(() -> grid.withWeights(new float[5]), "weights has 5");
        refused(() -> grid.withWeights(new float[1][3]), "1 rows of weights");
        refused(() -> grid.withWeights(new double[2][2]), "row 0 of weights has 2");
        refused(() -> CurveBatch.of(List.of(grid.get(0))).withWeights(new float[3]), "made of curves");
    }

    private static void refused(ThrowingCallable call, String message) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message);
    }

    private static void assertSame(List<Curve> curves, CurveBatch... forms) {
        for (Model model : MODELS) {
            FitBatch expected = Engines.NATIVE.fitAll(model, CurveBatch.of(curves));
            for (CurveBatch form : forms) {
                FitBatch actual = Engines.NATIVE.fitAll(model, form);
                assertThat(actual.size()).isEqualTo(curves.size());
                for (int c = 0; c < curves.size(); c++) {
                    Engines.assertIdentical(actual.get(c), expected.get(c));
                }
            }
        }
    }

    private static double[] decimals(int count, long seed) {
        return new Random(seed)
                .ints(count, 100, 1000)
                .mapToDouble(i -> i / 100.0)
                .toArray();
    }

    private static double[] part(double[] values, int[] offsets, int end) {
        return Arrays.copyOfRange(values, offsets[end - 1], offsets[end]);
    }

    private static double[] endToEnd(double[][] rows) {
        return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
    }

    private static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
        return floats;
    }

    private static float[][] floats(double[][] rows) {
        return Arrays.stream(rows).map(CurveBatchTest::floats).toArray(float[][]::new);
    }

    /** Big-endian, which is not the order of the kernels' memory. */
    private static DoubleBuffer direct(double[] values) {
        return ByteBuffer.allocateDirect(Double.BYTES * values.length)
                .asDoubleBuffer()
                .put(0, values);
    }

    private static FloatBuffer directFloats(double[] values) {
        return ByteBuffer.allocateDirect(Float.BYTES * values.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer()
                .put(0, floats(values));
    }
}
