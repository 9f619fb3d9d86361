package io.segfit.cli.output;

import java.io.Flushable;

/** Writes records in one format. */
public interface RecordWriter extends Flushable {
    void write(Fields record);

    /** Passes on to the destination whatever has been held back. */
    @Override
    void flush();
}
