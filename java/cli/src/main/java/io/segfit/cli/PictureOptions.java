package io.segfit.cli;

import io.segfit.cli.output.View;
import io.segfit.cli.picture.Picture;
import io.segfit.cli.picture.Subject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The pictures to draw. */
final class PictureOptions {
    @Option(
            names = "--plot",
            paramLabel = "FILE.svg",
            description = "Draw the fit; of a batch, the twelve curves most in need of a look.")
    @Nullable
    Path plot;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page of charts and tables that needs no network.")
    @Nullable
    Path report;

    /** Returns what to hand each record to. */
    Consumer<Subject> open(Outputs outputs, View view) {
        List<Picture> pictures = new ArrayList<>();
        if (plot != null) {
            Usage.require(
                    !plot.toString().toLowerCase(Locale.ROOT).matches(".*\\.(png|jpe?g|pdf|gif|eps)"),
                    "--plot writes SVG, so name a .svg file, not " + plot);
            pictures.add(outputs.open(plot, Picture::plot));
        }
        if (report != null) {
            pictures.add(outputs.open(report, destination -> Picture.report(destination, view)));
        }
        return subject -> pictures.forEach(picture -> picture.add(subject));
    }
}
