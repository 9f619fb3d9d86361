package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.fraction.BigFraction;
import org.apache.commons.math3.fraction.BigFractionField;
import org.apache.commons.math3.linear.ArrayFieldVector;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** Wide gaps in x and weights of very different sizes. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class ConditioningTest {
    private static final int N = 30;
    private static final List<String> SHAPES = List.of("LQL", "QQ", "QLQ", "LQ", "QC", "LLL", "QQQ");

    @Property(seed = "1", tries = 2400)
    void theEnginesAgreeAndThePiecesMeet(
            @ForAll Variance variance,
            @ForAll boolean joined,
            @ForAll @IntRange(min = 0, max = 11) int digits,
            @ForAll boolean weighted,
            @ForAll long seed) {
        Join join = joined ? Join.CONTINUOUS : Join.FREE;
        Random random = new Random(seed * 7919);
        String shapes = variance == Variance.ENDS ? "LQL" : SHAPES.get(random.nextInt(SHAPES.size()));
        Model model = Model.of(shapes).withVariance(variance).withJoin(join);
        Curve curve = curve(digits, weighted, random);
        Fit fit = NATIVE.fit(model, curve);
        Fit reference = Engines.REFERENCE.fit(model, curve);
        assertThat(fit.status()).isEqualTo(reference.status());
        if (!fit.isOk()) {
            assertThat(fit.status()).isEqualTo(Status.ILL_CONDITIONED);
            assertThat(digits).isGreaterThan(5);
            return;
        }
        assertThat(fit.breaks()).isEqualTo(reference.breaks());
        assertThat(fit.logLikelihood()).isCloseTo(reference.logLikelihood(), within(1e-8 * N));
        double meanWeight =
                IntStream.range(0, N).mapToDouble(curve.points()::weight).sum() / N;
        for (int s = 1; s < shapes.length() && join == Join.CONTINUOUS; s++) {
            Piece before = fit.pieces().get(s - 1);
            assertThat(fit.pieces().get(s).predict(before.to()))
                    .isCloseTo(
                            before.predict(before.to()),
                            within(0.01
                                    * Math.sqrt(Math.max(
                                                    before.variance(),
                                                    fit.pieces().get(s).variance())
                                            / meanWeight)));
        }
    }

    @Property(seed = "2", tries = 60)
    void theLikelihoodIsThatOfExactArithmetic(
            @ForAll @IntRange(min = 7, max = 11) int digits, @ForAll boolean weighted, @ForAll long seed) {
        Curve curve = curve(digits, weighted, new Random(seed * 7919));
        Fit fit = NATIVE.fit(Model.of("LQL").withVariance(Variance.COMMON).withResolution(0), curve);
        if (fit.warnings().contains(Warning.VARIANCE_AT_FLOOR)) {
            assertThat(exactRss(curve, fit.changePoints()) / N)
                    .isLessThan(fit.pieces().get(0).variance());
        } else {
            assertThat(fit.pieces().get(0).variance() * N / exactRss(curve, fit.changePoints()))
                    .isCloseTo(1, within(1e-8));
        }
    }

    @Example
    void aFitThatDoublesCannotHoldIsRefused() {
        Data data = Data.trapezoid(N, 1);
        double[] x =
                IntStream.range(0, N).mapToDouble(i -> i < 10 ? i : 1e12 + i).toArray();
        Engines.both().forEach(fitter -> {
            Fit fit = fitter.fit(Model.of("LQ").withJoin(Join.FREE).withBreaks(10), Curve.of(x, data.y()));
            assertThat(fit.status()).isEqualTo(Status.ILL_CONDITIONED);
            assertThat(fit.message()).contains("gap in x");
        });
    }

    private static Curve curve(int digits, boolean weighted, Random random) {
        int gapAt = 1 + random.nextInt(N - 1);
        double[] x = IntStream.range(0, N)
                .mapToDouble(i -> i + (i < gapAt ? 0 : Math.pow(10, digits)))
                .toArray();
        double[] weights = random.doubles(N, -6, 6)
                .map(power -> weighted ? Math.pow(10, power) : 1)
                .toArray();
        return Curve.of(x, Data.trapezoid(N, random.nextLong()).y()).withWeights(weights);
    }

    /** Of LQL, by the normal equations in fractions. */
    private static double exactRss(Curve curve, double[] knots) {
        var field = BigFractionField.getInstance();
        var normal = MatrixUtils.createFieldMatrix(field, 6, 6);
        for (int i = 0; i < N; i++) {
            BigFraction middle = new BigFraction(Math.min(Math.max(curve.x(i), knots[0]), knots[1]));
            var row = new ArrayFieldVector<>(new BigFraction[] {
                BigFraction.ONE,
                new BigFraction(Math.min(curve.x(i), knots[0])),
                middle,
                middle.multiply(middle),
                new BigFraction(Math.max(curve.x(i), knots[1])),
                new BigFraction(curve.y(i))
            });
            normal = normal.add(row.outerProduct(row)
                    .scalarMultiply(new BigFraction(curve.points().weight(i))));
        }
        BigFraction withY = new FieldLUDecomposition<>(normal).getDeterminant();
        return withY.divide(new FieldLUDecomposition<>(normal.getSubMatrix(0, 4, 0, 4)).getDeterminant())
                .doubleValue();
    }
}
