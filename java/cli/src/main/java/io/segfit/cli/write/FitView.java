package io.segfit.cli.write;

import io.segfit.Family;
import io.segfit.Fit;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.Piece;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.CurveResult.Segment;
import io.segfit.analysis.Inferred;
import io.segfit.analysis.batch.BatchTables;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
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
import org.jspecify.annotations.Nullable;

/** How a fit is laid out, whether its model was given or detected. */
public record FitView(BatchTables batch, Analysis analysis) implements View<CurveResult> {
    static final int MOST_SPELLED_OUT = 32;

    private static final String LEFT_OUT = "left out at the time limit";

    /** With its unit. */
    public static String length(CurveResult result) {
        return (Rounding.of(result.fit().length()) + " "
                        + Objects.toString(result.input().unit(), ""))
                .strip();
    }

    @Override
    public Schema<CurveResult> schema() {
        return batch.records();
    }

    @Override
    public List<Column<CurveResult>> tableColumns() {
        Schema<CurveResult> schema = schema();
        Model model = analysis.model().orElse(null);
        List<Column<CurveResult>> columns =
                new ArrayList<>(List.of(schema.select("curve", "id"), schema.select("points", "n")));
        if (model == null) {
            addListedChanges(columns);
        } else {
            addNumberedChanges(columns, model);
        }
        columns.add(schema.select("log-lik", "log_likelihood"));
        if (model != null && model.hasPercentChange()) {
            for (int s = 0; s < model.segments().length(); s++) {
                columns.add(schema.select("% " + (s + 1), "pieces", s, "percent_change"));
            }
            columns.add(schema.select("mean %", "average_percent_change"));
            columns.add(schema.select("% per", "percent_change_per"));
        }
        if (model == null && analysis.inference().givesPercentChanges()) {
            columns.add(new Column<>("% in each segment", result -> list(Arrays.stream(result.percentChanges()))));
            columns.add(schema.select("mean %", "average_percent_change"));
            columns.add(schema.select("% per", "percent_change_per"));
        }
        columns.addAll(schema.shown());
        analysis.inference().nullHypothesis().ifPresent(shape -> columns.add(new Column<>("against", result -> shape)));
        columns.addAll(keptAndVerdict());
        columns.add(Details.notes());
        return columns;
    }

    /** The other keys are in the id. */
    private List<Column<CurveResult>> keptAndVerdict() {
        List<Column<CurveResult>> columns = new ArrayList<>();
        batch.kept().forEach(name -> columns.add(schema().select(name, "keys", name)));
        if (batch.hasLimits()) {
            columns.add(schema().select("verdict", "verdict"));
            columns.add(schema().select("broken limits", "broken_limits"));
        }
        return columns;
    }

    /** For curves that differ in their number of change points. */
    private void addListedChanges(List<Column<CurveResult>> columns) {
        columns.add(schema().select("changes", "changes"));
        columns.add(new Column<>(
                "change points",
                result -> changePoints(result, Rounding.suitedTo(result.fit().changePoints()))));
        if (analysis.inference().givesIntervals()) {
            columns.add(new Column<>("intervals, given their number", FitView::intervals));
        }
        if (analysis.choosesChanges()) {
            columns.add(new Column<>("sizes", FitView::sizes));
        }
        if (!analysis.inference().givesPercentChanges()) {
            columns.add(new Column<>("slopes", FitView::slopes));
        }
    }

    /** Steps have none. */
    private static @Nullable String slopes(CurveResult result) {
        return result.fit().model().segments().matches("C+")
                ? null
                : list(result.segments().stream().mapToDouble(Segment::slope));
    }

    private static String list(DoubleStream figures) {
        return figures.limit(MOST_SPELLED_OUT).mapToObj(Rounding::of).collect(Collectors.joining(", "));
    }

    private static String sizes(CurveResult result) {
        return result.sizes().stream()
                .limit(MOST_SPELLED_OUT)
                .map(change -> Rounding.of(change.size())
                        + (Double.isFinite(change.percent()) ? " (" + Rounding.of(change.percent()) + "%)" : ""))
                .collect(Collectors.joining(", "));
    }

    private static @Nullable String intervals(CurveResult result) {
        Inferred.Ranges ranges = result.intervals();
        Rounding rounding = Rounding.suitedTo(result.fit().changePoints());
        return ranges == null
                ? null
                : ranges.changePoints().stream()
                        .map(ends -> rounding.formatCell(result.axis().position(ends.lower())) + " to "
                                + rounding.formatCell(result.axis().position(ends.upper())))
                        .collect(Collectors.joining(", "));
    }

