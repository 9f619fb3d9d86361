package io.segfit.analysis.batch;

import static io.segfit.analysis.batch.BatchOptions.SUMMARY_BY;

import io.segfit.Interval;
import io.segfit.Measures;
import io.segfit.Model;
import io.segfit.Quantity;
import io.segfit.Ranking;
import io.segfit.Ranking.Unusual;
import io.segfit.Spread;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.batch.Reading.Label;
import io.segfit.analysis.batch.SummaryRow.Kind;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.schema.Schema;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sums up a batch, or each group in it, in memory that does not grow with the number of curves. Any thread may
 * {@link #read} a result, and all else is for one thread at a time.
 */
public final class BatchSummary {
    /** These say how sure another field is, or say again what the change points, slopes, levels and noise do. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            ".*_(se|se_given_breaks|lower|upper)|break_\\d+|piece_\\d+_(from|variance|c[01]|local_c\\d)");
    /** The lists whose items are pooled, where curves differ in their number of segments. */
    private static final List<String> POOLED = List.of("change_points", "slope", "level", "noise");

    private final BatchTables batch;
    private final @Nullable Model model;
    private final double level;
    private final List<String> by;
    private final int[] byPlaces;
    private final List<Measure> measures = new ArrayList<>();
    private final List<@Nullable Measure> errors = new ArrayList<>();
    private final HashMap<List<String>, Group> groups = new HashMap<>();

    /** The curves so far, for another summary with the same options to take in. */
    public static final class Part implements Serializable {
        private static final long serialVersionUID = 1;

        private final HashMap<List<String>, Group> groups;

        private Part(Map<List<String>, Group> groups) {
            this.groups = new HashMap<>(groups);
        }
    }

    BatchSummary(BatchTables batch, Arguments arguments, Analysis analysis) {
        this.batch = batch;
        model = analysis.model().orElse(null);
        level = analysis.inference().level();
        byPlaces = arguments.list(SUMMARY_BY).stream()
                .mapToInt(name -> placeOfKey(name, batch.keys(), arguments))
                .toArray();
        by = Arrays.stream(byPlaces).mapToObj(batch.keys()::get).toList();
        NumericFields known = batch.measures();
        for (Measure measure : known.all()) {
            String name = measure.name();
            if (measure.isList()
                    ? model != null || !POOLED.contains(name)
                    : LEFT_OUT.matcher(name).matches()) {
                continue;
            }
            measures.add(measure);
            errors.add(measure.isList() ? null : known.named(name + "_se"));
        }
    }

    public Schema<SummaryRow> schema() {
        return SummaryRow.schema(by);
    }

    /** The names of the keys that make a group. */
    public List<String> by() {
        return by;
    }

    /** In the order of a reading's values. */
    public List<Measure> measures() {
        return List.copyOf(measures);
    }

    public Reading read(CurveResult result) {
        String[] group = new String[byPlaces.length];
        Arrays.setAll(group, k -> result.keys().isEmpty() ? "" : result.keys().get(byPlaces[k]));
        double[][] values = new double[result.isOk() ? measures.size() : 0][];
        double[] standardErrors = new double[values.length];
        for (int m = 0; m < values.length; m++) {
            Measure error = errors.get(m);
            values[m] = measures.get(m).of(result);
            standardErrors[m] = error == null ? Double.NaN : error.of(result)[0];
        }
        return new Reading(
                result.id(),
                List.of(group),
                labels(result),
                result.axis(),
                values,
                standardErrors,
                result.isOk() ? result.measures() : null);
    }

    /** Returns whether the curve is among the {@link #extremes} so far. */
    public boolean add(Reading curve) {
        return group(curve.group()).add(curve);
    }

    /** The ids of the lowest and the highest curves in each measure. The most unusual are among them. */
    public Stream<String> extremes() {
        return groups.values().stream().flatMap(group -> group.ranking.candidates().stream());
    }

    public Part part() {
        return new Part(groups);
    }

    public void addAll(Part other) {
        other.groups.forEach((keys, group) -> group(keys).addAll(group));
    }

    /** Compares any curve with those of its group so far. Empty if it was not fitted, or they are too few. */
    public Optional<Unusual> unusualness(Reading curve) {
        Group group = groups.get(curve.group());
        Measures measured = curve.measures();
        return group == null || measured == null ? Optional.empty() : group.ranking.judge(curve.id(), measured);
    }

    /** Group by group, in the order of their keys' text. */
    public Stream<SummaryRow> rows() {
        return groups.keySet().stream()
                .sorted(Comparator.comparing(keys -> keys.toArray(String[]::new), Arrays::compare))
                .flatMap(keys -> rows(keys, group(keys)).stream());
    }

    private List<SummaryRow> rows(List<String> keys, Group group) {
        List<SummaryRow> rows = new ArrayList<>(List.of(SummaryRow.counting(keys, Kind.CURVES, "all", group.curves)));
        Map<Label, Long> counts = new TreeMap<>();
        for (FieldLimit limit : batch.limits()) {
            counts.put(new Label(Kind.BROKEN_LIMIT, limit.toString()), 0L);
            Stream.of(Verdict.values()).forEach(verdict -> counts.put(new Label(Kind.VERDICT, verdict.toString()), 0L));
        }
        counts.putAll(group.counts());
        counts.forEach((label, count) -> rows.add(SummaryRow.counting(keys, label.kind(), label.name(), count)));
        Map<String, SummaryRow> byName = new HashMap<>();
        for (int m = 0; m < measures.size(); m++) {
            Measure measure = measures.get(m);
            Spread spread = group.spreads[m];
            if (spread.count() > 0) {
                Axis axis = measure.isPosition() ? group.axis : Axis.NUMBER;
                SummaryRow row = new SummaryRow(
                        keys, Kind.MEASURE, measure.name(), spread.count(), axis, spread, mean(measure, spread), null);
                rows.add(row);
                byName.put(measure.name(), row);
            }
        }
        for (Unusual curve : group.ranking.mostUnusual()) {
            SummaryRow usual = Objects.requireNonNull(byName.get(curve.measure()));
            rows.add(new SummaryRow(keys, Kind.UNUSUAL, usual.name(), null, usual.axis(), usual.spread(), null, curve));
        }
        return rows;
    }

    /** The items of one curve's list are not independent, so their mean has no interval. */
    private Quantity mean(Measure measure, Spread spread) {
        Quantity mean = spread.mean(level);
        return measure.isList()
                ? new Quantity(mean.estimate(), Double.NaN, new Interval(Double.NaN, Double.NaN))
                : mean;
    }

    private Group group(List<String> keys) {
        return groups.computeIfAbsent(
                keys,
                any -> new Group(measures.size(), model == null ? Ranking.ofDetections() : Ranking.ofFits(model)));
    }

    private List<Label> labels(CurveResult result) {
        List<Label> labels = new ArrayList<>();
        labels.add(new Label(Kind.STATUS, result.status()));
        for (Caution warning : result.warnings()) {
            labels.add(new Label(Kind.WARNING, warning.toString()));
        }
        if (batch.hasLimits()) {
            List<FieldLimit> broken = batch.broken(result);
            labels.add(new Label(Kind.VERDICT, Verdict.of(result, broken).toString()));
            broken.forEach(limit -> labels.add(new Label(Kind.BROKEN_LIMIT, limit.toString())));
        }
        return labels;
    }

    private static int placeOfKey(String name, List<String> keys, Arguments arguments) {
        int place = keys.indexOf(name);
        for (int k = 0; k < keys.size() && place < 0; k++) {
            place = keys.get(k).equalsIgnoreCase(name) ? k : -1;
        }
        arguments.require(
                place >= 0,
                SUMMARY_BY,
                "takes keys, so name " + Text.quote(name) + " in " + arguments.dashes() + "keep or "
                        + arguments.dashes() + "by as well");
        return place;
    }
}
