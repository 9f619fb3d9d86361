package io.segfit.cli.write;

import io.segfit.BicDetector.Criterion;
import io.segfit.DifferenceDetector;
import io.segfit.DifferenceDetector.Trace;
import io.segfit.PartitionPosterior;
import io.segfit.PartitionPosterior.Point;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.DetectAnalysis;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.schema.Column;
import io.segfit.analysis.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** How the results of detections are laid out. */
public record DetectView<E>(Schema<CurveResult<E>> schema) implements View<CurveResult<E>> {
    private static final double LIKELY_COUNT = 0.001;
    private static final double LIKELY_CHANGE = 0.05;

    @Override
    public List<Column<CurveResult<E>>> tableColumns() {
        List<Column<CurveResult<E>>> columns = new ArrayList<>(List.of(
                schema.select("curve", "id"),
                schema.select("points", "n"),
                schema.select("changes", "changes"),
                new Column<>(
                        "change points",
                        result -> FitView.changePoints(
                                result, Rounding.suitedTo(result.fit().changePoints()))),
                schema.select("log-lik", "log_likelihood")));
        columns.addAll(schema.shown());
        columns.add(Details.notes());
        return columns;
    }

    @Override
    public List<String> details(CurveResult<E> result) {
        List<String> lines = FitView.describe(result, schema);
        Details.addTable(
                lines,
                DetectAnalysis.criteria(result.evidence()),
                List.of(
                        new Column<>("changes", Criterion::changes),
                        new Column<>("log-lik", Criterion::logLikelihood),
                        new Column<>("criterion", Criterion::value),
                        new Column<>("", row -> row.changes() == result.pieces().size() - 1 ? "chosen" : "")));
        if (result.evidence() instanceof DifferenceDetector.Evidence tests) {
            addTests(lines, tests, result.axis());
        } else if (result.evidence() instanceof PartitionPosterior posterior) {
            addPosterior(lines, posterior, result.axis());
        }
        return lines;
    }

    private static void addTests(List<String> lines, DifferenceDetector.Evidence tests, Axis axis) {
        Details.addTable(
                lines,
                tests.brackets(),
                List.of(
                        new Column<>("bracket from", bracket -> axis.position(bracket.from())),
                        new Column<>("to", bracket -> axis.position(bracket.to())),
                        new Column<>("", bracket -> bracket.crossed() ? "" : "the marks did not cross")));
        Details.addTable(
                lines,
                tests.traces(),
                List.of(
                        new Column<>("positions", trace -> axis.position(trace.position())),
                        new Column<>("intercepts ascending", Trace::interceptAscending),
                        new Column<>("p ascending", Trace::pAscending),
                        new Column<>("intercepts descending", Trace::interceptDescending),
                        new Column<>("p descending", Trace::pDescending)));
    }

    private static void addPosterior(List<String> lines, PartitionPosterior posterior, Axis axis) {
        double[] counts = posterior.blockCounts();
        Details.addTable(
                lines,
                IntStream.range(0, counts.length)
                        .filter(c -> counts[c] >= LIKELY_COUNT)
                        .boxed()
                        .toList(),
                List.of(new Column<>("changes", c -> c), new Column<>("probability", c -> counts[c])));
        Details.addTable(
                lines,
                posterior.points().stream()
                        .filter(point -> point.changeProbability() >= LIKELY_CHANGE)
                        .toList(),
                List.of(
                        new Column<>("positions", point -> axis.position(point.position())),
                        new Column<>("change probabilities", Point::changeProbability)));
    }
}
