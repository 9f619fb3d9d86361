package io.segfit.cli.plot;

import io.segfit.AutoDetector;
import io.segfit.AutoDetector.Candidate;
import io.segfit.AutoDetector.Shape;
import io.segfit.BicDetector.Criterion;
import io.segfit.analysis.data.Axis;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Draws the criterion of a detection against the number of changes. */
final class CriterionFigures {
    private static final String TITLE = "Criterion against the number of change points; lower is better";

    /** Among so many numbers, those next to the chosen one cannot be told apart, and get a chart of their own. */
    private static final int MANY_NUMBERS = 60;

    private static final int NEAR = 10;

    /** In the order of their colours. */
    private static final List<Shape> SHAPES =
            List.of(Shape.LEVELS, Shape.JOINED_LINES, Shape.FREE_LINES, Shape.TREND_WITH_STEPS);

    private CriterionFigures() {}

    static List<Figure> ofBic(List<Criterion> rows, int chosen) {
        Figure all = ofRows(TITLE, rows, chosen);
        if (rows.size() <= MANY_NUMBERS) {
            return List.of(all);
        }
        List<Criterion> near = rows.stream()
                .filter(row -> Math.abs(row.changes() - chosen) <= NEAR)
                .toList();
        return List.of(all, ofRows("The same, near the chosen number", near, chosen));
    }

    static Figure ofAuto(AutoDetector.Evidence evidence, int chosen) {
        List<Candidate> all = evidence.candidates();
        Chart chart = chart(TITLE, each(all, Candidate::changes), each(all, Candidate::value), chosen);
        for (Shape shape : SHAPES) {
            List<Candidate> alike = all.stream()
                    .filter(one -> one.account().shape() == shape)
                    .sorted(Comparator.comparingInt(Candidate::changes))
                    .toList();
            series(
                    chart,
                    Chart.colour(SHAPES.indexOf(shape)),
                    each(alike, Candidate::changes),
                    each(alike, Candidate::value));
        }
        return new Figure(
                chart,
                "Each dot is a candidate. Blue: steps. Orange: joined lines. Green: free lines. Purple: one trend with steps. Dashed: the chosen number."
                        + (evidence.wanders()
                                ? " The curve wanders, so only the changes that shape it as a whole were kept."
                                : ""));
    }

    private static Figure ofRows(String title, List<Criterion> rows, int chosen) {
        Chart chart = chart(title, each(rows, Criterion::changes), each(rows, Criterion::value), chosen);
        List<Criterion> bounds = rows.stream().filter(Criterion::bound).toList();
        List<Criterion> fitted = rows.stream().filter(row -> !row.bound()).toList();
        chart.dots(
                bounds.size() > MANY_NUMBERS ? "dense" : "sparse",
                each(bounds, Criterion::changes),
                each(bounds, Criterion::value));
        series(chart, Chart.colour(0), each(fitted, Criterion::changes), each(fitted, Criterion::value));
        return new Figure(
                chart,
                "Blue: the best fit with that number. Dashed: the chosen number."
                        + (bounds.isEmpty()
                                ? ""
                                : " Grey: numbers that were not fitted, whose criterion is at least this."));
    }

    private static Chart chart(String title, double[] numbers, double[] values, int chosen) {
        Scale across = Scale.around(DoubleStream.of(numbers), Axis.NUMBER);
        return new Chart(
                        SinglePage.WIDTH,
                        EvidenceCharts.HEIGHT,
                        title,
                        new Scale(across.low(), across.high(), Axis.NUMBER, 1),
                        Scale.around(Arrays.stream(values), Axis.NUMBER))
                .rule(chosen, String.valueOf(chosen));
    }

    private static void series(Chart chart, String colour, double[] numbers, double[] values) {
        chart.line("thin " + colour, numbers, values).dots("bold " + colour, numbers, values);
    }

    private static <T> double[] each(List<T> rows, ToDoubleFunction<T> field) {
        return rows.stream().mapToDouble(field).toArray();
    }
}
