package io.segfit.cli.plot;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.PanelResult;
import io.segfit.analysis.data.Outcome;
import io.segfit.analysis.data.Text;
import io.segfit.cli.write.Destination;
import io.segfit.cli.write.View;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The plot and the report of a run; either is null unless it was asked for. */
public record Pictures(@Nullable Destination plot, @Nullable Destination report) {
    private static final int LINE = 18;
    private static final int CAPTION_CHARACTERS = 140;

    public boolean areWanted() {
        return plot != null || report != null;
    }

    public void draw(PanelResult panel, View<PanelResult> view) {
        write(
                () -> List.of(SinglePage.headline(panel)),
                () -> SinglePage.html(details(panel, view), List.of(SinglePage.headline(panel))));
    }

    void draw(Subject subject, View<CurveResult> view) {
        List<Figure> main = SinglePage.main(subject);
        write(() -> main, () -> SinglePage.html(details(subject.result(), view), SinglePage.all(subject, main)));
    }

    void draw(BatchSummary summary) {
        write(() -> List.of(sheetOfCards(summary)), () -> BatchPage.html(summary));
    }

    private void write(Supplier<List<Figure>> figures, Supplier<String> body) {
        if (plot != null) {
            plot.writeLine(svg(figures.get()));
        }
        if (report != null) {
            report.writeLine(page(body.get()));
        }
    }

    private static <T extends Outcome> List<String> details(T result, View<T> view) {
        return result.isOk() ? view.details(result) : List.of(result.id());
    }

    /** One below the other. */
    private static String svg(List<Figure> figures) {
        StringBuilder content = new StringBuilder("<style>" + Markup.resource("chart.css")
                + "</style><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>");
        int top = 0;
        for (Figure figure : figures) {
            List<String> caption = List.of(figure.caption()
                    .replaceAll("(.{1," + CAPTION_CHARACTERS + "})(?: |$)", "$1\n")
                    .split("\n", 0));
            content.append("<g transform=\"translate(0 " + (top + 8) + ")\">")
                    .append(figure.svg())
                    .append("</g>");
            for (int i = 0; i < caption.size(); i++) {
                content.append(Markup.label("tick", 56, top + figure.height() + 24.0 + LINE * i, caption.get(i)));
            }
            top += figure.height() + 20 + LINE * caption.size();
        }
        return Markup.svg(SinglePage.WIDTH, top, content.toString());
    }

    private static Figure sheetOfCards(BatchSummary summary) {
        List<BatchSummary.Card> cards = summary.cards();
        StringBuilder sheet = new StringBuilder();
        for (int i = 0; i < cards.size(); i++) {
            sheet.append("<g transform=\"translate(" + i % 2 * (BatchSummary.CARD_WIDTH + 10) + " "
                            + i / 2 * BatchSummary.CARD_HEIGHT + ")\">")
                    .append(cards.get(i).fit())
                    .append("</g>");
        }
        return new Figure(
                sheet.toString(),
                (cards.size() + 1) / 2 * BatchSummary.CARD_HEIGHT,
                cards.size() + " of " + Text.count(summary.fitted() + summary.failed(), "curve")
                        + ": the gravest warnings first, then the worst fitting. Bands: two standard deviations of the noise. Dashed: change points.");
    }

    private static String page(String body) {
        return "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\"><title>segfit report</title>\n<style>"
                + Markup.resource("page.css") + Markup.resource("chart.css") + "</style>\n<main>" + body
                + "</main>\n<script>" + Markup.resource("sort.js") + "</script></html>";
    }
}
