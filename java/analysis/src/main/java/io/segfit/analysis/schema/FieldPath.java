package io.segfit.analysis.schema;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The way from a record to one cell, worked out once.
 *
 * @param steps each a {@link Field}, an index into a list, or {@link #EACH}
 * @param type of what it leads to
 */
public record FieldPath(List<Object> steps, Type type) {
    /** A step to every item of a list. What the rest of the path finds in them is joined by spaces. */
    public static final Object EACH = new Object();

    /** From names of fields, indexes and {@link #EACH}. */
    public static FieldPath of(Schema<?> schema, Object... path) {
        List<Object> steps = new ArrayList<>();
        Type type = schema;
        for (Object step : path) {
            Field field = step instanceof String name ? ((Schema<?>) type).field(name) : null;
            steps.add(field != null ? field : step);
            type = field != null ? field.type() : ((Type.ListOf) type).item();
        }
        if (type instanceof Type.ListOf list) {
            steps.add(EACH);
            type = list.item();
        }
        return new FieldPath(steps, type);
    }

    @Nullable
    Object cell(Object record) {
        return follow(record, record, 0);
    }

    /** Of a path to numbers: the one that it leads to, or one for each item of a list. NaN stands for none. */
    public double[] numbers(Object record) {
        return numbers(record, 0);
    }

    private double[] numbers(Object start, int from) {
        Object value = start;
        for (int s = from; s < steps.size() && value != null; s++) {
            if (steps.get(s) == EACH) {
                Object list = value;
                int next = s + 1;
                return IntStream.range(0, Type.ListOf.size(list))
                        .mapToObj(i -> numbers(Type.ListOf.get(list, i), next))
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
            }
            value = take(s, value);
        }
        return new double[] {value instanceof Number number ? number.doubleValue() : Double.NaN};
    }

    private @Nullable Object take(int index, Object from) {
        Object step = steps.get(index);
        if (step instanceof Field field) {
            // Only a record can have failed, and not its parts.
            return index == 0 ? field.of(from) : field.ofPart(from);
        }
        return (Integer) step < Type.ListOf.size(from) ? Type.ListOf.get(from, (Integer) step) : null;
    }

    private @Nullable Object follow(Object record, Object start, int from) {
        Object value = start;
        for (int s = from; s < steps.size() && value != null; s++) {
            if (steps.get(s) != EACH) {
                value = take(s, value);
            } else {
                StringJoiner items = new StringJoiner(" ");
                for (int i = 0; i < Type.ListOf.size(value); i++) {
                    // A power that a piece lacks is 0.
                    items.add(Objects.toString(follow(record, Type.ListOf.get(value, i), s + 1), "0"));
                }
                return items.toString();
            }
        }
        return type == Type.Scalar.POSITION && value instanceof Double position
                ? Schema.axisOf(record).position(position)
                : value;
    }
}
