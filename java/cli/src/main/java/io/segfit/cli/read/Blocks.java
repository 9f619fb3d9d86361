package io.segfit.cli.read;

import io.segfit.analysis.option.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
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

        /** The last block is long enough to hold any footer. */
        boolean isLast();

        /** Whether a delimiter is what makes its cells. */
        default boolean isText() {
            return false;
        }

        default boolean mayUse(byte delimiter) {
            return false;
        }

        /** Whether messages speak of its lines, or else of its rows. */
        default boolean hasLines() {
            return true;
        }

        /** Of the columns, if the format keeps them apart from the rows. */
        default @Nullable List<String> names() {
            return null;
        }
    }

    static Blocks open(InputSource source, ReadOptions options, Consumer<String> notes) throws IOException {
        Content content = new Content(source, options.isLive());
        try {
            if (content.startsWith(Archive.SIGNATURE)) {
                return Workbook.open(source, content, options.sheet(), notes);
            }
            UsageException.require(
                    options.sheet() == null, "--sheet is for xlsx workbooks, and " + source + " is not one");
            if (content.startsWith('P', 'A', 'R', '1', 0x15) || content.startsWith('P', 'A', 'R', 'E', 0x15)) {
                return ParquetFile.open(source, content);
            }
            if (content.startsWith(0x93, 'N', 'U', 'M', 'P', 'Y')) {
                return NumpyArray.open(source, content, options.shape());
            }
            content.decode(options.encoding());
            TextBlocks text = new TextBlocks(content, source);
            return text.isJson() ? JsonLines.open(text, source) : text;
        } catch (IOException | RuntimeException e) {
            content.close();
            throw e;
        }
    }

    /** The first rows, before the delimiter is known. They stay to be read. */
    Block peek() throws IOException;

    /** Waits for a live stream to add to the first block. Returns false if it will not grow. */
    default boolean extendFirst() throws IOException {
        return false;
    }

    /** Passes over the rows of the first block that lie before a {@link Rows#rowStart}. */
    default void skipTo(int offset) {}

    /** Allows later blocks to leave the other columns empty. */
    default void keepOnly(BitSet columns) {}

    /** Takes back a block that has been parsed, to use its memory again. */
    default void recycle(Block block) {}

    /** Null at the end. */
    @Nullable
    Block next(byte delimiter) throws IOException;
}
