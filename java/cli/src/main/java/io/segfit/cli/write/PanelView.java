package io.segfit.cli.write;

import io.segfit.PanelFit;
import io.segfit.analysis.PanelResult;
import io.segfit.analysis.PanelResult.Series;
import io.segfit.analysis.PanelSchema;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Column;
import io.segfit.analysis.schema.Schema;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the result of a panel is laid out. */
public record PanelView(Schema<PanelResult> schema) implements View<PanelResult> {
    private static final double LIKELY = 0.0005;
    private static final int MOST_SERIES_SHOWN = 100;

    /** The series, in a file of their own. */
    public static View<Series> series() {
        Schema<Series> schema = PanelSchema.series();
        Column<Series> change = schema.select("change after", "change_point");
        return new RowView<>(
                schema,
                List.of(
                        schema.select("series", "id"),
                        schema.select("points", "n"),
                        new Column<>(
                                change.heading(),
                                series ->
                                        Objects.requireNonNullElse(change.cell().apply(series), "none")),
                        schema.select("probability", "probability"),
                        schema.select("mean before", "before", "mean"),
                        schema.select("mean after", "after", "mean")));
    }

    @Override
    public List<Column<PanelResult>> tableColumns() {
        return List.of(schema.select("panel", "id"), schema.select("log-lik", "log_likelihood"));
    }

    @Override
    public List<String> details(PanelResult panel) {
        List<Series> series = panel.series();
        List<String> lines = new ArrayList<>(List.of(
                panel.id() + ": " + series.size() + " series, " + Text.lowerCase(panel.family()) + ", "
                        + (panel.perSeries() ? "own" : "shared") + " parameters",
                "",
                regime("before", panel.fit().before()),
                regime("after", panel.fit().after())));
        Details.addLines(
                lines,
                panel,
                Stream.of("no_change", "log_likelihood", "dispersion", "iterations")
                        .map(name -> schema.select(name, name))
                        .toList());
        Details.addLines(lines, panel, List.of(Details.notes()));
        double[] positions = panel.fit().positions();
        double[] shares = panel.fit().distribution();
        Details.addTable(
                lines,
                IntStream.range(0, shares.length - (panel.allowsNoChange() ? 1 : 0))
                        .filter(t -> shares[t] >= LIKELY)
                        .boxed()
                        .toList(),
                List.of(
                        new Column<>("positions", t -> panel.axis().position(positions[t])),
                        new Column<>("distribution", t -> shares[t])));
        Details.addTable(lines, series.subList(0, Math.min(series.size(), MOST_SERIES_SHOWN)), series().tableColumns());
        if (series.size() > MOST_SERIES_SHOWN) {
            lines.add("  and " + (series.size() - MOST_SERIES_SHOWN) + " more; --series FILE writes them all");
        }
        return lines;
    }

    private static String regime(String side, PanelFit.Regime regime) {
        return Details.line(
                side, "mean " + Rounding.of(regime.mean()) + ", variance " + Rounding.of(regime.variance()));
    }
}
