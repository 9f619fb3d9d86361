package io.segfit.cli.write;

import java.util.List;

/** Writes records in one format. */
public interface RecordWriter<T> {
    void write(T record);

    /** Does on any thread as much as can be done ahead. What it returns writes the records, when their turn comes. */
    default Runnable prepare(List<T> records) {
        return () -> records.forEach(this::write);
    }

    /** Passes on to the destination the records so far, where the format allows it. */
    default void flush() {}

    /** Passes on to the destination whatever has been held back. */
    default void finish() {
        flush();
    }
}
