package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Rows that say nothing, and the order of rows that tie, have no effect on a fit. */
class SelectionTest {
    private static final double[] X = IntStream.range(0, 16).asDoubleStream().toArray();
    private static final double[] Y = {0, 4, 0, 5, 3, 0, 4, 6, 11, 15, 19, 24, 0, 33, 36, 38};
    private static final double[] SIZES = {0, 40, 9, 41, 38, 0, 40, 42, 40, 39, 40, 41, 0, 40, 40, 40};
    private static final int[] OBSERVED =
            IntStream.range(0, 16).filter(i -> SIZES[i] > 0).toArray();
    private static final Curve GAPS = Curve.of(X, Y).withWeights(SIZES);
    private static final Curve REST =
            Curve.of(pick(X, OBSERVED), pick(Y, OBSERVED)).withWeights(pick(SIZES, OBSERVED));

    @ParameterizedTest
    @EnumSource(names = {"POISSON", "BINOMIAL"})
    void nothingCountedInNothingIsDropped(Family family) {
        for (Log log : List.of(Log.NONE, Log.X)) {
            Model model = Model.of("CL").withFamily(family).withLog(log);
            Engines.both().forEach(fitter -> {
                FitBatch fits = fitter.fitAll(model, CurveBatch.of(List.of(REST, GAPS)));
                assertThat(fits).extracting(Fit::dropped).containsExactly(0, 3);
                assertThat(fits).extracting(Fit::size).containsExactly(13, 13);
                Engines.assertIdentical(fits.get(1), fits.get(0));
                assertThat(fits.get(1).bic()).isEqualTo(fits.get(0).bic());
                assertThat(fits.get(1).fittedValues(GAPS)).hasSize(16).startsWith(0);
            });
            assertThat(inferences(model, GAPS))
                    .usingRecursiveComparison()
                    .ignoringFieldsMatchingRegexes(".*dropped")
                    .withComparatorForType(Double::compare, Double.class)
                    .isEqualTo(inferences(model, REST));
        }
    }

    @Test
    void detectionDropsThemToo() {
        BicDetector steps = BicDetector.of("C").withFamily(Family.POISSON);
        CurveBatch curves = CurveBatch.of(List.of(REST, GAPS));
        var found = Checks.run(Engines.NATIVE, steps, steps.detectAll(Engines.NATIVE, curves), curves);
        assertThat(found.get(1).fit().changePoints()).isNotEmpty();
        assertThat(found.get(1).fit().dropped()).isEqualTo(3);
        Engines.assertIdentical(found.get(1).fit(), found.get(0).fit());
    }

    @Test
    void aCountInNoExposureFailsAndIsNamedAsGiven() {
        double[] y = Y.clone();
        y[12] = 2;
        Engines.both().forEach(fitter -> {
            Fit fit = fitter.fit(
                    Model.of("CL").withFamily(Family.POISSON), Curve.of(X, y).withWeights(SIZES));
            assertThat(fit.status()).isEqualTo(Status.BAD_WEIGHT);
            assertThat(fit.culprit()).hasValue(12);
            assertThat(fit.message()).contains("point 13 of 16");
            assertThat(fitter.fit(Model.of("CL"), GAPS).status()).isEqualTo(Status.BAD_WEIGHT);
            Curve empty = Curve.of(X, new double[16]).withWeights(new double[16]);
            assertThat(fitter.fit(Model.of("CL").withFamily(Family.POISSON), empty)
                            .status())
                    .isEqualTo(Status.TOO_SHORT);
        });
    }

    @Test
    void aStudentFitDoesNotDependOnTheOrderOfTiedRows() {
        Model model = Model.of("LL").withFamily(Family.STUDENT).withDegreesOfFreedom(2);
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            Data data = Data.doses(seed).map(x -> x, y -> random.nextInt(5) == 0 ? y + 15 : y);
            List<Integer> rows =
                    new ArrayList<>(IntStream.range(0, data.x().length).boxed().toList());
            Collections.shuffle(rows, random);
            int[] order = rows.stream().mapToInt(Integer::intValue).toArray();
            Curve shuffled = Curve.of(pick(data.x(), order), pick(data.y(), order));
            Engines.both()
                    .forEach(fitter ->
                            Engines.assertIdentical(fitter.fit(model, shuffled), fitter.fit(model, data.curve())));
        }
    }

    private static List<Object> inferences(Model model, Curve curve) {
        Fitter fitter = Engines.NATIVE;
        Fit fit = fitter.fit(model, curve);
        return List.of(
                Checks.run(fitter, fit, curve).warnings(),
                fit.isAutocorrelated(curve),
                Summary.of(fit, curve, 0.95).prediction(9),
                StandardErrors.of(fit, curve),
                Intervals.profile().around(fitter, fit, curve).changePoints(),
                Intervals.bootstrap()
                        .withReplicates(39)
                        .around(fitter, fit, curve)
                        .changePoints(),
                ChangeTest.create().withReplicates(19).test(fitter, fit, curve),
                fitter.profile(model, curve));
    }

    private static double[] pick(double[] values, int[] positions) {
        return Arrays.stream(positions).mapToDouble(i -> values[i]).toArray();
    }
}
