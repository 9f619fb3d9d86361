package io.segfit.cli.read.image;

import static io.segfit.cli.read.image.Pixels.ALPHA;
import static io.segfit.cli.read.image.Pixels.CHANNELS;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns an image's colours into levels from 0 to 1. */
final class Shades {
    /** Colours, as points in the unit cube, are told apart beyond this distance. */
    private static final double DISTINCT = 0.15;
    /** The share of the marked pixels that may be of a stray colour. */
    private static final double STRAYS = 0.05;

    private final Pixels pixels;
    private final double[] pixel = new double[ALPHA + 1];
    private final double backdrop;
    private final double[] background = new double[CHANNELS];

    private Shades(BufferedImage image) {
        pixels = new Pixels(image);
        backdrop = image.getColorModel().hasAlpha() ? backdrop() : 0;
        int width = pixels.width();
        int[] border = IntStream.range(0, pixels.count())
                .filter(i -> i < width || i >= pixels.count() - width || i % width == 0 || i % width == width - 1)
                .toArray();
        Arrays.setAll(
                background,
                c -> Arrays.stream(border)
                        .mapToDouble(i -> colour(i)[c])
                        .sorted()
                        .toArray()[border.length / 2]);
    }

    static Reading levels(BufferedImage image, @Nullable ColourScale scale) {
        Raster raster = image.getRaster();
        if (raster.getNumBands() == 1 && Pixels.isFloating(image.getColorModel())) {
            float[] levels = raster.getSamples(0, 0, image.getWidth(), image.getHeight(), 0, (float[]) null);
            for (int i = 0; i < levels.length; i++) {
                levels[i] = Float.isInfinite(levels[i]) ? Float.NaN : levels[i];
            }
            return new Levels(levels, image.getWidth());
        }
        Shades shades = new Shades(image);
        return scale == null || scale.isGrey() ? shades.ofOneInk(scale != null) : shades.onScale(scale);
    }

    /**
     * One ink on a background, in any two colours, gives colours along one line, and the level is the place
     * along it. For greys that is their brightness.
     */
    private Reading ofOneInk(boolean whateverTheColours) {
        double[] axis = whateverTheColours ? new double[] {1, 1, 1} : inkLessBackground();
        double norm = Math.sqrt(axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]);
        float[] levels = new float[pixels.count()];
        long marked = 0;
        long strays = 0;
        for (int i = 0; i < levels.length; i++) {
            double[] colour = colour(i);
            double along = 0;
            double level = 0;
            for (int c = 0; c < CHANNELS; c++) {
                along += (colour[c] - background[c]) * axis[c] / norm;
                level += colour[c] * axis[c] / norm;
            }
            double distance = distanceFromBackground(colour);
            marked += distance > DISTINCT ? 1 : 0;
            strays += distance * distance - along * along > DISTINCT * DISTINCT ? 1 : 0;
            levels[i] = (float) (level / Math.sqrt(CHANNELS));
        }
        if (!whateverTheColours && strays > STRAYS * marked) {
            return Reading.refused(
                    "false_colour",
                    "the image has several hues, so brightness is not pressure; give its scale with --colour-scale (grey to read brightness anyway)");
        }
        return new Levels(levels, pixels.width());
    }

    /** Pointing towards white, so that levels rise with brightness. */
    private double[] inkLessBackground() {
        double[] sum = {1e-9, 1e-9, 1e-9};
        for (int i = 0; i < pixels.count(); i++) {
            double[] colour = colour(i);
            double weight = Math.copySign(
                    distanceFromBackground(colour),
                    colour[0] + colour[1] + colour[2] - background[0] - background[1] - background[2]);
            for (int c = 0; c < CHANNELS; c++) {
                sum[c] += weight * (colour[c] - background[c]);
            }
        }
        return sum;
    }

    /** A background that is not on the scale, such as white paper, is no pressure. */
    private Reading onScale(ColourScale scale) {
        boolean paper = scale.match(background).distance() > DISTINCT
                || scale.match(background).level() > 0.5;
        float[] levels = new float[pixels.count()];
        long marked = 0;
        long strays = 0;
        for (int i = 0; i < levels.length; i++) {
            double[] colour = colour(i);
            ColourScale.Match match = scale.match(colour);
            double distance = distanceFromBackground(colour);
            if (!paper || distance > match.distance() + 1e-9) {
                levels[i] = (float) match.level();
                marked += distance > DISTINCT ? 1 : 0;
                strays += match.distance() > 2 * DISTINCT ? 1 : 0;
            }
        }
        if (strays > 2 * STRAYS * marked) {
            return Reading.refused(
                    "false_colour", "many of the image's colours are not on the --colour-scale that was given");
        }
        return new Levels(levels, pixels.width());
    }

    private double distanceFromBackground(double[] colour) {
        double squared = 0;
        for (int c = 0; c < CHANNELS; c++) {
            squared += (colour[c] - background[c]) * (colour[c] - background[c]);
        }
        return Math.sqrt(squared);
    }

    private double[] colour(int index) {
        pixels.get(index, pixel);
        for (int c = 0; c < CHANNELS; c++) {
            pixel[c] = pixel[ALPHA] * pixel[c] + (1 - pixel[ALPHA]) * backdrop;
        }
        return pixel;
    }

    /**
     * Black or white, to show through where the image is transparent. A patch that was cut out of its
     * background fades towards that at its rim. Ink that fades into transparency needs its opposite.
     */
    private double backdrop() {
        int rimPixels = 0;
        double rimAlpha = 0;
        double rimLightness = 0;
        double ink = 0;
        double lastAlpha = 1;
        for (int i = 0; i < pixels.count(); i++) {
            pixels.get(i, pixel);
            double lightness = (pixel[0] + pixel[1] + pixel[2]) / CHANNELS - 0.5;
            ink += pixel[ALPHA] * lightness;
            // The first row of the patch is all rim, and is where the pressure is least.
            if (pixel[ALPHA] > 0 && (lastAlpha == 0 || rimPixels > 0) && rimPixels < pixels.width() / 4.0) {
                rimPixels++;
                rimAlpha += pixel[ALPHA];
                rimLightness += lightness;
            }
            lastAlpha = pixel[ALPHA];
        }
        boolean cutOut = rimAlpha > 0.9 * rimPixels;
        return (cutOut ? rimLightness > 0 : ink < 0) ? 1 : 0;
    }
}
