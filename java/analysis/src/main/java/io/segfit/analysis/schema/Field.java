package io.segfit.analysis.schema;

import io.segfit.analysis.data.Outcome;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A named value of a record. A failed result has only those that are there {@code always}. */
public record Field(String name, Type type, boolean always, Function<Object, @Nullable Object> getter) {
    /** Null if the record has no such value, which NaN means too. */
    public @Nullable Object of(Object record) {
        return !always && record instanceof Outcome result && !result.isOk() ? null : ofPart(record);
    }

    @Nullable
    Object ofPart(Object part) {
        Object value = getter.apply(part);
        return value instanceof Double number && number.isNaN() ? null : value;
    }
}
