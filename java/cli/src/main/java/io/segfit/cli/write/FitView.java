package io.segfit.cli.write;

import io.segfit.Fit;
import io.segfit.Interval;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.Piece;
import io.segfit.StandardErrors;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.FitAnalysis;
import io.segfit.analysis.FitEvidence;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Column;
import io.segfit.analysis.schema.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** How the results of fits are laid out. */
public record FitView(Schema<CurveResult<FitEvidence>> schema, FitAnalysis analysis)
        implements View<CurveResult<FitEvidence>> {
    static final int MOST_SPELLED_OUT = 32;

    private static final String LEFT_OUT = "left out at the time limit";

    /** With its unit. */
    public static String length(CurveResult<?> result) {
        return (Rounding.of(result.fit().length()) + " "
                        + Objects.toString(result.input().unit(), ""))
                .strip();
    }

    @Override
    public List<Column<CurveResult<FitEvidence>>> tableColumns() {
        int segments = analysis.model().segments().length();
        List<Column<CurveResult<FitEvidence>>> columns =
                new ArrayList<>(List.of(schema.select("curve", "id"), schema.select("points", "n")));
        for (int c = 1; c < segments; c++) {
            columns.add(schema.select("change " + c, "change_points", c - 1));
        }
        if (segments > 2) {
            columns.add(schema.select("length", "length"));
        }
        // A line has room for one interval: the length's, or else the only change point's.
        for (int end = 0; analysis.givesIntervals() && end < 2; end++) {
            String heading = end == 0 ? "lower" : "upper";
            columns.add(
                    segments > 2
                            ? schema.select(heading, "intervals", "length", end)
                            : schema.select(heading, "intervals", "change_points", 0, end));
        }
        for (int s = 0; s < segments && !WiderDetails.hasCounts(analysis.model()); s++) {
            int index = s;
            columns.add(new Column<>(
                    "sd " + (s + 1),
                    result -> Math.sqrt(result.pieces().get(index).variance())));
        }
        columns.add(schema.select("log-lik", "log_likelihood"));
        if (analysis.model().hasPercentChange()) {
            for (int s = 0; s < segments; s++) {
                columns.add(schema.select("% " + (s + 1), "pieces", s, "percent_change"));
            }
            columns.add(schema.select("mean %", "average_percent_change"));
        }
        columns.addAll(schema.shown());
        analysis.nullHypothesis().ifPresent(shape -> columns.add(new Column<>("against", result -> shape)));
        columns.add(Details.notes());
        return columns;
    }

    @Override
    public List<String> details(CurveResult<FitEvidence> result) {
        List<Column<CurveResult<FitEvidence>>> figures = new ArrayList<>(schema.shown());
        analysis.nullHypothesis()
                .ifPresent(shape -> figures.add(new Column<>(
                        "tested against",
                        r -> r.evidence().changeTest() == null
                                ? "one " + shape + ", but " + LEFT_OUT
                                : "one " + shape)));
        if (analysis.givesIntervals() && result.evidence().intervals() == null) {
            figures.add(new Column<>("intervals", r -> LEFT_OUT));
        }
        List<String> lines = describe(result, figures);
        FitEvidence.Ranges intervals = result.evidence().intervals();
        if (intervals != null) {
            addIntervals(lines, intervals, result.axis());
        }
        WiderDetails.add(lines, result);
        StandardErrors errors = result.evidence().standardErrors();
        if (errors != null) {
            lines.addAll(List.of("", "  standard errors of the terms above, given the breaks"));
            for (int s = 0; s < result.pieces().size(); s++) {
                lines.add(Details.line(
                        "piece " + (s + 1),
                        Arrays.stream(errors.ofLocalCoefficients(s))
                                .mapToObj(Rounding::of)
                                .collect(Collectors.joining(", "))));
            }
            List<String> covariates = result.input().columns().names(Role.COVARIATES);
            for (int c = 0; c < covariates.size(); c++) {
                lines.add(Details.line(covariates.get(c), Rounding.of(errors.ofCovariates()[c])));
            }
        }
        return lines;
    }

    /** Such as "LLL, continuous joins, ends variance". */
    public static String model(CurveResult<?> result) {
        Model model = result.fit().model();
        return segments(result) + ", " + Text.lowerCase(model.join()) + " joins, " + WiderDetails.errors(model)
                + (result.method().equals("ml") ? "" : ", by " + result.method());
    }

    /** The lines that every fit has, however it was found. */
    static <E> List<String> describe(CurveResult<E> result, List<Column<CurveResult<E>>> figures) {
        Fit fit = result.fit();
        List<Piece> pieces = result.pieces();
        List<String> lines = new ArrayList<>(
                List.of(result.id() + ": " + Text.count(fit.size(), "point") + ", " + model(result), ""));
        Rounding alongX = Rounding.suitedTo(DoubleStream.concat(
                        DoubleStream.of(pieces.get(0).from()), pieces.stream().mapToDouble(Piece::to))
                .toArray());
        lines.add(Details.line(
                pieces.size() == 2 ? "change point" : "change points",
                pieces.size() == 1 ? "none" : changePoints(result, alongX)));
        if (!Double.isNaN(fit.length())) {
            lines.add(Details.line("length", length(result)));
        }
        lines.add(Details.line("log-likelihood", Rounding.of(fit.logLikelihood())));
        lines.add(Details.line("BIC", Rounding.of(fit.bic())));
        Details.addLines(lines, result, figures);
        Details.addLines(lines, result, List.of(Details.notes()));
        List<Column<Piece>> columns = new ArrayList<>(List.of(
                new Column<>("from", piece -> result.axis().position(piece.from())),
                new Column<>("to", piece -> result.axis().position(piece.to())),
                new Column<>("points", Piece::size)));
        if (!WiderDetails.hasCounts(fit.model())) {
            columns.add(new Column<>("sd", piece -> Math.sqrt(piece.variance())));
        }
        columns.add(new Column<>(
                WiderDetails.described(fit.model()),
                piece -> formula(piece, result.input(), fit.model().log())));
        Details.addTable(lines, pieces, columns);
        return lines;
    }

    static String changePoints(CurveResult<?> result, Rounding rounding) {
        double[] all = result.fit().changePoints();
        boolean tooMany = all.length >= MOST_SPELLED_OUT;
        return Arrays.stream(all)
                        .limit(tooMany ? 5 : all.length)
                        .mapToObj(at -> rounding.formatCell(result.axis().position(at)))
                        .collect(Collectors.joining(", "))
                + (tooMany ? " and " + Text.grouped(all.length - 5L) + " more" : "");
    }

    /** The letters of the shapes, or their number if they are too many to read. */
    public static String segments(CurveResult<?> result) {
        String letters = result.fit().model().segments();
        if (letters.length() <= MOST_SPELLED_OUT) {
            return letters;
        }
        boolean alike = letters.chars().distinct().count() == 1;
        return Text.count(letters.length(), "segment") + (alike ? " of the shape " + letters.charAt(0) : "");
    }

    private static void addIntervals(List<String> lines, FitEvidence.Ranges intervals, Axis axis) {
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

    /** In powers of the distance from the piece's start, so that the first term is a value of the curve. */
    private static String formula(Piece piece, InputCurve curve, Log log) {
        double start = piece.origin();
        String distance;
        if (log == Log.X || log == Log.XY) {
            distance = "log(x / " + Rounding.of(start) + ")";
        } else if (curve.has(Role.ORDER) || curve.axis() == Axis.NUMBER) {
            String size = Rounding.suitedTo(start, piece.to()).format(Math.abs(start));
            distance = start == 0 ? "x" : "(x " + (start < 0 ? "+ " : "- ") + size + ")";
        } else {
            distance = "(" + curve.unit() + " since " + curve.axis().position(start) + ")";
        }
        double[] terms = piece.localCoefficients();
        StringBuilder formula = new StringBuilder(Rounding.of(terms[0]));
        for (int power = 1; power < terms.length; power++) {
            formula.append(terms[power] < 0 ? " - " : " + ")
                    .append(Rounding.of(Math.abs(terms[power])))
                    .append(' ')
                    .append(distance)
                    .append(power == 2 ? "^2" : "");
        }
        return formula.toString();
    }
}
