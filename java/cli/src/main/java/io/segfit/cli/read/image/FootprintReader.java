package io.segfit.cli.read.image;

import io.segfit.Curve;
import io.segfit.Footprint;
import io.segfit.Slicer;
import io.segfit.analysis.data.Caution;
import io.segfit.analysis.data.ColumnSet;
import io.segfit.analysis.data.InputCurve;
import io.segfit.analysis.data.Problem;
import io.segfit.analysis.data.Provenance;
import io.segfit.cli.read.CurveSource;
import io.segfit.cli.read.InputSource;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pressure curves of some images. They come one at a time, for their memory. */
public final class FootprintReader implements CurveSource {
    private static final Problem BLANK = new Problem(
            "blank",
            "nothing stands out from the border; if the patch fills the picture or is very faint, set --background or --threshold");

    private final List<InputSource> sources;
    private final Measuring measuring;
    private final Consumer<String> notes;
    private int done;

    /** How pixels become a curve; the unit is null if only the user knows it. */
    public record Measuring(
            Slicer slicer,
            @Nullable ColourScale scale,
            @Nullable Double fullScale,
            @Nullable String unit) {}

    /** The image that a curve was made from. */
    public record Patch(
            Levels levels, Footprint footprint, @Nullable String unit) implements Provenance {
        @Override
        public Set<Caution> warnings() {
            return footprint.touchesBorder() ? Set.of(Caution.PATCH_AT_BORDER) : Set.of();
        }
    }

    public FootprintReader(List<InputSource> sources, Measuring measuring, Consumer<String> notes) {
        this.sources = sources;
        this.measuring = measuring;
        this.notes = notes;
    }

    @Override
    public @Nullable Step next() {
        return done == sources.size()
                ? null
                : new Batch(List.of(read(sources.get(done++))), (double) done / sources.size());
    }

    private InputCurve read(InputSource source) {
        Reading reading = Levels.read(source, measuring.scale(), measuring.fullScale(), notes);
        if (!(reading instanceof Levels levels)) {
            return InputCurve.failed(source.curveName(), ((Reading.Refused) reading).problem(), Provenance.NONE);
        }
        Footprint footprint =
                measuring.slicer().slice(levels.values(), levels.columns()).orElse(null);
        if (footprint == null) {
            return InputCurve.failed(source.curveName(), BLANK, Provenance.NONE);
        }
        Curve curve = footprint.curve();
        double[][] values = {
            IntStream.range(0, curve.size()).mapToDouble(curve::x).toArray(),
            IntStream.range(0, curve.size()).mapToDouble(curve::y).toArray()
        };
        return new InputCurve(
                source.curveName(), ColumnSet.PLAIN, values, 0, new Patch(levels, footprint, measuring.unit()), null);
    }
}
