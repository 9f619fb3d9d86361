package io.segfit.cli.write;

/** Writes records in one format. */
public interface RecordWriter<T> {
    void write(T record);

    /** Passes on to the destination the records so far, where the format allows it. */
    default void flush() {}

    /** Passes on to the destination whatever has been held back. */
    default void finish() {
        flush();
    }
}
