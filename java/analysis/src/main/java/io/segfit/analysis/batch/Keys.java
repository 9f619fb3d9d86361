package io.segfit.analysis.batch;

import static io.segfit.analysis.schema.Type.Scalar.TEXT;

import io.segfit.analysis.data.Key;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import java.util.List;
import java.util.function.Function;

/** Gives a table its keys: together under {@code keys}, and as a column each. */
final class Keys {
    private Keys() {}

    /** Comes last, so that a key whose name is taken can give way. */
    static <T> Schema<T> add(Schema<T> schema, Section section, List<String> names, Function<T, List<String>> cells) {
        if (names.isEmpty()) {
            return schema;
        }
        Schema<List<String>> keys = new Schema<>();
        schema.addAlways("keys", keys, cells::apply);
        for (String name : names.stream().distinct().toList()) {
            int index = names.indexOf(name);
            // A file that could not be read has no cells.
            keys.add(name, TEXT, all -> index < all.size() ? new Key(all.get(index)) : null);
            String heading = name;
            while (schema.flat().stream().map(Schema.Flat::heading).anyMatch(heading::equalsIgnoreCase)) {
                heading = "by_" + heading;
            }
            schema.column(section, heading, "keys", name);
        }
        return schema;
    }
}
