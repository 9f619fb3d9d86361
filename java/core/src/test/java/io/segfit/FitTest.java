package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FitTest {
    private static final String BOTH = "io.segfit.Engines#both";
    private static final Model LLL = Model.of("LLL");
    private static final double[] X = IntStream.range(0, 40).asDoubleStream().toArray();
    private static final Data EXACT = new Data(X, X).map(x -> x, x -> Math.min(Math.min(3 * x, 27), 81 - 2 * x));

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource(BOTH)
    void recoversAnExactTrapezoid(Fitter fitter) {
        Fit fit = fitter.fit(LLL, EXACT.curve());
        assertThat(fit.changePoints()).containsExactly(9, 27);
        assertThat(fit.breaks()).containsExactly(10, 28);
        assertThat(fit.length()).isEqualTo(18);
        assertThat(fit.isExact()).isTrue();
        assertThat(fit.warnings()).containsExactly(Warning.VARIANCE_AT_FLOOR);
        assertThat(fit.logLikelihood()).isCloseTo(-20 * Math.log(2 * Math.PI / 12), within(1e-9));
        assertThat(fit.bic()).isCloseTo(-2 * fit.logLikelihood() + 8 * Math.log(40), within(1e-9));
        assertThat(fit.pieces().get(2).coefficients()).containsExactly(new double[] {81, -2}, within(1e-10));
        assertThat(fit.pieces().get(2).localCoefficients()).containsExactly(new double[] {27, -2}, within(1e-10));
        assertThat(fit.predict(2.5)).isCloseTo(7.5, within(1e-10));
        assertThat(fit.predict(50)).isCloseTo(-19, within(1e-10));
        assertThat(fit.residuals(EXACT.curve())).containsExactly(new double[40], within(1e-10));
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource(BOTH)
    void theFirstOfTiedBreaksWins(Fitter fitter) {
        Fit hinge = fitter.fit(
                LLL, new Data(X, X).map(x -> x, x -> Math.abs(x - 20)).curve());
        assertThat(fitter.fit(LLL.withJoin(Join.FREE), EXACT.curve()).breaks()).containsExactly(9, 27);
        assertThat(hinge.breaks()).containsExactly(3, 21);
        assertThat(hinge.warnings()).contains(Warning.SEGMENT_AT_MINIMUM);
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource(BOTH)
    void badCurvesSpareTheRestOfTheBatch(Fitter fitter) {
        Data good = Data.trapezoid(40, 1);
        FitBatch fits = fitter.fitAll(
                LLL,
                CurveBatch.of(List.of(
                        Curve.of(new double[0], new double[0]),
                        Data.trapezoid(9, 1).curve(),
                        good.map(x -> x, y -> y == good.y()[6] ? Double.NaN : y).curve(),
                        good.map(x -> x == 0 ? Double.NEGATIVE_INFINITY : x, y -> y)
                                .curve(),
                        good.map(x -> x, y -> 2).curve(),
                        new Data(X, X).map(x -> x, x -> x / 7).curve(),
                        new Data(X, X)
                                .map(x -> x, x -> Math.rint(x / 7 * 100) / 100)
                                .curve(),
                        good.map(x -> x < 3 ? 0 : 1, y -> y).curve(),
                        good.map(x -> x, y -> y * 1e200).curve(),
                        Curve.of(new double[Curve.MAX_POINTS + 1], new double[Curve.MAX_POINTS + 1]),
                        good.curve())));
        assertThat(fits)
                .extracting(Fit::status)
                .containsExactly(
                        Status.TOO_SHORT,
                        Status.TOO_SHORT,
                        Status.NOT_FINITE,
                        Status.NOT_FINITE,
                        Status.FLAT,
                        Status.STRAIGHT,
                        Status.STRAIGHT,
                        Status.NO_ADMISSIBLE_BREAKS,
                        Status.OUT_OF_RANGE,
                        Status.TOO_LONG,
                        Status.OK);
        assertThat(fits.get(1).message()).contains("9 points", "at least 10");
        assertThat(fits.get(2).message()).contains("point 7 of 40");
        assertThat(fits.length(4)).isNaN();
        assertThatIllegalStateException().isThrownBy(fits.get(4)::length).withMessageContaining("every y is the same");
        Engines.assertIdentical(fits.get(10), fitter.fit(LLL, good.curve()));
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource(BOTH)
    void aStepOfZerosAndOnesIsNotARoundedLine(Fitter fitter) {
        Curve step = new Data(X, X).map(x -> x, x -> x < 15 ? 0 : 1).curve();
        assertThat(fitter.fit(LLL.withJoin(Join.FREE), step).breaks()).contains(15);
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource(BOTH)
    void everyKindOfBatchGivesTheSingleFits(Fitter fitter) {
        int curves = 300;
        for (Data.Grid grid : List.of(Data.Grid.TIED, Data.Grid.SHUFFLED)) {
            double[] x = Data.of(25, grid, Data.Signal.CLEAR, 1).x();
            double[][] ys = IntStream.range(0, curves)
                    .mapToObj(c ->
                            c % 7 == 0 ? new double[25] : Simulation.trapezoid().y(x, 1, c))
                    .toArray(double[][]::new);
            double[] allX =
                    Arrays.stream(ys).flatMapToDouble(y -> Arrays.stream(x)).toArray();
            double[] allY = Arrays.stream(ys).flatMapToDouble(Arrays::stream).toArray();
            FitBatch shared = fitter.fitAll(LLL, CurveBatch.sharedX(x, ys));
            FitBatch ragged = fitter.fitAll(
                    LLL,
                    CurveBatch.ragged(
                            allX,
                            allY,
                            IntStream.rangeClosed(0, curves).map(c -> 25 * c).toArray()));
            for (int c = 0; c < curves; c++) {
                Fit single = fitter.fit(LLL, Curve.of(x, ys[c]));
                Engines.assertIdentical(shared.get(c), single);
                Engines.assertIdentical(ragged.get(c), single);
            }
        }
    }

    @Test
    void curvesThatHappenToShareTheirXAreFittedAsEachIsAlone() {
        Model model = Model.of("LLL");
        List<Curve> curves = IntStream.range(0, 14)
                .mapToObj(c -> {
                    Data data = Data.trapezoid(c == 9 ? 50 : 60, c);
                    data.x()[20] += c % 5 == 3 ? 0.01 : 0;
                    data.y()[7] = c == 0 || c == 6 ? Double.NaN : data.y()[7];
                    return data.curve();
                })
                .toList();
        try (Fitter fitter = Fitter.builder().threads(1).build()) {
            FitBatch fits = fitter.fitAll(model, CurveBatch.of(curves));
            for (int c = 0; c < curves.size(); c++) {
                Fit alone = fitter.fit(model, curves.get(c));
                assertThat(fits.get(c).status()).isEqualTo(alone.status());
                if (alone.isOk()) {
                    assertThat(fits.logLikelihood(c)).isEqualTo(alone.logLikelihood());
                }
            }
        }
    }

    @Test
    void aResultCanBeFilledAgainWithoutDisturbingItsFits() {
        FitBatch fits = Engines.NATIVE.fitAll(LLL, Simulation.trapezoid().batch(5, 60, 1));
        Fit kept = fits.get(0);
        double length = fits.lengths()[0];
        assertThat(Engines.NATIVE.fitAll(Model.of("LQL"), Simulation.trapezoid().batch(2, 90, 2), fits))
                .isSameAs(fits);
        assertThat(fits.size()).isEqualTo(2);
        assertThat(kept.length()).isEqualTo(length);
        assertThat(fits.changePoints(1)[1]).isEqualTo(fits.get(1).changePoints()[1]);
        assertThat(fits.localCoefficient(1, 1, 2))
                .isEqualTo(fits.get(1).pieces().get(1).localCoefficients()[2]);
        assertThat(fits.bic(1)).isEqualTo(fits.get(1).bic());
        Curve curve = Data.trapezoid(60, 1)
                .curve()
                .withCovariate("z", Data.noise(60, 2).y());
        Engines.NATIVE.fitAll(LLL.withMinPoints(20), CurveBatch.of(List.of(curve)), fits);
        assertThat(fits.covariateCoefficient(0, 0)).isEqualTo(fits.get(0).covariateCoefficients()[0]);
        assertThat(fits.hasWarning(0, Warning.SEGMENT_AT_MINIMUM)).isTrue();
        assertThat(fits.hasWarning(0, Warning.TIME_LIMIT)).isFalse();
    }

    @Test
    void wrongArgumentsAreNamed() {
        double[] three = new double[3];
        assertThatIllegalArgumentException().isThrownBy(() -> Model.of("LXL")).withMessageContaining("LXL");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Model.of("LQL").withMinPoints(2))
                .withMessageContaining("from 3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> LLL.withResolution(Double.NaN))
                .withMessageContaining("NaN");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Curve.of(three, new double[4]))
                .withMessageContaining("y has 4");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CurveBatch.sharedX(three, new double[][] {three, X}))
                .withMessageContaining("row 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CurveBatch.ragged(three, three, new int[] {0, 4}))
                .withMessageContaining("offsets[1]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CurveBatch.ragged(three, three, new int[] {-1, 2}))
                .withMessageContaining("offsets[0]");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Fitter.builder().threads(0))
                .withMessageContaining("not 0");
    }

    @Test
    void aLongCurveIsLocatedToAFewPoints() {
        Fit fit = Engines.NATIVE
                .fitAll(LLL, Simulation.trapezoid().batch(1, 600_000, 3))
                .get(0);
        assertThat(fit.changePoints()).containsExactly(new double[] {1, 5}, within(1e-3));
        assertThat(fit.pieces().get(1).variance()).isCloseTo(5, within(0.05));
    }
}
