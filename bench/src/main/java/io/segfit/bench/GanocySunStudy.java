package io.segfit.bench;

import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Join;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Prior;
import io.segfit.Simulation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.StreamSupport;

/** Reruns Tables 1 to 4 of Ganocy and Sun. */
final class GanocySunStudy {
    private static final int CURVES = 1000;
    private static final int[] SIZES = {60, 120, 240};
    private static final List<String> METHODS = List.of("free", "continuous", "MMP");
    /** Their MMP adds one to each shape where its formulas take one off, so their 10 is 12 here. */
    private static final List<Model> MODELS = List.of(
            Model.of("LLL").withJoin(Join.FREE),
            Model.of("LLL"),
            Model.of(Method.MMP).withPriors(Prior.gamma(12, 40), Prior.gamma(12, 80)));

    private static final List<String> NAMES = List.of(
            "outer variance",
            "middle variance",
            "a0",
            "a1",
            "b0",
            "b1",
            "c0",
            "c1",
            "change point 1",
            "change point 2");
    private static final double[] TRUTH = {2, 5, 0, 20, 20, 0, 120, -20, 1, 5};
    /** By size and parameter: the mean and the root mean squared error, which they head MSE, for each method. */
    private static final String TABLES_1_TO_3 = """
            1.465 0.778 1.622 0.702 2.590 0.650
            4.715 1.149 4.832 1.106 5.629 0.935
            0.123 0.881 0.040 0.838 0.129 0.877
            19.636 1.894 19.966 1.592 19.661 1.739
            19.871 1.051 20.024 1.060 19.864 1.070
            0.022 0.327 0.004 0.326 0.022 0.332
            118.64 10.82 120.46 9.427 118.68 10.40
            -19.766 1.930 -20.081 1.695 -19.771 1.862
            1.008 0.158 1.005 0.068 1.054 0.153
            4.911 0.178 4.997 0.069 4.864 0.197
            1.720 0.519 1.90 0.475 2.404 0.491
            4.881 0.823 4.924 0.811 5.400 0.748
            0.098 0.643 0.038 0.623 0.110 0.653
            19.763 1.263 19.969 1.145 19.735 1.282
            19.923 0.737 20.012 0.710 19.920 0.754
            0.009 0.227 0.001 0.218 0.009 0.232
            119.187 7.467 120.412 6.645 119.022 7.571
            -19.858 1.339 -20.072 1.198 -19.828 1.358
            1.032 0.118 1.002 0.044 1.057 0.127
            4.940 0.132 5.000 0.045 4.912 0.147
            1.841 0.349 1.885 0.324 2.241 0.344
            4.963 0.573 4.964 0.567 5.242 0.557
            0.056 0.451 0.013 0.438 0.058 0.454
            19.833 0.870 19.976 0.792 19.829 0.875
            19.945 0.517 19.990 0.489 19.938 0.523
            0.009 0.162 0.006 0.153 0.009 0.165
            119.420 5.032 119.982 4.485 119.399 5.123
            -19.897 0.906 -19.996 0.811 -19.894 0.922
            1.027 0.091 1.001 0.031 1.043 0.097
            4.961 0.094 4.998 0.031 4.946 0.102
            """;
    /** By method, size and change point: 2.5%, 5%, the mean, 95% and 97.5%. Their third size is printed as 180. */
    private static final String TABLE_4 = """
            0.70 0.70 1.01 1.20 1.30
            4.60 4.70 4.91 5.20 5.20
            0.80 0.80 1.03 1.20 1.25
            4.70 4.75 4.94 5.15 5.15
            0.83 0.88 1.03 1.18 1.20
            4.80 4.83 4.96 5.10 5.15
            0.90 0.90 1.01 1.10 1.10
            4.90 4.90 5.00 5.10 5.10
            0.90 0.95 1.00 1.05 1.10
            4.90 4.95 5.00 5.05 5.10
            0.95 0.95 1.00 1.05 1.08
            4.95 4.95 5.00 5.05 5.05
            0.70 0.80 1.05 1.30 1.30
            4.60 4.60 4.86 5.10 5.20
            0.80 0.85 1.06 1.25 1.25
            4.70 4.70 4.91 5.10 5.15
            0.85 0.88 1.04 1.18 1.20
            4.78 4.80 4.95 5.10 5.13
            """;

