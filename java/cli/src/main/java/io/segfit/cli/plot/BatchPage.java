package io.segfit.cli.plot;

import static io.segfit.cli.plot.Markup.json;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.segfit.Ranking.Unusual;
import io.segfit.Spread;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.batch.BatchSummary;
import io.segfit.analysis.batch.Measure;
import io.segfit.analysis.batch.Reading;
import io.segfit.analysis.batch.SummaryRow;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.Text;
import io.segfit.cli.plot.Shortlist.Kind;
import io.segfit.cli.write.FitView;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;

/**
 * Collects as many curves of a batch as a page has room for, and writes the data that batch.js explores. The curves
 * are drawn here, as a lone one would be, and the browser unpacks the one that is picked.
 */
final class BatchPage {
    /** The bytes for curves, which leave the whole page under 20 MB. */
    private static final int ROOM = 18_000_000;

    private static final int MOST_POINTS = 1200;
    // A little under what a curve's row and drawing come to, so that the true sizes have the last word.
    private static final int BYTES_OF_A_CURVE = 2000;
    private static final int BYTES_OF_A_POINT = 9;

    private final FitView view;
    private final BatchSummary summary;
    private final Shortlist<Listed> candidates = new Shortlist<>(ROOM);
    private final Map<Kind, Long> counts = new LinkedHashMap<>();
    /** Those that the summary may yet find the most unusual, and some that it has since dropped. */
    private final Map<Reading, Listed> extremes = new HashMap<>();

    private final SplittableRandom lots = new SplittableRandom(1);
    private int extremesToPruneAt;

    private record Listed(Reading reading, List<String> keys, Kind kind, double lot, Supplier<String> drawing) {}

    BatchPage(FitView view) {
        this.view = view;
        summary = view.batch().wholeSummary();
    }

    void add(Subject subject) {
        CurveResult result = subject.result();
        Reading reading = summary.read(result);
        boolean isExtreme = summary.add(reading);
        Kind kind = kind(result);
        counts.merge(kind, 1L, Long::sum);
        double lot = lots.nextDouble();
        if (!isExtreme && !candidates.wants(kind, lot)) {
            return;
        }
        // Most will be dropped again, so a curve that takes little memory waits to be drawn.
        boolean waits = result.isOk() && subject.image() == null && result.fit().size() <= MOST_POINTS;
        String drawn = waits ? "" : drawing(subject);
        Listed curve = new Listed(reading, result.keys(), kind, lot, waits ? () -> drawing(subject) : () -> drawn);
        long size = waits
                ? BYTES_OF_A_CURVE + BYTES_OF_A_POINT * (long) result.fit().size()
                : drawn.length() + size(json(List.of(result.id(), result.keys(), Arrays.asList(reading.values()))));
        candidates.offer(kind, lot, curve, size);
        if (isExtreme) {
            extremes.put(reading, curve);
        }
        if (extremes.size() > extremesToPruneAt) {
            pruneExtremes();
        }
    }

    void write(Consumer<String> lines) {
        pruneExtremes();
        Shortlist<String> rows = new Shortlist<>(ROOM);
        Map<Kind, Long> standFor = new LinkedHashMap<>(counts);
        List<Listed> unusual = extremes.values().stream()
                .sorted(Comparator.comparingDouble((Listed curve) -> -score(curve))
                        .thenComparingDouble(Listed::lot))
                .toList();
        for (Listed curve : unusual) {
            offer(rows, Kind.UNUSUAL, -score(curve), curve);
            standFor.merge(curve.kind(), -1L, Long::sum);
        }
        standFor.put(Kind.UNUSUAL, (long) unusual.size());
        for (Kind kind : counts.keySet()) {
            candidates.kept(kind).stream()
                    .filter(curve -> !extremes.containsKey(curve.reading()))
                    .forEachOrdered(curve -> offer(rows, kind, curve.lot(), curve));
        }
        lines.accept(Markup.resource("batch.html") + "<script type=\"application/json\" id=\"data\">{" + about()
                + ",\"kinds\":[");
        String comma = "";
        for (Map.Entry<Kind, Long> kind : standFor.entrySet()) {
            lines.accept(comma + "{\"count\":" + kind.getValue() + ",\"curves\":[");
            List<String> kept = rows.kept(kind.getKey());
            for (int i = 0; i < kept.size(); i++) {
                lines.accept(i == 0 ? kept.get(i) : "," + kept.get(i));
            }
            lines.accept("]}");
            comma = ",";
        }
        lines.accept("]}</script><script type=\"module\">" + Markup.resource("batch.js") + "</script>");
    }

