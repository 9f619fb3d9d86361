package io.segfit.cli.read.image;

import io.segfit.analysis.option.UsageException;
import io.segfit.cli.console.FileException;
import io.segfit.cli.read.InputSource;
import io.segfit.cli.read.NumberGrid;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A picture as one number for each pixel, in units of pressure.
 *
 * @param values row after row, from the top
 */
public record Levels(float[] values, int columns) implements Reading {
    private static final double DEFAULT_FULL_SCALE = 100;

    /** Reads an image, or else a grid of numbers. */
    static Reading read(
            InputSource source, @Nullable ColourScale scale, @Nullable Double fullScale, Consumer<String> notes) {
        try {
            Optional<Reading> image = Images.decode(source, scale);
            if (image.isPresent()) {
                if (image.get() instanceof Levels levels) {
                    double factor = Objects.requireNonNullElse(fullScale, DEFAULT_FULL_SCALE);
                    for (int i = 0; i < levels.values.length; i++) {
                        levels.values[i] *= (float) factor;
                    }
                }
                return image.get();
            }
            NumberGrid grid = NumberGrid.read(source, Images.mostPixels(), notes);
            return scale == null && fullScale == null
                    ? new Levels(grid.values(), grid.columns())
                    : Reading.refused(
                            "unreadable",
                            source + " holds pressures already, so --full-scale and --colour-scale do not apply");
        } catch (IOException e) {
            return Reading.refused(
                    "unreadable", String.valueOf(new FileException("cannot read " + source, e).getMessage()));
        } catch (FileException | UsageException e) {
            return Reading.refused("unreadable", String.valueOf(e.getMessage()));
        }
    }
}
