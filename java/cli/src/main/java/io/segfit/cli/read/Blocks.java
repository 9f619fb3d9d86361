package io.segfit.cli.read;

import io.segfit.analysis.option.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A table, a block of rows at a time. Each format of table implements this, and {@link #open} tells them apart. */
interface Blocks extends Closeable {
    /** Whole rows, which can be parsed apart from the rest of their file. */
    interface Block {
        /** Its rows, from a {@link Rows#rowStart} or else 0. */
        Rows rows(int from, byte delimiter);

        /** How much of the file has been read with this block, or NaN. */
        double share();

        /** Whether a delimiter is what makes its cells. */
        default boolean isText() {
            return true;
        }

        boolean mayUse(byte delimiter);
    }

    static Blocks open(InputSource source, ReadOptions options, Consumer<String> notes) throws IOException {
        DecodedText text = new DecodedText(source);
        try {
            InputStream zip = text.bytesStartingWith('P', 'K', 3, 4);
            if (zip != null) {
                return Workbook.open(source, zip, options.sheet(), notes);
            }
            UsageException.require(
                    options.sheet() == null, "--sheet is for xlsx workbooks, and " + source + " is not one");
            text.decode(options.encoding());
            return new TextBlocks(text, source);
        } catch (IOException | RuntimeException e) {
            text.close();
            throw e;
        }
    }

    /** The first rows, before the delimiter is known. They stay to be read. */
    Block peek() throws IOException;

    /** Passes over the rows of the first block that lie before a {@link Rows#rowStart}. */
    void skipTo(int offset);

    /** Null at the end. */
    @Nullable
    Block next(byte delimiter) throws IOException;
}
