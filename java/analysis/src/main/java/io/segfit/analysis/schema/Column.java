package io.segfit.analysis.schema;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A column of CSV or of a table: its heading, and its cell for a record, or null for an empty one. */
public record Column<T>(String heading, Function<? super T, @Nullable Object> cell) {}
