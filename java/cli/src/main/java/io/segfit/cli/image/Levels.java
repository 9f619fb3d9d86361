package io.segfit.cli.image;

import io.segfit.cli.common.Failure;
import io.segfit.cli.input.NumberGrid;
import io.segfit.cli.input.Origin;
import java.awt.image.BufferedImage;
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
public record Levels(float[] values, int columns) {
    private static final double DEFAULT_FULL_SCALE = 100;

    /** Reads an image, or else a grid of numbers. */
    public static Levels read(
            Origin origin, @Nullable ColourScale scale, @Nullable Double fullScale, Consumer<String> notes)
            throws Unusable {
        try {
            Optional<BufferedImage> image = Images.decode(origin);
            if (image.isPresent()) {
                float[] values = new Shades(image.get()).levels(scale);
                double factor = Objects.requireNonNullElse(fullScale, DEFAULT_FULL_SCALE);
                for (int i = 0; i < values.length; i++) {
                    values[i] *= (float) factor;
                }
                return new Levels(values, image.get().getWidth());
            }
            NumberGrid grid = NumberGrid.read(origin, Images.mostPixels(), notes);
            if (scale != null || fullScale != null) {
                throw new Unusable(
                        "unreadable",
                        origin + " holds pressures already, so --full-scale and --colour-scale do not apply");
            }
            return new Levels(grid.values(), grid.columns());
        } catch (IOException e) {
            throw new Unusable(
                    "unreadable",
                    String.valueOf(Failure.io("cannot read " + origin, e).getMessage()));
        } catch (Failure e) {
            throw new Unusable("unreadable", String.valueOf(e.getMessage()));
        }
    }
}
