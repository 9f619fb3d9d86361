package io.segfit.cli.python;

import io.segfit.analysis.columns.FittedCurves;
import io.segfit.analysis.columns.Job;
import io.segfit.analysis.columns.OutputColumns;
import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.Schema;
import io.segfit.cli.write.Table;
import io.segfit.cli.write.View;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of a call. It has named parts, such as tables, and each is made only when it is asked for. */
public final class Answer<T> {
    private static final int MOST_LINES = 20;

    private final View<T> view;
    private final List<T> records;
    private final Axis axis;
    private final int threads;
    private final boolean single;
    private final Map<String, Supplier<Object>> parts = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    Answer(View<T> view, List<T> records, Axis axis, int threads, boolean single) {
        this.view = view;
        this.records = records;
        this.axis = axis;
        this.threads = threads;
        this.single = single;
        with("records", () -> table(view.schema(), records));
        with("_text", this::text);
    }

    /** Of the fits that a result has, or had before it was stored. */
    public static Job<OutputColumns> predict(FittedCurves curves, String type, ByteBuffer places) {
        return new Job<>(false, () -> curves.predict(Buffers.column(type, places)));
    }

    public static Job<OutputColumns> points(FittedCurves curves) {
        return new Job<>(false, curves::points);
    }

    /** The number of records, or -1 if the caller gave one thing and so expects values, not columns. */
    public int size() {
        return single ? -1 : records.size();
    }

    /** One to a line; null if there are none. */
    public @Nullable String warnings() {
        return warnings.isEmpty() ? null : String.join("\n", warnings);
    }

    /** With spaces between them. A field's has a dot in front, and one that is no table an underscore. */
    public String names() {
        return Stream.concat(
                        parts.keySet().stream(), view.schema().fields().stream().map(field -> "." + field.name()))
                .collect(Collectors.joining(" "));
    }

    /** The job gives false if there is no such part. */
    public Job<Object> part(String name) {
        Supplier<Object> part = parts.get(name);
        if (part != null) {
            return new Job<>(false, part::get);
        }
        return new Job<>(records.size() <= MOST_LINES, () -> {
            for (Field field : view.schema().fields()) {
                if (name.equals("." + field.name())) {
                    return OutputColumns.nested(field, records, axis, threads);
                }
            }
            return false;
        });
    }

    Answer<T> with(String name, Supplier<Object> part) {
        parts.put(name, part);
        return this;
    }

    <R> OutputColumns table(Schema<R> schema, List<R> rows) {
        return OutputColumns.flat(schema, rows, axis, threads);
    }

    void warn(String warning) {
        warnings.add(Text.printable(Commands.reword(warning)));
    }

    private String text() {
        if (records.isEmpty()) {
            return "no records";
        }
        List<String> lines = new ArrayList<>(
                single
                        ? view.details(records.get(0))
                        : Table.lines(view.tableColumns(), records.subList(0, Math.min(records.size(), MOST_LINES))));
        if (records.size() > MOST_LINES) {
            lines.add("and " + Text.grouped((long) records.size() - MOST_LINES) + " more; to_frame() has them all");
        }
        return Commands.reword(lines.stream().map(Text::printable).collect(Collectors.joining("\n")));
    }
}
