package io.segfit.cli.read.json;

import static io.segfit.cli.read.json.JsonTree.at;
import static io.segfit.cli.read.json.JsonTree.items;
import static io.segfit.cli.read.json.JsonTree.members;

import io.segfit.analysis.data.Role;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.Cell;
import io.segfit.cli.read.table.ReadOptions;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Makes plain records of the forms in which pandas writes a table, and JMH its results. */
final class JsonForms {
    /** Starts the key of a column that has no name. */
    private static final String UNNAMED = "\0";

    private final InputSource source;
    private final ReadOptions options;
    private final Consumer<String> notes;
    private boolean noted;

    JsonForms(InputSource source, ReadOptions options, Consumer<String> notes) {
        this.source = source;
        this.options = options;
        this.notes = notes;
    }

    static String name(String key) {
        return key.startsWith(UNNAMED) ? "" : key;
    }

    static Map<String, Object> unnamed(List<?> row) {
        Map<String, Object> record = new LinkedHashMap<>();
        row.forEach(cell -> record.put(UNNAMED + record.size(), cell));
        return record;
    }

    /** For an element of the outermost array. */
    Iterator<?> ofElement(Object element) {
        boolean benchmark = members(element).containsKey("primaryMetric")
                && options.named(Role.Y).isEmpty();
        return (benchmark ? forks(element) : List.of(element)).iterator();
    }

    /** For an object that stands alone. */
    Iterator<?> ofObject(Object whole) {
        Map<?, ?> object = members(whole);
        List<?> data = items(at(whole, "data"));
        if (!data.isEmpty()
                && Set.of("columns", "name", "index", "data").containsAll(object.keySet())
                && (object.containsKey("columns") || object.containsKey("index"))) {
            return split(whole, data);
        }
        if (!data.isEmpty() && data.get(0) instanceof Map) {
            boolean indexed = items(at(at(whole, "schema"), "primaryKey")).equals(List.of("index"));
            return data.stream()
                    .map(row -> indexed ? labelled(at(row, "index"), without(row, "index")) : row)
                    .iterator();
        }
        // A frame is written by its columns unless its rows are asked for, and a series by its rows.
        Object inner =
                object.values().stream().findFirst().map(Object.class::cast).orElse("");
        boolean nested = !object.isEmpty() && object.values().stream().allMatch(Map.class::isInstance);
        if (hasLabels(whole) && !hasLabels(inner) && !(inner instanceof List)) {
            return object.entrySet().stream()
                    .map(row -> labelled(row.getKey(), nested ? members(row.getValue()) : Map.of("y", row.getValue())))
                    .iterator();
        }
        if (nested
                && object.values().stream()
                        .flatMap(column -> members(column).values().stream())
                        .noneMatch(List.class::isInstance)) {
            return object.values().stream()
                    .flatMap(column -> members(column).keySet().stream())
                    .distinct()
                    .map(label -> {
                        Map<Object, Object> row = new LinkedHashMap<>();
                        object.forEach((name, column) -> row.put(name, at(column, label.toString())));
                        return labelled(label, row);
                    })
                    .iterator();
        }
        return List.of(whole).iterator();
    }

    /** The names, the index and the rows lie apart. A series has a value for a row. */
    private Iterator<?> split(Object whole, List<?> data) {
        List<?> index = items(at(whole, "index"));
        List<?> names = at(whole, "columns") instanceof List<?> columns ? columns : List.of("y");
        return IntStream.range(0, data.size())
                .mapToObj(r -> {
                    List<?> row = asList(data.get(r));
                    if (row.size() != names.size() || (!index.isEmpty() && index.size() != data.size())) {
                        throw new FileException(
                                source + " has data that does not match its columns or its index in length");
                    }
                    Map<String, Object> record = unnamed(index.isEmpty() ? List.of() : asList(index.get(r)));
                    for (int c = 0; c < row.size(); c++) {
                        String name = names.get(c).toString();
                        record.put(record.containsKey(name) ? name + "." + c : name, row.get(c));
                    }
                    return record;
                })
                .iterator();
    }

    /** Each fork of a benchmark warms up anew, and so is a curve of its own. */
    private List<?> forks(Object benchmark) {
        if (!noted) {
            notes.accept(
                    source + ": each fork of a benchmark is a curve of its iterations; for scores against a parameter, "
                            + "add --by benchmark --x params.NAME --y primaryMetric.score");
            noted = true;
        }
        StringBuilder name = new StringBuilder(at(benchmark, "benchmark") + "/" + at(benchmark, "mode"));
        members(at(benchmark, "params"))
                .forEach(
                        (key, value) -> name.append('/').append(key).append('=').append(value));
        Object metric = at(benchmark, "primaryMetric");
        List<?> forks = items(at(metric, members(metric).containsKey("rawData") ? "rawData" : "rawDataHistogram"));
        return IntStream.range(0, forks.size())
                .mapToObj(f -> new TreeMap<>(Map.of(
                        "id",
                        name + "/fork=" + (f + 1),
                        "y",
                        items(forks.get(f)).stream().map(JsonForms::score).toList())))
                .toList();
    }

    /** In the mode that samples times, an iteration is a list of values with their counts, and its score is their mean. */
    private static Object score(Object iteration) {
        double sum = 0;
        double count = 0;
        for (Object bin : items(iteration)) {
            if (items(bin).size() == 2
                    && items(bin).get(0) instanceof Number value
                    && items(bin).get(1) instanceof Number times) {
                sum += value.doubleValue() * times.doubleValue();
                count += times.doubleValue();
            }
        }
        return iteration instanceof List ? (Object) (sum / count) : iteration;
    }

    /** Whether the keys of an object are numbers or dates, as those of an index mostly are. */
    private static boolean hasLabels(Object node) {
        return !members(node).isEmpty()
                && members(node).keySet().stream().allMatch(key -> Cell.ofItem(key.toString()) != null);
    }

    private static Map<?, ?> labelled(Object label, Map<?, ?> cells) {
        Map<Object, Object> record = new LinkedHashMap<>(unnamed(List.of(label)));
        record.putAll(cells);
        return record;
    }

    private static Map<?, ?> without(Object row, String key) {
        members(row).remove(key);
        return members(row);
    }

    private static List<?> asList(Object node) {
        return node instanceof List<?> list ? list : List.of(node);
    }
}
