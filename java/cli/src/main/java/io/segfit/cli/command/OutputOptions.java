package io.segfit.cli.command;

import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.cli.console.Console;
import io.segfit.cli.plot.Origin;
import io.segfit.cli.plot.Pictures;
import io.segfit.cli.plot.Png;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.write.Format;
import io.segfit.cli.write.Outputs;
import io.segfit.cli.write.RecordWriter;
import io.segfit.cli.write.View;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the records and the pictures go, and in what form. */
final class OutputOptions {
    static final OptionTable RECORDS = new OptionTable();

    private static final Option<Format> FORMAT =
            RECORDS.add(Option.choice("format", Format.class, "Default: as the output's extension says."));
    private static final Option<Path> OUTPUT =
            RECORDS.add(Option.of("output", Path.class, "FILE", "Write here instead of to standard output.")
                    .alias("o"));

    static final OptionTable WITH_PICTURES = new OptionTable(RECORDS);

    private static final Option<Path> PLOT = WITH_PICTURES.add(Option.of(
            "plot",
            Path.class,
            "FILE",
            "Draw the fit as SVG or PNG; of a batch, the twelve curves most in need of a look."));
    private static final Option<Path> REPORT = WITH_PICTURES.add(Option.of(
            "report", Path.class, "FILE.html", "Write a page to explore the fits in, which needs no network."));

    private OutputOptions() {}

    static <T> RecordWriter<T> open(Outputs outputs, Arguments arguments, Format fallback, View<T> view) {
        Path file = arguments.has(OUTPUT) ? file(arguments, OUTPUT) : null;
        return outputs.open(file, arguments.has(FORMAT) ? arguments.get(FORMAT) : Format.of(file, fallback), view);
    }

    /** Null for standard output. */
    static @Nullable Path file(Arguments arguments, Option<Path> given) {
        return arguments.get(given).toString().equals("-") ? null : arguments.get(given);
    }

    static Pictures openPictures(Outputs outputs, Arguments arguments, Console console, List<InputSource> sources) {
        Path plot = arguments.find(PLOT);
        arguments.require(
                plot == null || !plot.toString().matches("(?i).*\\.(jpe?g|pdf|gif|eps)"),
                PLOT,
                "writes SVG or PNG, so name a .svg or .png file, not " + plot);
        boolean isPng = plot != null && plot.toString().matches("(?i).*\\.png");
        if (isPng) {
            Png.requireFonts();
        }
        return new Pictures(
                plot == null ? null : outputs.open(plot),
                isPng,
                arguments.has(REPORT) ? outputs.open(arguments.get(REPORT)) : null,
                new Origin(
                        sources.stream().map(InputSource::toString).toList(),
                        console.arguments(),
                        InfoCommand.version()));
    }
}
