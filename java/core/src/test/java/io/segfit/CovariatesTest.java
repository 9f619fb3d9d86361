package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CovariatesTest {
    private static final int N = 60;
    private static final Data PLAIN = Data.trapezoid(N, 1);
    private static final double[] LOAD = new Random(2).doubles(N, 100, 110).toArray();
    private static final double[] HEAT = new Random(3).doubles(N).toArray();

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("io.segfit.Engines#both")
    void anAddedEffectComesBackAsItsCoefficient(Fitter fitter) {
        Curve before = PLAIN.curve().withCovariate("load", LOAD);
        Curve after = Curve.of(
                        PLAIN.x(),
                        IntStream.range(0, N)
                                .mapToDouble(i -> PLAIN.y()[i] + 7 * LOAD[i])
                                .toArray())
                .withCovariate("load", LOAD);
        Fit without = fitter.fit(Model.of("LLL"), before);
        Fit with = fitter.fit(Model.of("LLL"), after);
        assertThat(with.breaks()).isEqualTo(without.breaks());
        assertThat(with.covariateCoefficients()[0] - without.covariateCoefficients()[0])
                .isCloseTo(7, within(1e-8));
        assertThat(with.residuals(after)).containsExactly(without.residuals(before), within(1e-7));
    }

    @Test
    void aStepThatCanCoincideWithABreakIsFitted() {
        Curve curve = PLAIN.curve()
                .withCovariate(
                        "shift",
                        IntStream.range(0, N).mapToDouble(i -> i < 30 ? 0 : 1).toArray());
        Engines.assertAllAgree(Model.of("LLL").withJoin(Join.FREE), curve);
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("io.segfit.Engines#both")
    void collinearCovariatesAreNamed(Fitter fitter) {
        Curve curve = PLAIN.curve().withCovariate("load", LOAD).withCovariate("heat", HEAT);
        double[] mix = IntStream.range(0, N)
                .mapToDouble(i -> 3 - 2 * LOAD[i] + PLAIN.x()[i])
                .toArray();
        Fit fit = fitter.fit(Model.of("LLL"), curve.withCovariate("mix", mix));
        assertThat(fit.status()).isEqualTo(Status.COLLINEAR);
        assertThat(fit.message()).contains("mix is collinear with load and x").doesNotContain("heat");
        assertThat(fitter.fit(Model.of("LLL"), curve.withCovariate("one", new double[N]))
                        .message())
                .contains("one is constant");
    }

    /** The two differ at every point, but by next to nothing beside the one value that they share. */
    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("io.segfit.Engines#both")
    void oneHugeValueAnywhereMakesCovariatesCollinear(Fitter fitter) {
        for (int at = 0; at < N; at++) {
            double[] load = LOAD.clone();
            double[] heat = HEAT.clone();
            load[at] = 1e12;
            heat[at] = 1e12;
            Curve curve = PLAIN.curve().withCovariate("load", load).withCovariate("heat", heat);
            assertThat(fitter.fit(Model.of("LLL"), curve).status()).isEqualTo(Status.COLLINEAR);
        }
    }

    /** Enough for their system to go to OpenBLAS, where there is one. */
    @Test
    void thirtyCovariatesAreFitted() {
        Curve curve = Data.trapezoid(100, 1).curve();
        for (int c = 0; c < 30; c++) {
            curve = curve.withCovariate(
                    "z" + c, new Random(100 + 7919L * c).doubles(100).toArray());
        }
        Engines.assertAllAgree(Model.of("LL"), curve);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void openBlasStartsNoThreads() throws IOException {
        assertThat(Engines.NATIVE.info().blas().orElseThrow()).startsWith("OpenBLAS");
        // blas_num_threads is the size of its pool, and stays above one even after the pool is idled.
        String file = Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.endsWith("libopenblas.so.0"))
                .findFirst()
                .orElseThrow();
        var library = com.sun.jna.NativeLibrary.getInstance(file.substring(file.indexOf('/')));
        assertThat(library.getFunction("openblas_get_num_threads").invokeInt(new Object[0]))
                .isOne();
        assertThat(library.getGlobalVariableAddress("blas_num_threads").getInt(0))
                .isOne();
    }
}
