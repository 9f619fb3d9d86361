package io.segfit.cli.read.image;

import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.WritableRaster;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * An image's stored red, green, blue and opacity, each from 0 to 1. Java's own conversion to RGB would put a
 * gamma curve on grey levels and cut sixteen bits to eight.
 */
final class Pixels {
    /** Red, green and blue. */
    static final int CHANNELS = 3;

    /** The index of the opacity, which follows them. */
    static final int ALPHA = CHANNELS;

    private final BufferedImage image;
    private final ColorModel model;
    private final boolean direct;
    /** Whether the samples are cyan, magenta, yellow and black. */
    private final boolean inks;

    private final double[] samples;
    private final double largest;

    Pixels(BufferedImage image) {
        this.image = image;
        model = image.getColorModel();
        int space = model.getColorSpace().getType();
        inks = space == ColorSpace.TYPE_CMYK;
        direct = model instanceof ComponentColorModel
                && (space == ColorSpace.TYPE_GRAY || space == ColorSpace.TYPE_RGB || inks);
        samples = new double[image.getRaster().getNumBands()];
        largest = isFloating(model) ? 1 : Math.pow(2, model.getComponentSize(0)) - 1;
    }

    static boolean isFloating(ColorModel model) {
        return model.getTransferType() == DataBuffer.TYPE_FLOAT || model.getTransferType() == DataBuffer.TYPE_DOUBLE;
    }

    /** For whole samples that Java takes for something else than they are. */
    static BufferedImage asFloating(BufferedImage image, IntToDoubleFunction meaning) {
        ColorModel stored = image.getColorModel();
        ColorModel model = new ComponentColorModel(
                stored.getColorSpace(),
                stored.hasAlpha(),
                stored.isAlphaPremultiplied(),
                stored.getTransparency(),
                DataBuffer.TYPE_FLOAT);
        WritableRaster raster = model.createCompatibleWritableRaster(image.getWidth(), image.getHeight());
        for (int row = 0; row < image.getHeight(); row++) {
            int[] bits = image.getRaster().getPixels(0, row, image.getWidth(), 1, (int[]) null);
            raster.setPixels(
                    0,
                    row,
                    image.getWidth(),
                    1,
                    Arrays.stream(bits).mapToDouble(meaning).toArray());
        }
        return new BufferedImage(model, raster, model.isAlphaPremultiplied(), null);
    }

    int width() {
        return image.getWidth();
    }

    int count() {
        return image.getWidth() * image.getHeight();
    }

    /** Fills four numbers, and returns them. */
    double[] get(int pixel, double[] into) {
        if (!direct) {
            int argb = image.getRGB(pixel % width(), pixel / width());
            for (int c = 0; c <= ALPHA; c++) {
                into[c] = (argb >> (c == ALPHA ? 24 : 16 - 8 * c) & 0xff) / 255.0;
            }
            return into;
        }
        image.getRaster().getPixel(pixel % width(), pixel / width(), samples);
        int colours = model.getNumColorComponents();
        into[ALPHA] = model.hasAlpha() ? samples[colours] / largest : 1;
        double scale = model.isAlphaPremultiplied() && into[ALPHA] > 0 ? largest * into[ALPHA] : largest;
        for (int c = 0; c < CHANNELS; c++) {
            into[c] = inks
                    ? (1 - samples[c] / scale) * (1 - samples[CHANNELS] / scale)
                    : samples[Math.min(c, colours - 1)] / scale;
        }
        return into;
    }
}
