package io.segfit.cli.read.image;

import io.segfit.Curve;
import io.segfit.Footprint;
import io.segfit.Slicer;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.CurveStream;
import io.segfit.cli.read.source.InputSource;
import io.segfit.cli.read.source.Inputs;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pressure curves of some images. They come one at a time, for their memory. */
public final class FootprintReader implements CurveStream {
    private static final Problem BLANK = new Problem(
            "blank",
            "nothing stands out from the border; if the patch fills the picture or is very faint, set --background or --threshold");

    private static final double DEFAULT_FULL_SCALE = 100;

    /** With fewer pixels or slices, an error of one at each end is more than 5%. */
    private static final int FEWEST_STEPS = 40;

    private final Inputs inputs;
    private final List<InputSource> sources;
    private final Measuring measuring;
    private final Consumer<String> notes;
    private @Nullable Frames frames;
    private int frame;
    private int done;

    /**
     * How pixels become a curve.
     *
     * @param scaled whether the user has given the size of a pixel
     * @param unit null if only the user knows it
     */
    public record Measuring(
            Slicer slicer,
            @Nullable ColourScale scale,
            @Nullable Double fullScale,
            boolean scaled,
            @Nullable String unit) {}

    /** The image that a curve was made from. */
    public record Patch(
            Levels levels, Footprint footprint, @Nullable String unit) implements Provenance {
        @Override
        public Set<Caution> warnings() {
            int[] crop = footprint.crop();
            Set<Caution> warnings = EnumSet.noneOf(Caution.class);
            if (footprint.touchesBorder()) {
                warnings.add(Caution.PATCH_AT_BORDER);
            }
            if (!footprint.isSingle()) {
                warnings.add(Caution.SEVERAL_PATCHES);
            }
            if (footprint.isFaint()) {
                warnings.add(Caution.PATCH_FAINT);
            }
            if (Math.min(footprint.curve().size(), Math.min(crop[2], crop[3])) < FEWEST_STEPS) {
                warnings.add(Caution.PATCH_COARSE);
            }
            return warnings;
        }
    }

    public FootprintReader(List<InputSource> named, Measuring measuring, Consumer<String> notes) {
        inputs = new Inputs(named, notes);
        sources = inputs.sources();
        this.measuring = measuring;
        this.notes = notes;
    }

    @Override
    public @Nullable Step next() {
        if (done == sources.size()) {
            return null;
        }
        InputSource source = sources.get(done);
        Reading reading = read(source);
        boolean more = frames != null && frames.hasNext();
        String id = source.curveName() + (++frame > 1 || more ? ":" + frame : "");
        if (!more) {
            closeFrames();
            frame = 0;
            done++;
        }
        InputCurve curve = reading instanceof Levels levels
                ? measure(id, levels, measuring)
                : InputCurve.failed(id, ((Reading.Refused) reading).problem(), Provenance.NONE);
        return new Batch(List.of(curve), (double) done / sources.size());
    }

    @Override
    public void close() {
        try (inputs) {
            closeFrames();
        }
    }

    private void closeFrames() {
        Frames open = frames;
        frames = null;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException e) {
            throw new FileException("cannot read " + sources.get(done), e);
        }
    }

    /** Reads an image, or else a grid of numbers. */
    private Reading read(InputSource source) {
        try {
            if (frames == null) {
                frames = Images.open(
                        source,
                        measuring.scale(),
                        Objects.requireNonNullElse(measuring.fullScale(), DEFAULT_FULL_SCALE));
            }
            if (frames == null) {
                UsageException.require(
                        measuring.scale() == null && measuring.fullScale() == null,
                        source + " holds pressures already, so --full-scale and --colour-scale do not apply");
                frames = new Grids(source, notes);
            }
            return frames.next();
        } catch (IOException | FileException | UsageException e) {
            return Reading.unreadable(source, e);
        }
    }

    /** The pressure curve of one picture. */
    public static InputCurve measure(String id, Levels read, Measuring measuring) {
        Levels levels = read.withIdleCellsAtZero();
        Levels.Spacing spacing = measuring.scaled() ? null : levels.spacing();
        Slicer slicer = measuring.slicer();
        if (spacing != null) {
            try {
                slicer = slicer.withPixelSize(spacing.across(), spacing.down());
            } catch (IllegalArgumentException e) {
                return InputCurve.failed(
                        id,
                        new Problem("unreadable", "the file's spacing cannot be used: " + e.getMessage()),
                        Provenance.NONE);
            }
        }
        Footprint footprint = slicer.slice(levels.values(), levels.columns()).orElse(null);
        if (footprint == null) {
            return InputCurve.failed(id, BLANK, Provenance.NONE);
        }
        Patch patch = new Patch(levels, footprint, spacing != null ? spacing.unit() : measuring.unit());
        Curve curve = footprint.curve();
        double[][] values = {
            IntStream.range(0, curve.size()).mapToDouble(curve::x).toArray(),
            IntStream.range(0, curve.size()).mapToDouble(curve::y).toArray()
        };
        return new InputCurve(id, ColumnSet.PLAIN, values, 0, patch, null);
    }
}
