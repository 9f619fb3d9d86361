package io.segfit.analysis.columns;

import io.segfit.analysis.data.Axis;
import io.segfit.analysis.data.Text;
import io.segfit.analysis.schema.Field;
import io.segfit.analysis.schema.FieldPath;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Type;
import io.segfit.analysis.schema.Type.ListOf;
import io.segfit.analysis.schema.Type.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Records as columns, in a form that another language takes over in a few calls. Each column is an array of numbers, with
 * NaN for no value, and some words: its name, its kind, a count, and that many parts.
 *
 * <ul>
 *   <li>The kinds {@code number}, {@code count} and {@code flag}, and those named after an {@link Axis}, have no parts.
 *   <li>The parts of {@code text} are labels, which its numbers count from 0. So are those of {@code key:NAME}.
 *   <li>The numbers of a {@code list} are lengths, and its one part is a column with the items of all the lists.
 *   <li>The numbers of a {@code record} only say that there is one, and its parts are a column for each field.
 * </ul>
 */
public final class OutputColumns {
    /** It stands between words. */
    public static final char SEPARATOR = '\0';

    /** So many records stay in the cache while their columns are read. */
    private static final int BLOCK = 256;

    private final Axis axis;
    private final StringJoiner words = new StringJoiner(String.valueOf(SEPARATOR));
    private final List<double[]> numbers = new ArrayList<>();

    /** What to make a column of, and the name of the key that it holds, if it holds one. */
    private record Wanted(
            String name,
            Type type,
            Function<Object, @Nullable Object> getter,
            @Nullable String key) {
        Wanted(Field field) {
            this(field.name(), field.type(), field::of, null);
        }
    }

    /** Starts with no columns. */
    public OutputColumns(Axis axis) {
        this.axis = axis;
    }

    /** The columns that CSV has. Where that has items with spaces between them, this has a list. */
    public static <T> OutputColumns flat(Schema<T> schema, List<T> records, Axis axis, int threads) {
        return new OutputColumns(axis)
                .addAll(schema.flat().stream().map(OutputColumns::wanted).toList(), records, threads);
    }

    /** A column for one of the fields that JSON has. */
    public static OutputColumns nested(Field field, List<?> records, Axis axis, int threads) {
        return new OutputColumns(axis).addAll(List.of(new Wanted(field)), records, threads);
    }

    public String words() {
        return words.toString();
    }

    /** Each column counts before its parts. */
    public double[] numbers(int column) {
        return numbers.get(column);
    }

    /** Adds a column of one of the types that have no parts. */
    public OutputColumns add(String name, Type type, double[] values) {
        return add(name, type == Scalar.POSITION ? Text.lowerCase(axis) : Text.lowerCase((Scalar) type), 0, values);
    }

    private OutputColumns add(String name, String kind, int parts, double[] values) {
        words.add(word(name)).add(word(kind)).add(String.valueOf(parts));
        numbers.add(values);
        return this;
    }

    private OutputColumns addAll(List<Wanted> wanted, List<?> records, int threads) {
        double[][] plain = new double[wanted.size()][];
        @Nullable Object[][] others = new Object[wanted.size()][];
        for (int c = 0; c < plain.length; c++) {
            plain[c] = new double[records.size()];
            others[c] = new Object[isPlain(wanted.get(c).type) ? 0 : records.size()];
        }
        Job.inParts(records.size(), BLOCK, threads, (from, to) -> {
            @Nullable Object[] block = records.subList(from, to).toArray();
            for (int c = 0; c < plain.length; c++) {
                Function<Object, @Nullable Object> getter = wanted.get(c).getter;
                for (int r = from; r < to; r++) {
                    Object record = block[r - from];
                    Object value = record == null ? null : getter.apply(record);
                    plain[c][r] = number(value);
                    if (others[c].length > 0) {
                        others[c][r] = value;
                    }
                }
            }
        });
        for (int c = 0; c < plain.length; c++) {
            Job.throwIfCancelled();
            Wanted column = wanted.get(c);
            if (column.type instanceof Schema<?> schema) {
                add(column.name, "record", schema.fields().size(), plain[c])
                        .addAll(schema.fields().stream().map(Wanted::new).toList(), Arrays.asList(others[c]), threads);
            } else if (column.type instanceof ListOf list) {
                add(column.name, "list", 1, plain[c])
                        .addAll(
                                List.of(new Wanted("", list.item(), item -> item, null)),
                                items(others[c], plain[c]),
                                threads);
            } else if (column.type == Scalar.TEXT) {
                addText(column, others[c], plain[c]);
            } else {
                add(column.name, column.type, plain[c]);
            }
        }
        return this;
    }

    private void addText(Wanted column, @Nullable Object[] cells, double[] codes) {
        Map<String, Integer> labels = new LinkedHashMap<>();
        for (int r = 0; r < cells.length; r++) {
            Object cell = cells[r];
            codes[r] = cell == null ? Double.NaN : labels.computeIfAbsent(cell.toString(), label -> labels.size());
        }
        add(column.name, column.key == null ? "text" : "key:" + column.key, labels.size(), codes);
        labels.keySet().forEach(label -> words.add(word(label)));
    }

    /** Fills in the lengths too. */
    private static List<@Nullable Object> items(@Nullable Object[] lists, double[] lengths) {
        List<@Nullable Object> items = new ArrayList<>();
        for (int r = 0; r < lists.length; r++) {
            Object list = lists[r];
            if (list != null) {
                lengths[r] = ListOf.size(list);
                for (int i = 0; i < lengths[r]; i++) {
                    items.add(ListOf.get(list, i));
                }
            }
        }
        return items;
    }

    private static Wanted wanted(Schema.Flat column) {
        Object[] steps = column.path().steps().toArray();
        Type type = column.path().type();
        for (Object step : steps) {
            type = step == FieldPath.EACH ? type.list() : type;
        }
        boolean isKey = steps[0] instanceof Field first && first.name().equals("keys");
        return new Wanted(
                column.heading(), type, record -> follow(steps, 0, record), isKey ? ((Field) steps[1]).name() : null);
    }

    private static @Nullable Object follow(Object[] steps, int from, @Nullable Object start) {
        Object value = start;
        for (int s = from; s < steps.length && value != null; s++) {
            if (steps[s] instanceof Field field) {
                value = field.of(value);
            } else if (steps[s] instanceof Integer index) {
                // Among the items of a list, a power that a piece lacks is 0.
                value = index < ListOf.size(value) ? ListOf.get(value, index) : from > 0 ? (Object) 0 : null;
            } else if (s + 1 < steps.length) {
                @Nullable Object[] items = new Object[ListOf.size(value)];
                for (int i = 0; i < items.length; i++) {
                    items[i] = follow(steps, s + 1, ListOf.get(value, i));
                }
                return Arrays.asList(items);
            }
        }
        return value;
    }

    private static boolean isPlain(Type type) {
        return type instanceof Scalar && type != Scalar.TEXT;
    }

    private static double number(@Nullable Object value) {
        return value instanceof Number number
                ? number.doubleValue()
                : value == null ? Double.NaN : value.equals(false) ? 0 : 1;
    }

    private static String word(String text) {
        return text.replace(SEPARATOR, ' ');
    }
}
