package io.segfit.cli.plot;

import static io.segfit.cli.plot.Markup.at;

import io.segfit.cli.read.image.Levels;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * A footprint's pressures, with its crop and its edges marked.
 *
 * @param crop left, top, width and height
 * @param edges the rows of the change points, or their columns if the slices are upright; in pixels
 */
public record FootprintImage(Levels levels, double background, int[] crop, double[] edges, boolean upright) {
    String svg(int side) {
        int columns = levels.columns();
        int rows = levels.values().length / columns;
        double zoom = (double) side / Math.max(columns, rows);
        int width = (int) Math.ceil(columns * zoom);
        int height = (int) Math.ceil(rows * zoom);
        StringBuilder marks = new StringBuilder();
        for (double edge : edges) {
            marks.append(upright ? "M" + at(edge * zoom) + " 0V" + height : "M0 " + at(edge * zoom) + "H" + width);
        }
        return Markup.svg(
                width,
                height,
                "<image width=\"" + width + "\" height=\"" + height
                        + "\" preserveAspectRatio=\"none\" href=\"data:image/png;base64,"
                        + png((int) Math.ceil(1 / zoom), columns, rows) + "\"/>"
                        + "<rect class=\"crop\" x=\"" + at(crop[0] * zoom) + "\" y=\"" + at(crop[1] * zoom)
                        + "\" width=\"" + at(crop[2] * zoom) + "\" height=\"" + at(crop[3] * zoom) + "\"/>"
                        + "<path class=\"edge\" d=\"" + marks + "\"/>");
    }

    /** Dark on white, with each pixel the mean of a square of the original's. */
    private String png(int square, int columns, int rows) {
        int width = (columns - 1) / square + 1;
        double[] sums = new double[width * ((rows - 1) / square + 1)];
        double highest = Double.MIN_NORMAL;
        for (int i = 0; i < levels.values().length; i++) {
            int at = i / columns / square * width + i % columns / square;
            sums[at] += Float.isNaN(levels.values()[i]) ? 0 : Math.abs(levels.values()[i] - background);
            highest = Math.max(highest, sums[at]);
        }
        BufferedImage image = new BufferedImage(width, sums.length / width, BufferedImage.TYPE_BYTE_GRAY);
        for (int i = 0; i < sums.length; i++) {
            image.getRaster().setSample(i % width, i / width, 0, 255 - 235 * sums[i] / highest);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (var out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }
}
