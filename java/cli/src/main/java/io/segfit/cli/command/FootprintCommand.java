package io.segfit.cli.command;

import io.segfit.Family;
import io.segfit.Footprint;
import io.segfit.Model;
import io.segfit.Slicer;
import io.segfit.Slicer.Average;
import io.segfit.Slicer.Direction;
import io.segfit.analysis.Analysis;
import io.segfit.analysis.CurveResult;
import io.segfit.analysis.batch.BatchTables;
import io.segfit.analysis.option.Arguments;
import io.segfit.analysis.option.Option;
import io.segfit.analysis.option.OptionTable;
import io.segfit.analysis.option.UsageException;
import io.segfit.analysis.schema.Schema;
import io.segfit.analysis.schema.Schema.Section;
import io.segfit.analysis.schema.Type.Scalar;
import io.segfit.cli.console.Console;
import io.segfit.cli.plot.FootprintImage;
import io.segfit.cli.read.image.ColourScale;
import io.segfit.cli.read.image.FootprintReader;
import io.segfit.cli.read.image.FootprintReader.Measuring;
import io.segfit.cli.read.image.FootprintReader.Patch;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.write.CsvRows;
import io.segfit.cli.write.FitView;
import io.segfit.cli.write.Outputs;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code segfit footprint}. */
public final class FootprintCommand implements Command {
    private static final OptionTable OPTIONS = new OptionTable();

    private static final Option<Double> PIXEL_SIZE = OPTIONS.add(
            Option.of("pixel-size", Double.class, "L", "The side of a pixel, in the unit that lengths should have.")
                    .orElse("1"));
    private static final Option<Double> DPI =
            OPTIONS.add(Option.of("dpi", Double.class, "N", "Pixels to the inch; lengths are then in inches.")
                    .notWith(PIXEL_SIZE.given())
                    .because("they say the same thing, so give only one"));
    private static final Option<Double> SLICE = OPTIONS.add(
            Option.of("slice", Double.class, "L", "The height of a slice, in that unit. Default: one pixel."));
    private static final Option<Direction> DIRECTION =
            OPTIONS.add(Option.choice("direction", Direction.class, "The direction of travel.")
                    .orElse("down"));
    private static final Option<Average> AVERAGE = OPTIONS.add(Option.choice(
                    "average",
                    Average.class,
                    "What a slice averages: the contact in its centre third, or its whole width as in the paper.")
            .orElse("centre"));
    private static final Option<Double> THRESHOLD = OPTIONS.add(Option.of(
            "threshold",
            Double.class,
            "P",
            "The pressure above which a pixel is in contact. Default: from the noise."));
    private static final Option<Double> BACKGROUND = OPTIONS.add(Option.of(
            "background",
            Double.class,
            "LEVEL",
            "The level of no pressure, from 0 (black) to the full scale. Default: the border's."));
    private static final Option<Double> FULL_SCALE = OPTIONS.add(Option.of(
            "full-scale",
            Double.class,
            "P",
            "The pressure that an image's whole range of levels stands for. Default: 100."));
    private static final Option<String> COLOUR_SCALE = OPTIONS.add(Option.of(
                    "colour-scale",
                    String.class,
                    "SCALE",
                    "For false colour: jet, hot, grey, or colours from low to high such as #000080,#00ffff,#ff0000.")
            .alias("color-scale"));
    private static final Option<Path> CURVE =
            OPTIONS.add(Option.of("curve", Path.class, "FILE", "Write the pressure curves as CSV."));

    @Override
    public Syntax syntax() {
        return new Syntax(
                "Measure tire footprints in images or grids of pressures.",
                "PNG, TIFF, JPEG or BMP images, or the exports of pressure mats.",
                new OptionTable(OPTIONS, FitCommand.OPTIONS),
                List.of("segfit footprint examples/synthetic-footprint.png --pixel-size 0.5 --plot footprint.svg"));
    }

