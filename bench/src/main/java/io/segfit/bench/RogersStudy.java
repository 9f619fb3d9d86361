package io.segfit.bench;

import io.segfit.CurveBatch;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Method;
import io.segfit.Model;
import io.segfit.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.StreamSupport;

/** Reruns Table 4.3 of Rogers (2010). */
final class RogersStudy {
    private static final int RUNS = 2000;
    /** N, t0, intercept, slope, sd; then her mean t0, intercept and slope by Quandt's method and by MMNPR. */
    private static final String TABLE = """
            20 5 0.90 -0.20 0.05 4.992 0.900 -0.201 6.224 0.891 -0.156
            20 5 0.90 -0.20 0.03 4.996 0.901 -0.200 5.956 0.896 -0.162
            20 5 0.50 -0.20 0.05 5.020 0.495 -0.199 6.280 0.489 -0.154
            20 5 0.50 -0.20 0.03 5.000 0.500 -0.200 5.940 0.494 -0.162
            20 10 0.90 -0.10 0.03 9.984 0.901 -0.100 10.556 0.983 -0.104
            20 10 0.90 -0.10 0.02 9.960 0.901 -0.100 10.896 0.986 -0.102
            20 10 0.50 -0.10 0.03 9.996 0.501 -0.100 10.620 0.589 -0.104
            20 10 0.50 -0.10 0.02 9.980 0.501 -0.100 10.932 0.588 -0.102
            30 10 0.90 -0.10 0.03 10.004 0.899 -0.100 10.932 0.948 -0.095
            30 10 0.90 -0.10 0.02 9.992 0.901 -0.100 10.764 0.946 -0.096
            30 10 0.50 -0.10 0.03 9.996 0.502 -0.100 10.916 0.550 -0.095
            30 10 0.50 -0.10 0.02 9.996 0.500 -0.100 10.784 0.550 -0.096
            30 15 0.90 -0.07 0.02 14.980 0.900 -0.070 16.900 1.003 -0.072
            30 15 0.90 -0.07 0.01 15.000 0.900 -0.070 17.660 1.009 -0.071
            30 15 0.50 -0.07 0.02 14.992 0.501 -0.070 16.796 0.602 -0.072
            30 15 0.50 -0.07 0.01 15.000 0.500 -0.070 17.644 0.609 -0.071
            """;

    private RogersStudy() {}

    static void print() {
        Markdown.table(
                "Rogers' Table 4.3: our means of " + RUNS + " runs (hers of 250)",
                "N, t0, intercept, slope, sd",
                "Quandt t0",
                "intercept",
                "slope",
                "MMNPR t0",
                "intercept",
                "slope",
                "no estimate");
        try (Fitter fitter = Fitter.create()) {
            double[][] table = Figures.parse(TABLE);
            for (int r = 0; r < table.length; r++) {
                double[] row = table[r];
                double variance = row[4] * row[4];
                CurveBatch curves = Simulation.of(
                                new double[] {1, row[1], row[0] + 1},
                                new double[][] {{row[2], row[3]}, {row[2] + row[3] * row[1]}},
                                new double[] {variance, variance})
                        .batch(RUNS, (int) row[0], r);
                List<Object> cells = new ArrayList<>(List.of(Figures.join(row, 5)));
                int failed = 0;
                for (Method method : List.of(Method.QUANDT, Method.MMNPR)) {
                    List<Fit> fits = StreamSupport.stream(
                                    fitter.fitAll(Model.of(method), curves).spliterator(), false)
                            .filter(Fit::isOk)
                            .toList();
                    failed += RUNS - fits.size();
                    for (ToDoubleFunction<Fit> estimate : List.<ToDoubleFunction<Fit>>of(
                            fit -> fit.breaks()[0],
                            fit -> fit.pieces().get(0).coefficients()[0],
                            fit -> fit.pieces().get(0).coefficients()[1])) {
                        cells.add(Figures.beside(
                                fits.stream().mapToDouble(estimate).average().orElseThrow(), row[4 + cells.size()]));
                    }
                }
                cells.add(failed);
                Markdown.row(cells.toArray());
            }
        }
    }
}
