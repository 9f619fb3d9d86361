package io.segfit.cli;

import io.segfit.cli.output.Format;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the records go, and in what form. */
final class OutputOptions {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "table, csv or json (default: as the output's extension says).")
    @Nullable
    Format format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write here instead of to standard output.")
    @Nullable
    Path output;

    /** Null for standard output. */
    @Nullable
    Path file() {
        return output == null || output.toString().equals("-") ? null : output;
    }

    Format format(Format fallback) {
        return format != null ? format : Format.of(file(), fallback);
    }
}
