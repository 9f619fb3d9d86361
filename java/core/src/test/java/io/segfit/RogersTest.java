package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The tables of A. N. Rogers, "A Nonparametric Method for Ascertaining Change Points in Regression Regimes"
 * (Georgia Southern University, 2010), on her weekly index of how close a whale keeps to her calf.
 */
class RogersTest {
    private static final double[] WEEK =
            IntStream.rangeClosed(1, 20).asDoubleStream().toArray();
    private static final double[] OTHER = {
        -1, .25, .45, 1, .6, -.05, .04, .09, .3, .36, -1, 1, -.6, -.05, 1, .6, .36, .12, .5, .1
    };
    private static final double[] INDEX = {
        1, .5, .2, .11, .15, .21, .16, .12, .11, .09, .04, .29, 0, .11, .05, 0, .02, .15, .1, .09
    };
    private static final Curve WHALES = Curve.of(WEEK, INDEX);
    private static final Model TWO_LINES = Model.of("LL").withJoin(Join.FREE).withVariance(Variance.SEPARATE);
    /** Half of the last printed digit. */
    private static final double PRINTED = 0.000501;

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("io.segfit.Engines#both")
    void tables22And23(Fitter fitter) {
        // Table 2.2 does not quite follow from the x that are printed, which have two decimals.
        assertTwoLines(fitter, Curve.of(OTHER, INDEX).withOrder(WEEK), TABLE_22, 0.00055, 0.0041);
        assertTwoLines(fitter, WHALES, TABLE_23, PRINTED, PRINTED);
    }

    @Test
    void table24() {
        Model quandt = Model.of(Method.QUANDT);
        double[] profile = Engines.NATIVE.profile(quandt, WHALES).get(0).logLikelihoods();
        for (double[] row : rows(TABLE_24)) {
            int at = (int) row[0];
            Fit fit = Engines.NATIVE.fit(quandt.withBreaks(at), WHALES);
            Piece line = fit.pieces().get(0);
            double[] ours = {
                at,
                line.coefficients()[0],
                line.coefficients()[1],
                at * line.variance(),
                (20 - at) * fit.pieces().get(1).variance(),
                profile[at - 3]
            };
            assertThat(ours).containsExactly(row, within(PRINTED));
        }
    }

    @Test
    void table42() {
        Fit quandt = Engines.NATIVE.fit(Model.of(Method.QUANDT), WHALES);
        Fit mmnpr = Engines.NATIVE.fit(Model.of(Method.MMNPR), WHALES);
        assertThat(quandt.breaks()).containsExactly(3);
        assertThat(quandt.pieces().get(0).coefficients()).containsExactly(new double[] {1.36667, -0.4}, within(1e-5));
        assertThat(mmnpr.breaks()).containsExactly(5);
        assertThat(mmnpr.root().orElseThrow()).isCloseTo(5.947, within(PRINTED));
        assertThat(mmnpr.pieces().get(0).coefficients()).containsExactly(new double[] {1.237, -0.204}, within(PRINTED));
        assertThat(mmnpr.isExact()).isFalse();
    }

    @Test
    void theMedianOfManySlopesIsFoundWithoutHoldingThem() {
        Simulation design =
                Simulation.of(new double[] {0, 500, 1500}, new double[][] {{0, 1}, {500}}, new double[] {400, 400});
        double[] x = design.x(1500);
        double[] y = design.y(x, 1, 0);
        double moment = Arrays.stream(y).map(value -> value - y[0]).sum();
        double[] slopes = IntStream.range(0, 1500)
                .boxed()
                .flatMapToDouble(i -> IntStream.range(0, i).mapToDouble(j -> (y[i] - y[j]) / (i - j)))
                .filter(slope -> slope > 24 * moment / 4499 / 4499 && slope < 3 * moment / 8990)
                .sorted()
                .toArray();
        assertThat(slopes).hasSizeGreaterThan(100_000);
        assertThat(Engines.NATIVE
                        .fit(Model.of(Method.MMNPR), Curve.of(x, y))
                        .pieces()
                        .get(0)
                        .coefficients()[1])
                .isEqualTo((slopes[(slopes.length - 1) / 2] + slopes[slopes.length / 2]) / 2);
    }

