package io.segfit.cli.plot;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.Text;
import io.segfit.cli.write.Rounding;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The plot of a batch: a small chart of each of the curves that are most in need of a look. */
final class Cards {
    private static final int MOST = 12;
    private static final int WIDTH = 460;
    private static final int HEIGHT = 250;
    private static final int POINTS = 600;

    private final PriorityQueue<Card> kept = new PriorityQueue<>(Comparator.comparingDouble(Card::concern));
    private long curves;

    private record Card(double concern, String svg) {}

    void add(CurveResult result) {
        curves++;
        if (!result.isOk()) {
            return;
        }
        double misfit = result.measures().misfit();
        // The misfit only settles the order among curves whose warnings weigh the same.
        double concern = Math.min(misfit, 0.999)
                + result.warnings().stream().mapToInt(Caution::concern).sum();
        if (kept.size() < MOST || concern > kept.element().concern()) {
            kept.add(new Card(concern, svg(result, misfit)));
        }
        if (kept.size() > MOST) {
            kept.remove();
        }
    }

    Figure sheet() {
        List<Card> cards = kept.stream()
                .sorted(Comparator.comparingDouble(card -> -card.concern()))
                .toList();
        StringBuilder sheet = new StringBuilder();
        for (int i = 0; i < cards.size(); i++) {
            sheet.append("<g transform=\"translate(" + i % 2 * (WIDTH + 10) + " " + i / 2 * HEIGHT + ")\">")
                    .append(cards.get(i).svg())
                    .append("</g>");
        }
        return new Figure(
                sheet.toString(),
                (cards.size() + 1) / 2 * HEIGHT,
                cards.size() + " of " + Text.count(curves, "curve")
                        + ": the gravest warnings first, then the worst fitting. Bands: two standard deviations of the noise. Dashed: change points.");
    }

    private static String svg(CurveResult result, double misfit) {
        String warning = result.warnings().stream()
                .max(Comparator.comparingInt(Caution::concern))
                .map(worst -> ", " + worst)
                .orElse("");
        String title = result.id() + ": misfit " + Rounding.of(Math.rint(1000 * misfit) / 1000) + warning;
        return new FitCharts(result, PlottedPoints.of(result, POINTS))
                .fit(WIDTH, HEIGHT, title)
                .svg();
    }
}
