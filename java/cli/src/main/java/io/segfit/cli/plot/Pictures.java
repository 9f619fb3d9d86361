package io.segfit.cli.plot;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.PanelResult;
import io.segfit.analysis.data.Outcome;
import io.segfit.cli.write.Destination;
import io.segfit.cli.write.View;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The plot and the report of a run; either is null unless it was asked for. */
public record Pictures(
        @Nullable Destination plot, boolean isPng, @Nullable Destination report, Origin origin) {
    private static final int LINE = 18;
    private static final int CAPTION_CHARACTERS = 140;

    /** The plot of some curves, as text. */
    public static String svgOf(List<Subject> subjects) {
        if (subjects.size() == 1) {
            return svg(SinglePage.main(subjects.get(0)));
        }
        Cards cards = new Cards();
        subjects.forEach(subject -> cards.add(subject.result()));
        return svg(List.of(cards.sheet()));
    }

    public static String svgOf(PanelResult panel) {
        return svg(List.of(SinglePage.headline(panel)));
    }

    public boolean areWanted() {
        return plot != null || report != null;
    }

    public void draw(PanelResult panel, View<PanelResult> view) {
        write(
                () -> List.of(SinglePage.headline(panel)),
                lines -> lines.accept(lone(details(panel, view), List.of(SinglePage.headline(panel)))));
    }

    void draw(Subject subject, View<CurveResult> view) {
        List<Figure> main = SinglePage.main(subject);
        write(() -> main, lines -> lines.accept(lone(details(subject.result(), view), SinglePage.all(subject, main))));
    }

    void draw(Cards cards, BatchPage page) {
        write(() -> List.of(cards.sheet()), page::write);
    }

    private static String lone(List<String> details, List<Figure> figures) {
        return "<main class=\"lone\">" + SinglePage.html("h1", details, figures) + "</main>";
    }

    private void write(Supplier<List<Figure>> figures, Consumer<Consumer<String>> body) {
        if (plot != null && isPng) {
            Png.write(svg(figures.get()), plot);
        } else if (plot != null) {
            plot.writeLine(svg(figures.get()));
        }
        if (report != null) {
            report.writeLine(head());
            body.accept(report::writeLine);
        }
    }

    static <T extends Outcome> List<String> details(T result, View<T> view) {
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

    private String head() {
        return """
                <!doctype html>
                <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
                <meta http-equiv="Content-Security-Policy" content="default-src 'unsafe-inline' data:">
                """
                + Markup.element("title", origin.title() + ": segfit report")
                + "<style>" + Markup.resource("page.css") + Markup.resource("chart.css") + "</style>\n<header>"
                + origin.html() + "</header>";
    }
}
