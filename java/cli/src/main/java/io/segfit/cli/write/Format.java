package io.segfit.cli.write;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The forms that records can be written in. */
public enum Format {
    TABLE,
    CSV,
    JSON,
    PARQUET;

    /** What a file's extension says, or else the fallback. */
    public static Format of(@Nullable Path file, Format fallback) {
        String name = String.valueOf(file).toLowerCase(Locale.ROOT);
        if (name.endsWith(".csv")) {
            return CSV;
        }
        if (name.endsWith(".parquet") || name.endsWith(".pq")) {
            return PARQUET;
        }
        return name.endsWith(".json") || name.endsWith(".jsonl") || name.endsWith(".ndjson") ? JSON : fallback;
    }

    <T> RecordWriter<T> writer(Destination destination, View<T> view) {
        return switch (this) {
            case TABLE -> new TableWriter<>(destination, view);
            case CSV -> new CsvRecords<>(destination, view.schema().csvColumns());
            case JSON -> new JsonRecords<>(destination, view.schema());
            case PARQUET -> new ParquetRecords<>(destination, view.schema());
        };
    }
}
