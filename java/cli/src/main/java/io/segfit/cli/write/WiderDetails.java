package io.segfit.cli.write;

import io.segfit.Family;
import io.segfit.Log;
import io.segfit.Model;
import io.segfit.Quantity;
import io.segfit.Summary;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.FitEvidence;
import io.segfit.analysis.WriteUp;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Role;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What families, logarithms and the figures of a write-up add to the description of one fit. */
final class WiderDetails {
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

    private WiderDetails() {}

    static boolean hasCounts(Model model) {
        return model.family() == Family.BINOMIAL || model.family() == Family.POISSON;
    }

    static String errors(Model model) {
        if (hasCounts(model)) {
            return Text.lowerCase(model.family()) + " counts";
        }
        return Text.lowerCase(model.variance()) + " variance"
                + (model.family() == Family.STUDENT ? ", student errors" : "");
    }

    /** What the pieces' formulas give. */
    static String described(Model model) {
        if (hasCounts(model)) {
            return model.family() == Family.BINOMIAL ? "fitted logit" : "fitted log rate";
        }
        return model.log() == Log.Y || model.log() == Log.XY ? "fitted log y" : "fitted curve";
    }

    static void add(List<String> lines, CurveResult<FitEvidence> result) {
        int[] outliers = result.evidence().outliers();
        if (outliers.length > 0) {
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
        WriteUp writeUp = result.evidence().writeUp();
        if (writeUp == null) {
            return;
        }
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

    private static List<Row> rows(CurveResult<FitEvidence> result, WriteUp writeUp) {
        Summary summary = writeUp.summary();
        int segments = result.pieces().size();
        List<Row> rows = new ArrayList<>();
        if (result.fit().model().hasPercentChange()) {
            IntStream.range(0, segments)
                    .forEach(s -> rows.add(new Row("percent change " + (s + 1), summary.percentChange(s))));
            rows.add(new Row("average percent change", summary.averagePercentChange()));
        }
        if (writeUp.hasErrors()) {
            IntStream.range(0, segments).forEach(s -> rows.add(new Row("slope " + (s + 1), summary.slope(s))));
            IntStream.range(0, segments - 1)
                    .forEach(c -> rows.add(new Row("change point " + (c + 1), summary.changePoint(c), result.axis())));
            List<String> covariates = result.input().columns().names(Role.COVARIATES);
            IntStream.range(0, covariates.size())
                    .forEach(c -> rows.add(new Row(covariates.get(c), summary.covariate(c))));
        }
        for (WriteUp.Prediction at : writeUp.predictions()) {
            rows.add(new Row(
                    "at " + Rounding.suitedTo(at.x()).formatCell(result.axis().position(at.x())), at.y()));
        }
        return rows;
    }
}