    private GanocySunStudy() {}

    static void print() {
        double[][][][] estimates = new double[SIZES.length][MODELS.size()][][];
        try (Fitter fitter = Fitter.create()) {
            for (int size = 0; size < SIZES.length; size++) {
                for (int method = 0; method < MODELS.size(); method++) {
                    estimates[size][method] = StreamSupport.stream(
                                    fitter.fitAll(
                                                    MODELS.get(method),
                                                    Simulation.trapezoid().batch(CURVES, SIZES[size], 1))
                                            .spliterator(),
                                    false)
                            .map(GanocySunStudy::parameters)
                            .toArray(double[][]::new);
                }
            }
        }
        printMoments(estimates);
        printQuantiles(estimates);
    }

    private static void printMoments(double[][][][] estimates) {
        Markdown.table(
                "Ganocy and Sun's Tables 1 to 3: ours (theirs), 1,000 curves each",
                "points",
                "parameter",
                "free: mean",
                "RMSE",
                "continuous: mean",
                "RMSE",
                "MMP: mean",
                "RMSE");
        double[][] theirs = Figures.parse(TABLES_1_TO_3);
        for (int row = 0; row < theirs.length; row++) {
            int size = row / NAMES.size();
            int p = row % NAMES.size();
            List<Object> cells = new ArrayList<>(List.of(SIZES[size], NAMES.get(p)));
            for (int method = 0; method < MODELS.size(); method++) {
                double[] values = column(estimates[size][method], p);
                double mean = Arrays.stream(values).average().orElseThrow();
                double error = Math.sqrt(Arrays.stream(values)
                        .map(v -> (v - TRUTH[p]) * (v - TRUTH[p]))
                        .average()
                        .orElseThrow());
                cells.addAll(List.of(
                        Figures.beside(mean, theirs[row][2 * method]),
                        Figures.beside(error, theirs[row][2 * method + 1])));
            }
            Markdown.row(cells.toArray());
        }
    }

    private static void printQuantiles(double[][][][] estimates) {
        Markdown.table(
                "Their Table 4: quantiles of the change points",
                "method",
                "points",
                "change point",
                "2.5%",
                "5%",
                "mean",
                "95%",
                "97.5%");
        double[][] theirs = Figures.parse(TABLE_4);
        for (int row = 0; row < theirs.length; row++) {
            double[] sorted = Arrays.stream(column(estimates[row / 2 % 3][row / 6], 8 + row % 2))
                    .sorted()
                    .toArray();
            double[] ours = {
                sorted[24], sorted[49], Arrays.stream(sorted).average().orElseThrow(), sorted[950], sorted[975]
            };
            List<Object> cells = new ArrayList<>(List.of(METHODS.get(row / 6), SIZES[row / 2 % 3], 1 + row % 2));
            for (int c = 0; c < ours.length; c++) {
                cells.add(Figures.beside(ours[c], theirs[row][c]));
            }
            Markdown.row(cells.toArray());
        }
    }

    private static double[] column(double[][] rows, int index) {
        return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
    }

    private static double[] parameters(Fit fit) {
        double[] a = fit.pieces().get(0).coefficients();
        double[] b = fit.pieces().get(1).coefficients();
        double[] c = fit.pieces().get(2).coefficients();
        return new double[] {
            fit.pieces().get(0).variance(),
            fit.pieces().get(1).variance(),
            a[0],
            a[1],
            b[0],
            b[1],
            c[0],
            c[1],
            fit.changePoints()[0],
            fit.changePoints()[1]
        };
    }
}