    @Test
    void whatMmnprCannotDoIsSaid() {
        Model mmnpr = Model.of(Method.MMNPR);
        assertThat(Engines.NATIVE.fit(mmnpr, Curve.of(OTHER, INDEX)).status()).isEqualTo(Status.UNEVEN_X);
        Curve balanced = new Data(WEEK, WEEK)
                .map(x -> x, x -> x == 5 ? 1 : x == 9 ? -1 : 0)
                .curve();
        assertThat(Engines.NATIVE.fit(mmnpr, balanced).message()).contains("no pairwise slope");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Engines.NATIVE.fit(mmnpr, WHALES.withWeights(WEEK)))
                .withMessageContaining("weights");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Engines.NATIVE.fit(mmnpr.withJoin(Join.FREE), WHALES))
                .withMessageContaining("free joins");
    }

    /** Her deviations are the unbiased ones, and her L(t) takes their logarithms to base 10. */
    private static void assertTwoLines(Fitter fitter, Curve curve, String table, double estimates, double likelihood) {
        assertThat(fitter.fit(TWO_LINES, curve).breaks()).containsExactly(3);
        for (double[] row : rows(table)) {
            int at = (int) row[0];
            Fit fit = fitter.fit(TWO_LINES.withBreaks(at), curve);
            double[] before = fit.pieces().get(0).coefficients();
            double[] after = fit.pieces().get(1).coefficients();
            double first = Math.sqrt(fit.pieces().get(0).variance() * at / (at - 2));
            double second = Math.sqrt(fit.pieces().get(1).variance() * (20 - at) / (18 - at));
            double printed =
                    -10 * Math.log10(2 * Math.PI) - at * Math.log10(first) - (20 - at) * Math.log10(second) - 10;
            assertThat(new double[] {at, before[0], before[1], after[0], after[1], first, second})
                    .containsExactly(Arrays.copyOf(row, 7), within(estimates));
            assertThat(printed).isCloseTo(row[7], within(likelihood));
        }
    }

    private static double[][] rows(String table) {
        return table.lines()
                .map(line -> Arrays.stream(line.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static final String TABLE_22 = """
            3 0.517 -0.498 0.095 0.041 0.143 0.074 3.786
            4 0.534 -0.463 0.096 0.046 0.110 0.076 3.758
            5 0.516 -0.479 0.095 0.043 0.104 0.079 3.504
            6 0.454 -0.443 0.085 0.051 0.173 0.074 2.431
            7 0.411 -0.426 0.078 0.054 0.192 0.074 1.769
            8 0.378 -0.417 0.075 0.056 0.200 0.076 1.028
            9 0.364 -0.424 0.073 0.055 0.192 0.080 0.528
            10 0.353 -0.432 0.074 0.056 0.184 0.085 0.072
            11 0.265 -0.215 0.067 0.069 0.258 0.090 -2.098
            12 0.277 -0.171 0.066 -0.002 0.254 0.060 -1.074
            13 0.242 -0.117 0.107 -0.086 0.263 0.048 -1.182
            14 0.232 -0.113 0.107 -0.086 0.255 0.053 -2.022
            15 0.229 -0.123 0.134 -0.184 0.246 0.053 -2.437
            16 0.221 -0.134 0.121 -0.116 0.240 0.060 -3.160
            17 0.213 -0.138 0.124 -0.045 0.235 0.043 -3.187
            """;

    private static final String TABLE_23 = """
            3 1.367 -0.400 0.171 -0.005 0.082 0.072 4.724
            4 1.195 -0.297 0.186 -0.006 0.145 0.073 3.522
            5 1.019 -0.209 0.188 -0.007 0.200 0.076 2.292
            6 0.871 -0.145 0.156 -0.005 0.231 0.077 1.454
            7 0.783 -0.113 0.135 -0.003 0.230 0.079 0.814
            8 0.724 -0.093 0.127 -0.003 0.223 0.083 0.221
            9 0.674 -0.078 0.120 -0.002 0.216 0.087 -0.346
            10 0.635 -0.067 0.127 -0.003 0.210 0.092 -0.864
            11 0.609 -0.061 0.210 -0.008 0.202 0.095 -1.146
            12 0.541 -0.045 -0.112 0.011 0.220 0.053 0.094
            13 0.534 -0.044 -0.041 0.007 0.210 0.056 -0.418
            14 0.507 -0.038 -0.247 0.018 0.207 0.050 -0.564
            15 0.492 -0.035 -0.396 0.026 0.200 0.053 -1.121
            16 0.483 -0.034 -0.206 0.016 0.194 0.060 -1.712
            17 0.470 -0.032 0.683 -0.030 0.189 0.016 -0.324
            """;

    private static final String TABLE_24 = """
            3 1.367 -0.400 0.007 0.152 20.857
            4 1.195 -0.297 0.042 0.245 14.158
            5 1.019 -0.209 0.119 0.336 9.451
            6 0.871 -0.145 0.214 0.207 11.137
            7 0.783 -0.113 0.264 0.187 10.657
            8 0.724 -0.093 0.297 0.204 9.239
            9 0.674 -0.078 0.328 0.210 8.314
            10 0.635 -0.067 0.353 0.220 7.422
            11 0.609 -0.061 0.367 0.267 6.155
            12 0.541 -0.045 0.485 0.055 10.820
            13 0.534 -0.044 0.487 0.096 7.990
            14 0.507 -0.038 0.512 0.071 8.093
            15 0.492 -0.035 0.523 0.075 7.282
            16 0.483 -0.034 0.527 0.095 6.422
            17 0.470 -0.032 0.536 0.099 6.117
            """;
}
