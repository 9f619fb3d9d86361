package io.segfit;

import static io.segfit.Engines.NATIVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.internal.inference.Counts;
import io.segfit.internal.inference.Randomness;
import io.segfit.internal.model.Noise;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CountsAndLogsDetectionTest {
    @ParameterizedTest
    @EnumSource(names = {"POISSON", "BINOMIAL"})
    void stepsInCountsAreThoseOfTheBestFits(Family family) {
        BicDetector detector =
                BicDetector.of("C").withFamily(family).withPenalty(0.4).withMinPoints(3);
        for (int seed = 0; seed < 40; seed++) {
            Curve curve = steps(family, 30, 8, 1 + seed % 9, seed, 1);
            var found = detector.withMaxChanges(9).detect(NATIVE, curve);
            for (BicDetector.Criterion row : found.evidence()) {
                assertThat(row.logLikelihood())
                        .isCloseTo(
                                NATIVE.fit(detector.model(row.changes()), curve).logLikelihood(), within(1e-7));
            }
            assertThat(detector.withAnyNumberOfChanges()
                            .detect(NATIVE, curve)
                            .fit()
                            .bic())
                    .isCloseTo(found.fit().bic(), within(1e-7));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POISSON", "BINOMIAL"})
    void stepsInCountsAreThoseOfTheReference(Family family) {
        for (int seed = 0; seed < 60; seed++) {
            // Long curves fit each number under a bound, and short ones all in one walk.
            int n = seed % 10 == 0 ? 600 : 4 + 3 * seed;
            Curve curve = steps(family, n, 7 + seed, seed % 7 == 0 ? 1e6 : 1 + seed % 4, seed, 1 + seed % 3);
            BicDetector some = BicDetector.of("C")
                    .withFamily(family)
                    .withPenalty(0.5)
                    .withMinPoints(2 + seed % 5)
                    .withMaxChanges(seed % 4 == 1 ? 40 : 4);
            for (BicDetector detector : List.of(some, some.withAnyNumberOfChanges())) {
                var expected = detector.detect(Engines.REFERENCE, curve);
                for (Fitter fitter : Engines.EVERY_ISA) {
                    var found = detector.detect(fitter, curve);
                    assertThat(found.fit().breaks())
                            .as("seed %d", seed)
                            .isEqualTo(expected.fit().breaks());
                    assertThat(found.evidence())
                            .allMatch(BicDetector.Criterion::exact)
                            .usingRecursiveComparison()
                            .withEqualsForType((a, b) -> Math.abs(a - b) <= 1e-8 * Math.abs(b) + 1e-9, Double.class)
                            .isEqualTo(expected.evidence());
                }
            }
        }
    }

    @Test
    void countsMayHaveManyStepsOrNone() {
        BicDetector detector = BicDetector.of("C").withFamily(Family.POISSON).withAnyNumberOfChanges();
        assertThat(detector.detect(NATIVE, steps(Family.POISSON, 2000, 20, 500, 1, 1))
                        .fit()
                        .breaks())
                .containsExactly(IntStream.range(1, 100).map(step -> 20 * step).toArray());
        Fit nothing = detector.detect(NATIVE, Curve.of(Data.noise(30, 1).x(), new double[30]))
                .fit();
        assertThat(nothing.breaks()).isEmpty();
        assertThat(nothing.logLikelihood()).isCloseTo(0, within(1e-12));
    }

    @Test
    void logarithmsAreExaminedAndCheckedAndTheFitComesBackInTheCurvesUnits() {
        Data data = Data.trapezoid(120, 3).map(x -> Math.exp(x) + 0.1, y -> Math.exp(y / 10));
        Fit plain = BicDetector.of("L")
                .detect(NATIVE, data.map(Math::log, Math::log).curve())
                .fit();
        var detector = BicDetector.of("L").withLog(Log.XY);
        double[] withZero = data.y().clone();
        withZero[7] = 0;
        CurveBatch batch = CurveBatch.sharedX(data.x(), new double[][] {data.y(), withZero});
        var found = Checks.run(NATIVE, detector, detector.detectAll(NATIVE, batch), batch);
        assertThat(found.get(0).fit().changePoints())
                .containsExactly(IntStream.of(plain.breaks())
                        .mapToDouble(at -> data.x()[at - 1])
                        .toArray());
        assertThat(found.get(0).fit().predict(20)).isCloseTo(Math.exp(plain.predict(Math.log(20))), within(1e-9));
        assertThat(found.get(1).status()).isEqualTo(Status.NOT_POSITIVE);
        assertThat(found.get(1).culprit()).hasValue(7);
    }

    /** The mean goes from a fifth of the size to three fifths, and back. So many points share each x. */
    private static Curve steps(Family family, int n, int width, double size, long seed, int ties) {
        var random = Randomness.stream(seed, 0);
        Noise likelihood = Noise.of(family);
        double[] x = IntStream.range(0, n).map(i -> i / ties).asDoubleStream().toArray();
        double[] y = IntStream.range(0, n)
                .mapToDouble(
                        i -> Counts.draw(random, likelihood.family(), size, size * (i / width % 2 == 0 ? 0.2 : 0.6), 1))
                .toArray();
        return Curve.of(x, y).withWeights(Arrays.stream(x).map(at -> size).toArray());
    }
}