    @Override
    public int run(Console console, Arguments arguments, List<String> files) {
        Analysis analysis = analysis(console::say, arguments);
        Measuring measuring = measuring(arguments);
        List<InputSource> sources = InputSource.of(files, console.in());
        return new BatchRun(
                        console,
                        arguments,
                        sources,
                        analysis,
                        new FitView(new BatchTables(analysis, arguments, schema(analysis)), analysis))
                .run(
                        (pool, notes) -> new FootprintReader(sources, measuring, notes),
                        outputs -> open(arguments, outputs));
    }

    public static Analysis analysis(Consumer<String> notes, Arguments arguments) {
        Analysis analysis = FitCommand.analysis(notes, arguments);
        Model model = analysis.model().orElseThrow();
        UsageException.require(
                model.segments().length() > 2,
                "a footprint's length needs two change points, so three segments or more");
        Family family = model.family();
        UsageException.require(
                family == Family.NORMAL || family == Family.STUDENT,
                "pressures are not counts, so --family must be normal or student");
        return analysis;
    }

    public static Schema<CurveResult> schema(Analysis analysis) {
        return analysis.schema(List.of())
                .add(Section.MEASURES, "width", Scalar.NUMBER, r -> footprint(r).width())
                .add(
                        Section.MEASURES,
                        "width_to_length",
                        Scalar.NUMBER,
                        r -> footprint(r).width() / r.fit().length())
                .add(
                        Section.LATEST_MEASURES,
                        "overall_length",
                        Scalar.NUMBER,
                        r -> footprint(r).overallLength())
                .add(
                        Section.LATEST_MEASURES,
                        "contact_area",
                        Scalar.NUMBER,
                        r -> footprint(r).contactArea())
                .add("crop", Scalar.COUNT.list(), r -> footprint(r).crop())
                .add("background", Scalar.NUMBER, r -> footprint(r).background());
    }

    private static Function<CurveResult, @Nullable FootprintImage> open(Arguments arguments, Outputs outputs) {
        CsvRows curves = CsvRows.open(outputs, arguments.find(CURVE), "curve", "x", "y");
        return result -> {
            double[][] points = result.input().values();
            for (int i = 0; curves != null && i < points[0].length; i++) {
                curves.write(result.id(), points[0][i], points[1][i]);
            }
            return image(result, arguments);
        };
    }

    /** Null unless the result is a measured footprint. */
    public static @Nullable FootprintImage image(CurveResult result, Arguments arguments) {
        if (!result.isOk() || !(result.input().provenance() instanceof Patch)) {
            return null;
        }
        Direction direction = arguments.get(DIRECTION);
        return new FootprintImage(
                patch(result).levels(),
                footprint(result),
                result.fit().changePoints(),
                direction == Direction.LEFT || direction == Direction.RIGHT);
    }

    private static Footprint footprint(CurveResult result) {
        return patch(result).footprint();
    }

    private static Patch patch(CurveResult result) {
        return (Patch) result.input().provenance();
    }

    public static Measuring measuring(Arguments arguments) {
        Double fullScale = arguments.find(FULL_SCALE);
        arguments.require(
                fullScale == null || (fullScale > 0 && fullScale < 1e30), FULL_SCALE, "must be a positive number");
        arguments.require(!arguments.has(DPI) || arguments.get(DPI) > 0, DPI, "must be a positive number");
        Slicer slicer = arguments.apply(
                Slicer.create().withDirection(arguments.get(DIRECTION)).withAverage(arguments.get(AVERAGE)),
                PIXEL_SIZE,
                Slicer::withPixelSize);
        slicer = arguments.apply(slicer, DPI, (plain, pixels) -> plain.withPixelSize(1 / pixels));
        slicer = arguments.apply(slicer, SLICE, Slicer::withSliceHeight);
        slicer = arguments.apply(slicer, THRESHOLD, Slicer::withThreshold);
        return new Measuring(
                arguments.apply(slicer, BACKGROUND, Slicer::withBackground),
                arguments.has(COLOUR_SCALE)
                        ? arguments.blame(COLOUR_SCALE, () -> ColourScale.parse(arguments.get(COLOUR_SCALE)))
                        : null,
                fullScale,
                arguments.has(DPI) || arguments.has(PIXEL_SIZE),
                arguments.has(DPI) ? "inches" : arguments.has(PIXEL_SIZE) ? null : "pixels");
    }
}
