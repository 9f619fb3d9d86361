package io.segfit.analysis.batch;

import io.segfit.analysis.schema.Schema;
import java.util.List;
import java.util.function.Function;

/** Gives the keys to a table that is not one of the {@link BatchTables}. */
public final class KeyColumns {
    private KeyColumns() {}

    public static <T> Schema<T> add(Schema<T> schema, List<String> names, Function<T, List<String>> cells) {
        return Keys.add(schema, Schema.Section.BATCH, names, cells);
    }
}
