package io.segfit.cli.plot;

import static io.segfit.cli.plot.Markup.element;
import static io.segfit.cli.plot.Markup.note;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.cli.write.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The body of a batch's report. */
final class BatchPage {
    private static final int MOST_COLUMNS = 24;
    private static final int LONGEST_CELL = 300;

    private BatchPage() {}

    static String html(BatchSummary summary) {
        StringBuilder page = new StringBuilder(element("h1", Text.count(summary.fitted() + summary.failed(), "curve")));
        page.append(note(Text.count(summary.fitted(), "curve") + " fitted, " + summary.warned()
                + " of them with a warning; " + summary.failed() + " not fitted."));
        if (summary.fitted() > 0) {
            page.append(note("Model: " + String.join("; ", summary.models()) + "."));
            page.append(element("h2", "Spread")).append(spread(summary));
            page.append(element("h2", "Most in need of a look"))
                    .append(
                            note(
                                    "Curves that failed a check come first, then those with other warnings, then the worst fitting. Misfit is the deviation of the residuals over that of y. Bands are two standard deviations of the noise, and a long curve is thinned to its extremes and a sample."));
            page.append("<div class=\"cards\">");
            summary.cards()
                    .forEach(card -> page.append("<div>")
                            .append(card.fit())
                            .append("</div>")
                            .append(card.image().isEmpty() ? "" : "<div>" + card.image() + "</div>"));
            page.append("</div>");
        }
        if (summary.failed() > 0) {
            page.append(element("h2", "Not fitted"))
                    .append(
                            summary.failures().size() < summary.failed()
                                    ? note("Only the first "
                                            + summary.failures().size() + " are listed.")
                                    : "");
            page.append(table(List.of("curve", "status", "message"), summary.failures()));
        }
        if (summary.fitted() > 0) {

            String leftOut = summary.fitted() > BatchSummary.MOST_ROWS
                    ? " Only the " + Text.count(BatchSummary.MOST_ROWS, "curve")
                            + " most in need of a look are listed; --format csv gives them all."
                    : "";
            page.append(element("h2", "Fits"))
                    .append(note("Click a heading to sort." + leftOut))
                    .append(table(summary.headings(), summary.rows()));
        }
        return page.toString();
    }

    private static String spread(BatchSummary summary) {
        List<double[]> all = summary.changePoints();
        int most = all.stream().mapToInt(each -> each.length).max().orElse(0);
        boolean alike = all.stream().allMatch(each -> each.length == most);
        List<Chart> charts = new ArrayList<>();
        if (!alike || most == 0) {
            charts.add(Histogram.of(
                    "Number of change points",
                    "change points",
                    all.stream().mapToDouble(each -> each.length).toArray(),
                    Axis.NUMBER,
                    2));
        }
        if (alike && most > 1) {
            charts.add(Histogram.of(
                    "Length",
                    summary.lengthName(),
                    all.stream().mapToDouble(each -> each[most - 1] - each[0]).toArray(),
                    Axis.NUMBER,
                    2));
        }
        if (most > 0 && (!alike || most > 2)) {
            charts.add(Histogram.of(
                    "All change points",
                    summary.acrossName(),
                    all.stream().flatMapToDouble(Arrays::stream).toArray(),
                    summary.axis(),
                    0));
        }
        for (int c = 0; alike && most <= 2 && c < most; c++) {
            int index = c;
            charts.add(Histogram.of(
                    "Change point " + (c + 1),
                    summary.acrossName(),
                    all.stream().mapToDouble(each -> each[index]).toArray(),
                    summary.axis(),
                    c));
        }
        return charts.stream()
                        .map(chart -> "<div>" + chart.svg() + "</div>")
                        .collect(Collectors.joining("", "<div class=\"cards thirds\">", "</div>"))
                + (all.size() < summary.fitted()
                        ? note("From a random sample of " + Text.count(all.size(), "curve") + ".")
                        : "");
    }

    private static String table(List<String> headings, List<Table.Row> rows) {
        List<Table.Styled> filled = Table.styled(headings, rows, true);
        List<Table.Styled> columns = filled.subList(0, Math.min(filled.size(), MOST_COLUMNS));
        StringBuilder html = new StringBuilder("<div class=\"scroll\"><table><thead><tr>");
        for (Table.Styled column : columns) {
            html.append(column.numeric() ? "<th class=\"n\">" : "<th>")
                    .append(element("button", column.heading()))
                    .append("</th>");
        }
        html.append("</tr></thead><tbody>");
        for (Table.Row row : rows) {
            html.append("<tr>");
            for (Table.Styled column : columns) {
                String text = column.text(row);
                html.append(column.numeric() ? "<td class=\"n\">" : "<td>")
                        .append(Markup.escape(text.substring(0, Math.min(text.length(), LONGEST_CELL))))
                        .append("</td>");
            }
            html.append("</tr>\n");
        }
        return html + "</tbody></table></div>"
                + (columns.size() < filled.size()
                        ? note("Only the first " + MOST_COLUMNS + " columns are shown.")
                        : "");
    }
}