    private void addNumberedChanges(List<Column<CurveResult>> columns, Model model) {
        Schema<CurveResult> schema = schema();
        int segments = model.segments().length();
        for (int c = 1; c < segments; c++) {
            columns.add(schema.select("change " + c, "change_points", c - 1));
        }
        if (segments > 2) {
            columns.add(schema.select("length", "length"));
        }
        // A line has room for one interval: the length's, or else the only change point's.
        for (int end = 0; analysis.inference().givesIntervals() && end < 2; end++) {
            String heading = end == 0 ? "lower" : "upper";
            columns.add(
                    segments > 2
                            ? schema.select(heading, "intervals", "length", end)
                            : schema.select(heading, "intervals", "change_points", 0, end));
        }
        for (int s = 0; s < segments; s++) {
            int index = s;
            if (model.segments().charAt(s) != 'C') {
                columns.add(new Column<>(
                        "slope " + (s + 1),
                        result -> result.segments().get(index).slope()));
            }
        }
        for (int s = 0; s < segments && !hasCounts(model); s++) {
            int index = s;
            columns.add(new Column<>(
                    "sd " + (s + 1), result -> result.segments().get(index).noise()));
        }
    }

    @Override
    public List<String> details(CurveResult result) {
        List<Column<CurveResult>> figures = new ArrayList<>(schema().shown());
        figures.addAll(keptAndVerdict());
        analysis.inference()
                .nullHypothesis()
                .ifPresent(shape -> figures.add(new Column<>(
                        "tested against",
                        r -> r.inferred().changeTest() == null
                                ? "one " + shape + ", but " + LEFT_OUT
                                : "one " + shape)));
        if (analysis.inference().givesIntervals()
                && result.inferred().intervals() == null
                && result.warnings().contains(Caution.TIME_LIMIT)) {
            figures.add(new Column<>("intervals", r -> LEFT_OUT));
        }
        if (!result.sizes().isEmpty()) {
            figures.add(0, new Column<>("sizes", FitView::sizes));
        }
        analysis.inference()
                .takenAsGiven()
                .map(what -> "take the " + what.replace('_', ' ') + " as given")
                .ifPresent(note -> figures.add(new Column<>("intervals", r -> note)));
        List<String> lines = describe(result, figures);
        InferenceDetails.add(lines, result);
        EvidenceDetails.add(lines, result);
        return lines;
    }

    /** Such as "LLL, continuous joins, ends variance". */
    public static String model(CurveResult result) {
        Model model = result.fit().model();
        return segments(result) + ", " + Text.lowerCase(model.join()) + " joins, " + errors(model)
                + (result.method().equals("ml") ? "" : ", by " + result.method());
    }

    /** The lines that every fit has. */
    private static List<String> describe(CurveResult result, List<Column<CurveResult>> figures) {
        Fit fit = result.fit();
        List<Piece> pieces = result.pieces();
        List<String> lines = new ArrayList<>(
                List.of(result.id() + ": " + Text.count(fit.size(), "point") + ", " + model(result), ""));
        Rounding alongX = Rounding.suitedTo(DoubleStream.concat(
                        DoubleStream.of(pieces.get(0).from()), pieces.stream().mapToDouble(Piece::to))
                .toArray());
        lines.add(Details.line(
                result.changePoints().length == 1 ? "change point" : "change points",
                result.changePoints().length == 0 ? "none" : changePoints(result, alongX)));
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
        if (!hasCounts(fit.model())) {
            columns.add(new Column<>("sd", piece -> Math.sqrt(piece.variance())));
        }
        columns.add(new Column<>(
                described(fit.model()),
                piece -> formula(piece, result.input(), fit.model().log())));
        Details.addTable(lines, pieces, columns);
        return lines;
    }

    private static String changePoints(CurveResult result, Rounding rounding) {
        double[] all = result.changePoints();
        boolean tooMany = all.length >= MOST_SPELLED_OUT;
        return Arrays.stream(all)
                        .limit(tooMany ? 5 : all.length)
                        .mapToObj(at -> rounding.formatCell(result.axis().position(at)))
                        .collect(Collectors.joining(", "))
                + (tooMany ? " and " + Text.grouped(all.length - 5L) + " more" : "");
    }

    /** The letters of the shapes, or their number if they are too many to read. */
    public static String segments(CurveResult result) {
        String letters = result.fit().model().segments();
        if (letters.length() <= MOST_SPELLED_OUT) {
            return letters;
        }
        boolean alike = letters.chars().distinct().count() == 1;
        return Text.count(letters.length(), "segment") + (alike ? " of the shape " + letters.charAt(0) : "");
    }

    private static boolean hasCounts(Model model) {
        return model.family() == Family.BINOMIAL || model.family() == Family.POISSON;
    }

    private static String errors(Model model) {
        if (hasCounts(model)) {
            return Text.lowerCase(model.family()) + " counts";
        }
        return Text.lowerCase(model.variance()) + " variance"
                + (model.family() == Family.STUDENT ? ", student errors" : "");
    }

    /** What the pieces' formulas give. */
    private static String described(Model model) {
        if (hasCounts(model)) {
            return model.family() == Family.BINOMIAL ? "fitted logit" : "fitted log rate";
        }
        return model.log() == Log.Y || model.log() == Log.XY ? "fitted log y" : "fitted curve";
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
