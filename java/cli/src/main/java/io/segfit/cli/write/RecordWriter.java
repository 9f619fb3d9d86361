package io.segfit.cli.write;

import java.util.List;
import java.util.function.Function;

/** Writes records in one format. */
public interface RecordWriter<T> {
    void write(T record);

    /** Does on any thread as much as can be done ahead. What it returns writes the records, when their turn comes. */
    default Runnable prepare(List<T> records) {
        return () -> records.forEach(this::write);
    }

    /** Gives each record to this writer and then to another. Each is still flushed and finished by itself. */
    default RecordWriter<T> and(RecordWriter<T> other) {
        return ahead(records -> {
            Runnable first = prepare(records);
            Runnable second = other.prepare(records);
            return () -> {
                first.run();
                second.run();
            };
        });
    }

    /** A writer that is all in its way to {@link #prepare}. */
    static <T> RecordWriter<T> ahead(Function<List<T>, Runnable> prepare) {
        return new RecordWriter<>() {
            @Override
            public void write(T record) {
                prepare(List.of(record)).run();
            }

            @Override
            public Runnable prepare(List<T> records) {
                return prepare.apply(records);
            }
        };
    }

    /** Passes on to the destination the records so far, where the format allows it. */
    default void flush() {}

    /** Passes on to the destination whatever has been held back. */
    default void finish() {
        flush();
    }
}
