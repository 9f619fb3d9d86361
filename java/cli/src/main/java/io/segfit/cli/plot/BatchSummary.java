package io.segfit.cli.plot;

import io.segfit.analysis.CurveResult;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.schema.Column;
import io.segfit.cli.write.FitView;
import io.segfit.cli.write.Rounding;
import io.segfit.cli.write.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** As much of a batch as a page can show, in bounded memory: the curves most in need of a look, and a sample. */
final class BatchSummary {
    static final int MOST_ROWS = 2000;
    static final int CARD_WIDTH = 460;
    static final int CARD_HEIGHT = 250;

    private static final int MOST_MODELS = 4;
    private static final int MOST_CARDS = 12;
    private static final int MOST_SAMPLED = 200_000;
    private static final int CARD_POINTS = 600;

    private final List<Column<CurveResult>> columns;
    private final PriorityQueue<Ranked<Table.Row>> rows =
            new PriorityQueue<>(Comparator.comparingDouble(Ranked::concern));
    private final PriorityQueue<Ranked<Table.Row>> failures =
            new PriorityQueue<>(Comparator.comparingDouble(Ranked::concern));
    private final PriorityQueue<Ranked<Card>> cards = new PriorityQueue<>(Comparator.comparingDouble(Ranked::concern));
    private final List<double[]> changePoints = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private Axis axis = Axis.NUMBER;
    private String acrossName = "x";
    private @Nullable String unit;
    private final Set<String> models = new LinkedHashSet<>();
    private long fitted;
    private long failed;
    private long warned;

    private record Ranked<T>(double concern, T item) {}

    /** A small chart of a fit, and of its image or else the empty string. */
    record Card(String fit, String image) {}

    BatchSummary(List<Column<CurveResult>> table) {
        columns = new ArrayList<>(table);
        columns.add(1, new Column<>("misfit", CurveResult::misfit));
    }

    void add(Subject subject) {
        CurveResult result = subject.result();
        if (!result.isOk()) {
            offer(
                    failures,
                    MOST_ROWS / 4,
                    (double) -failed++,
                    () -> new Table.Row(new Object[] {result.id(), result.status(), result.message()}, null));
            return;
        }
        axis = result.axis();
        acrossName = FitCharts.acrossName(result);
        unit = result.input().unit();
        String model = FitView.model(result);
        models.add(models.size() < MOST_MODELS || models.contains(model) ? model : "and others");
        double misfit = result.misfit();
        warned += result.warnings().isEmpty() ? 0 : 1;
        // The misfit only settles the order among curves whose warnings weigh the same.
        double concern = Math.min(misfit, 0.999)
                + result.warnings().stream().mapToInt(Caution::concern).sum();
        offer(rows, MOST_ROWS, concern, () -> Table.Row.of(columns, result));
        offer(cards, MOST_CARDS, concern, () -> card(subject, misfit));
        long slot = fitted++ < MOST_SAMPLED ? changePoints.size() : random.nextLong(fitted);
        if (slot == changePoints.size() && slot < MOST_SAMPLED) {
            changePoints.add(result.fit().changePoints());
        } else if (slot < MOST_SAMPLED) {
            changePoints.set((int) slot, result.fit().changePoints());
        }
    }

    long fitted() {
        return fitted;
    }

    long failed() {
        return failed;
    }

    long warned() {
        return warned;
    }

    Axis axis() {
        return axis;
    }

    String acrossName() {
        return acrossName;
    }

    String lengthName() {
        return unit != null ? unit : "distance along " + acrossName;
    }

    /** Those that were fitted, of which there are several if the segments were chosen for each curve. */
    Set<String> models() {
        return models;
    }

    /** Of each sampled curve. */
    List<double[]> changePoints() {
        return changePoints;
    }

    List<String> headings() {
        return columns.stream().map(Column::heading).toList();
    }

    List<Table.Row> rows() {
        return worstFirst(rows);
    }

    /** Each has an id, a status and a message. */
    List<Table.Row> failures() {
        return worstFirst(failures);
    }

    List<Card> cards() {
        return worstFirst(cards);
    }

    private static Card card(Subject subject, double misfit) {
        CurveResult result = subject.result();
        String warning = result.warnings().stream()
                .max(Comparator.comparingInt(Caution::concern))
                .map(worst -> ", " + worst)
                .orElse("");
        String title = result.id() + ": misfit " + Rounding.of(Math.rint(1000 * misfit) / 1000) + warning;
        FootprintImage image = subject.image();
        return new Card(
                new FitCharts(result, PlottedPoints.of(result, CARD_POINTS))
                        .fit(CARD_WIDTH, CARD_HEIGHT, title)
                        .svg(),
                image == null ? "" : image.svg(CARD_HEIGHT));
    }

    private static <T> void offer(PriorityQueue<Ranked<T>> kept, int most, double concern, Supplier<T> item) {
        if (kept.size() < most || concern > kept.element().concern()) {
            kept.add(new Ranked<>(concern, item.get()));
        }
        if (kept.size() > most) {
            kept.remove();
        }
    }

    private static <T> List<T> worstFirst(PriorityQueue<Ranked<T>> kept) {
        return kept.stream()
                .sorted(Comparator.comparingDouble(ranked -> -ranked.concern()))
                .map(Ranked::item)
                .toList();
    }
}