    private Kind kind(CurveResult result) {
        if (!result.isOk()) {
            return Kind.NOT_FITTED;
        }
        if (!view.batch().broken(result).isEmpty()) {
            return Kind.OUT_OF_LIMITS;
        }
        return result.warnings().stream()
                .max(Comparator.comparingInt(Caution::concern))
                .map(Kind::warned)
                .orElse(Kind.PLAIN);
    }

    private void pruneExtremes() {
        Set<String> ids = summary.extremes().collect(Collectors.toSet());
        extremes.keySet().removeIf(curve -> !ids.contains(curve.id()));
        extremesToPruneAt = 2 * extremes.size();
    }

    private double score(Listed curve) {
        return summary.unusualness(curve.reading()).map(Unusual::score).orElse(0.0);
    }

    private void offer(Shortlist<String> rows, Kind kind, double lot, Listed curve) {
        if (rows.wants(kind, lot)) {
            String row = row(curve);
            rows.offer(kind, lot, row, size(row));
        }
    }

    /** With its comma and the end of its line. */
    private static int size(String row) {
        return row.getBytes(UTF_8).length + 2;
    }

    private String row(Listed curve) {
        Reading reading = curve.reading();
        return json(List.of(
                reading.id(),
                curve.keys(),
                reading.labels().stream()
                        .map(label -> Text.lowerCase(label.kind()) + " " + label.name())
                        .toList(),
                reading.axis(),
                Arrays.asList(reading.values()),
                summary.unusualness(reading)
                        .map(unusual -> List.<Object>of(unusual.score(), unusual.measure()))
                        .orElse(List.of()),
                curve.drawing().get()));
    }

    /** The names that the rows follow, and the figures of all the curves, listed or not. */
    private String about() {
        List<SummaryRow> rows = summary.rows().toList();
        return "\"keys\":" + json(view.batch().keys())
                + ",\"measures\":"
                + json(summary.measures().stream().map(Measure::name))
                + ",\"labels\":"
                + json(rows.stream()
                        .filter(row -> row.spread() == null)
                        .map(row -> Arrays.asList(Text.lowerCase(row.kind()), row.name(), row.count())))
                + ",\"advice\":"
                + json(Stream.of(Caution.values())
                        .map(warning -> List.of(warning, view.analysis().advice(warning))))
                + ",\"spreads\":"
                + json(rows.stream()
                        .filter(row -> row.kind() == SummaryRow.Kind.MEASURE)
                        .map(BatchPage::figures));
    }

    private static List<Object> figures(SummaryRow row) {
        Spread spread = Objects.requireNonNull(row.spread());
        double[] shares = {0, 0.05, 0.5, 0.95, 1};
        return List.of(
                row.name(),
                row.axis(),
                spread.count(),
                spread.mean(0.95).estimate(),
                spread.deviation(),
                Arrays.stream(shares).map(spread::quantile).toArray(),
                Arrays.stream(shares).map(spread::quantileError).max().orElseThrow());
    }

    /** Its HTML, deflated and in base 64. */
    private String drawing(Subject subject) {
        String html = SinglePage.html(
                "h2", Pictures.details(subject.result(), view), SinglePage.inBatch(subject, MOST_POINTS));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(bytes)) {
            out.write(html.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }
}
