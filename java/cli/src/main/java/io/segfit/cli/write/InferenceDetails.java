package io.segfit.cli.write;

import io.segfit.Interval;
import io.segfit.Quantity;
import io.segfit.StandardErrors;
import io.segfit.Summary;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.CurveResult.Term;
import io.segfit.analysis.Inferred;
import io.segfit.analysis.WriteUp;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.schema.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lines that say how sure one fit is: its intervals, outliers, standard errors and predictions. */
final class InferenceDetails {
    private static final int MOST_OUTLIERS = 10;

    private record Row(String what, Quantity figure, Axis axis) {
        Row(String what, Quantity figure) {
            this(what, figure, Axis.NUMBER);
        }

        /** Each by itself, since the rows have different units. */
        @Nullable
        String text(double value, Axis along) {
            return !Double.isFinite(value)
                    ? null
                    : along == Axis.NUMBER
                            ? Rounding.of(value)
                            : along.position(value).toString();
        }
    }

    private InferenceDetails() {}

    static void add(List<String> lines, CurveResult result) {
        Inferred inferred = result.inferred();
        if (inferred.writeUp() == null || !inferred.writeUp().hasErrors()) {
            Details.addTable(
                    lines,
                    result.terms(),
                    List.of(new Column<>("term", Term::name), new Column<>("estimate", Term::estimate)));
        }
        Inferred.Ranges intervals = result.intervals();
        if (intervals != null) {
            addIntervals(lines, intervals, result.axis());
        }
        if (inferred.outliers().length > 0) {
            addOutliers(lines, result, inferred.outliers());
        }
        if (inferred.writeUp() != null) {
            addWriteUp(lines, result, inferred.writeUp());
        }
        if (inferred.standardErrors() != null) {
            addErrorsGivenBreaks(lines, result, inferred.standardErrors());
        }
    }

    private static void addIntervals(List<String> lines, Inferred.Ranges intervals, Axis axis) {
        record Range(String what, Interval ends, Axis axis) {}
        List<Range> rows = new ArrayList<>();
        intervals.changePoints().forEach(ends -> rows.add(new Range("change point " + (rows.size() + 1), ends, axis)));
        intervals.length().ifPresent(ends -> rows.add(new Range("length", ends, Axis.NUMBER)));
        Details.addTable(
                lines,
                rows,
                List.of(
                        new Column<>(
                                Rounding.of(100 * intervals.level()) + "% " + intervals.method() + " intervals",
                                Range::what),
                        new Column<>(
                                "lower", row -> row.axis().position(row.ends().lower())),
                        new Column<>(
                                "upper", row -> row.axis().position(row.ends().upper()))));
    }

    private static void addOutliers(List<String> lines, CurveResult result, int[] outliers) {
        double[] keys = result.input().keys();
        Rounding figures = Rounding.suitedTo(
                IntStream.of(outliers).mapToDouble(i -> keys[i]).toArray());
        String places = IntStream.of(outliers)
                .limit(MOST_OUTLIERS)
                .mapToObj(i -> figures.formatCell(result.axis().position(keys[i])))
                .collect(Collectors.joining(", "));
        lines.addAll(List.of(
                "", Details.line("outliers at", places + (outliers.length > MOST_OUTLIERS ? " and more" : ""))));
    }

    private static void addWriteUp(List<String> lines, CurveResult result, WriteUp writeUp) {
        Details.addTable(
                lines,
                rows(result, writeUp),
                List.of(
                        new Column<>("with " + Rounding.of(100 * writeUp.level()) + "% intervals", Row::what),
                        new Column<>("estimate", row -> row.text(row.figure().estimate(), row.axis())),
                        new Column<>(
                                "standard error", row -> row.text(row.figure().standardError(), Axis.NUMBER)),
                        new Column<>(
                                "lower", row -> row.text(row.figure().interval().lower(), row.axis())),
                        new Column<>(
                                "upper", row -> row.text(row.figure().interval().upper(), row.axis()))));
        if (writeUp.hasErrors()) {
            lines.addAll(List.of(
                    "", Details.line("r squared", Rounding.of(writeUp.summary().rSquared()))));
        }
    }

    private static void addErrorsGivenBreaks(List<String> lines, CurveResult result, StandardErrors errors) {
        lines.addAll(List.of("", "  standard errors of the terms above, given the breaks"));
        for (int s = 0; s < result.pieces().size(); s++) {
            lines.add(Details.line(
                    "piece " + (s + 1),
                    Arrays.stream(errors.ofLocalCoefficients(s))
                            .mapToObj(Rounding::of)
                            .collect(Collectors.joining(", "))));
        }
        List<String> covariates = result.fit().covariateNames();
        for (int c = 0; c < covariates.size(); c++) {
            lines.add(Details.line(covariates.get(c), Rounding.of(errors.ofCovariates()[c])));
        }
    }

    private static List<Row> rows(CurveResult result, WriteUp writeUp) {
        Summary summary = writeUp.summary();
        int segments = result.pieces().size();
        List<Row> rows = new ArrayList<>();
        if (result.fit().model().hasPercentChange()) {
            String unit = writeUp.percents().unit();
            String per = unit == null ? "" : " per " + unit;
            IntStream.range(0, segments)
                    .forEach(s -> rows.add(new Row("percent change " + (s + 1) + per, writeUp.percentChange(s))));
            Interval range = writeUp.averaged();
            String over = writeUp.percents().isOfWholeCurve()
                    ? ""
                    : Double.isNaN(range.lower())
                            ? ", in a range that the curve does not reach"
                            : ", " + place(result, range.lower()) + " to " + place(result, range.upper());
            rows.add(new Row("average percent change" + per + over, writeUp.averagePercentChange()));
        }
        if (writeUp.hasErrors()) {
            IntStream.range(0, segments).forEach(s -> rows.add(new Row("slope " + (s + 1), summary.slope(s))));
            List<Integer> changes = result.ofReported(c -> c);
            for (int c = 0; c < changes.size(); c++) {
                rows.add(new Row("change point " + (c + 1), summary.changePoint(changes.get(c)), result.axis()));
            }
            for (int c = 0; result.hasJumps() && c < changes.size(); c++) {
                rows.add(new Row("jump " + (c + 1), summary.jump(changes.get(c))));
                rows.add(new Row("slope change " + (c + 1), summary.slopeChange(changes.get(c))));
            }
            List<String> covariates = result.fit().covariateNames();
            IntStream.range(0, covariates.size())
                    .forEach(c -> rows.add(new Row(covariates.get(c), summary.covariate(c))));
        }
        for (WriteUp.Prediction at : writeUp.predictions()) {
            rows.add(new Row("at " + place(result, at.x()), at.y()));
        }
        return rows;
    }

    private static String place(CurveResult result, double x) {
        return Rounding.suitedTo(x).formatCell(result.axis().position(x));
    }
}
