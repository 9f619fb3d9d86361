package io.segfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jblas.DoubleMatrix;
import org.jblas.Solve;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Judges the reference by LAPACK's least squares on raw design matrices, which shares no code with it. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class JblasJudgeTest {
    private record Judged(int j, int k, double logLikelihood, double[] fitted) {}

    /** jblas needs a Fortran runtime that it does not bring, and that comes with OpenBLAS. */
    @BeforeAll
    static void loadFortran() {
        assertThat(Engines.NATIVE.info().blas().orElseThrow()).startsWith("OpenBLAS");
    }

    static Stream<Model> models() {
        return Stream.of("LLL", "LQL")
                .flatMap(shapes -> Stream.of(Join.CONTINUOUS, Join.FREE).map(Model.of(shapes)::withJoin))
                .flatMap(model -> Arrays.stream(Variance.values()).map(model::withVariance));
    }

    @ParameterizedTest
    @MethodSource("models")
    void theReferenceFindsTheSameMaximum(Model model) {
        for (Data.Signal signal : List.of(Data.Signal.CLEAR, Data.Signal.NOISE, Data.Signal.SPIKE)) {
            Data data = Data.of(27, Data.Grid.IRREGULAR, signal, 7);
            Judged best = null;
            for (int j = 3; j < 27; j++) {
                for (int k = j + (model.segments().equals("LQL") ? 5 : 4); k <= 27 - 3; k++) {
                    Judged pair = chirls(model, data, j, k);
                    best = best == null || pair.logLikelihood() > best.logLikelihood() ? pair : best;
                }
            }
            Fit fit = Engines.REFERENCE.fit(model, data.curve());
            assertThat(fit.breaks()).containsExactly(best.j(), best.k());
            assertThat(fit.logLikelihood()).isCloseTo(best.logLikelihood(), within(1e-8));
            assertThat(fit.fittedValues(data.curve())).containsExactly(best.fitted(), within(1e-6));
        }
    }

    private static Judged chirls(Model model, Data data, int j, int k) {
        int n = data.x().length;
        int[] groups = new int[n];
        Arrays.setAll(groups, i -> switch (model.variance()) {
            case COMMON -> 0;
            case ENDS -> segment(i, j, k) % 2;
            case SEPARATE -> segment(i, j, k);
        });
        DoubleMatrix y = new DoubleMatrix(data.y());
        DoubleMatrix deviations = DoubleMatrix.ones(n);
        DoubleMatrix fitted = y;
        boolean joined = model.join() == Join.CONTINUOUS;
        for (int round = 0; round < (joined ? 2000 : 1); round++) {
            DoubleMatrix design = design(model, data.x(), j, k, round > 0);
            fitted = design.mmul(Solve.solveLeastSquares(design.divColumnVector(deviations), y.div(deviations)));
            DoubleMatrix before = deviations;
            deviations = deviations(y.sub(fitted), groups);
            if (round > 0 && deviations.div(before).sub(1).normmax() < 1e-10) {
                break;
            }
        }
        double logLikelihood = Arrays.stream(deviations.data)
                .map(sd -> -(Math.log(2 * Math.PI * sd * sd) + 1) / 2)
                .sum();
        return new Judged(j, k, logLikelihood, fitted.data);
    }

    private static DoubleMatrix deviations(DoubleMatrix residuals, int[] groups) {
        double[] squares = new double[3];
        int[] counts = new int[3];
        for (int i = 0; i < groups.length; i++) {
            squares[groups[i]] += residuals.get(i) * residuals.get(i);
            counts[groups[i]]++;
        }
        return new DoubleMatrix(Arrays.stream(groups)
                .mapToDouble(g -> Math.sqrt(squares[g] / counts[g]))
                .toArray());
    }

    /** The paper's equations (2), and (8) and (9). */
    private static DoubleMatrix design(Model model, double[] x, int j, int k, boolean joined) {
        double[][] rows = new double[x.length][];
        for (int i = 0; i < x.length; i++) {
            List<Double> row = new ArrayList<>();
            double middle = Math.min(Math.max(x[i], x[j - 1]), x[k - 1]) - x[j - 1];
            if (joined) {
                row.addAll(List.of(1.0, Math.min(x[i], x[j - 1]), middle, Math.max(x[i] - x[k - 1], 0)));
            }
            for (int s = 0; s < 3 && !joined; s++) {
                row.addAll(segment(i, j, k) == s ? List.of(1.0, x[i]) : List.of(0.0, 0.0));
            }
            if (model.segments().equals("LQL")) {
                row.add(joined || segment(i, j, k) == 1 ? middle * middle : 0);
            }
            rows[i] = row.stream().mapToDouble(Double::doubleValue).toArray();
        }
        return new DoubleMatrix(rows);
    }

    private static int segment(int point, int j, int k) {
        return point < j ? 0 : point < k ? 1 : 2;
    }
}
