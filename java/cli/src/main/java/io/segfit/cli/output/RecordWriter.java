package io.segfit.cli.output;

/** Writes records in one format. */
public interface RecordWriter {
    void write(Fields record);

    /** Passes on to the destination whatever has been held back. */
    void flush();
}
