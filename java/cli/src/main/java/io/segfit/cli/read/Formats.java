package io.segfit.cli.read;

import io.segfit.analysis.option.UsageException;
import io.segfit.cli.read.json.JsonDocument;
import io.segfit.cli.read.json.JsonLines;
import io.segfit.cli.read.layout.Parts;
import io.segfit.cli.read.npy.NumpyArray;
import io.segfit.cli.read.npy.NumpyColumns;
import io.segfit.cli.read.parquet.ParquetFile;
import io.segfit.cli.read.source.Content;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.table.ReadOptions;
import io.segfit.cli.read.table.TableReader;
import io.segfit.cli.read.text.TextBlocks;
import io.segfit.cli.read.xlsx.Workbook;
import java.io.IOException;
import java.util.function.Consumer;

/** Tells the formats of tables apart by their first bytes, so that only the one in use is loaded. */
public final class Formats {
    private Formats() {}

    public static TableReader open(InputSource source, ReadOptions options, Consumer<String> notes) throws IOException {
        if (source.holdsColumns()) {
            return NumpyColumns.open(source, options, notes);
        }
        if (!source.parts().isEmpty()) {
            return new Parts(source, (part, told) -> open(part, options, told), options, notes);
        }
        Content content = new Content(source, options.isLive());
        try {
            if (content.startsWith('P', 'K', 3, 4)) {
                return Workbook.open(source, content, options.sheet(), notes);
            }
            UsageException.require(
                    options.sheet() == null, "--sheet is for xlsx workbooks, and " + source + " is not one");
            if (content.startsWith('P', 'A', 'R', '1', 0x15) || content.startsWith('P', 'A', 'R', 'E', 0x15)) {
                return ParquetFile.open(source, content, options.shape());
            }
            if (content.startsWith(0x93, 'N', 'U', 'M', 'P', 'Y')) {
                return NumpyArray.open(source, content, options.shape());
            }
            content.decode(options.encoding());
            TextBlocks text = new TextBlocks(content, source);
            if (!text.isJson()) {
                return text;
            }
            return text.hasObjectsOnLines()
                    ? new JsonLines(text, source)
                    : new JsonDocument(text.asStream(), source, options, notes);
        } catch (IOException | RuntimeException e) {
            content.close();
            throw e;
        }
    }
}
