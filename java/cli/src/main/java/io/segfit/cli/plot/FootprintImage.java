package io.segfit.cli.plot;

import static io.segfit.cli.plot.Markup.at;

import io.segfit.Footprint;
import io.segfit.cli.read.image.Levels;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * A footprint's pressures, with its outline, the strip that was averaged and the change points marked.
 *
 * @param sideways whether the direction of travel is left or right
 */
public record FootprintImage(Levels levels, Footprint footprint, double[] changePoints, boolean sideways) {
    /** In the middle of a page. */
    Figure figure(int pageWidth, int side) {
        int height = (int) Math.ceil(rows() * zoom(side));
        double left = (pageWidth - levels.columns() * zoom(side)) / 2;
        return new Figure(
                Markup.svg(pageWidth, height, "<g transform=\"translate(" + at(left) + ")\">" + svg(side) + "</g>"),
                height,
                "Pressure, darker where higher. Dashed: the width and the overall length. Yellow: the strip that was averaged. Red: the change points.");
    }

    private String svg(int side) {
        int columns = levels.columns();
        int rows = rows();
        double zoom = zoom(side);
        int width = (int) Math.ceil(columns * zoom);
        int height = (int) Math.ceil(rows * zoom);
        String edges =
                Arrays.stream(changePoints).mapToObj(x -> path(lineAt(x), zoom)).collect(Collectors.joining());
        return Markup.svg(
                width,
                height,
                "<image width=\"" + width + "\" height=\"" + height
                        + "\" preserveAspectRatio=\"none\" href=\"data:image/png;base64,"
                        + png((int) Math.ceil(1 / zoom), columns, rows) + "\"/>"
                        + "<path class=\"strip\" d=\"" + path(footprint.strip(), zoom) + "Z\"/>"
                        + "<path class=\"crop\" d=\"" + path(footprint.outline(), zoom) + "Z\"/>"
                        + "<path class=\"edge\" d=\"" + edges + "\"/>");
    }

    private int rows() {
        return levels.values().length / levels.columns();
    }

    private double zoom(int side) {
        return (double) side / Math.max(levels.columns(), rows());
    }

    /** The outline's first side, moved along the patch to an x of the curve. */
    private double[] lineAt(double x) {
        double[] corners = footprint.outline();
        double[] travel = {corners[4] - corners[2], corners[5] - corners[3]};
        int axis = sideways ? 0 : 1;
        double share = (footprint.toPixels(x) - (corners[axis] + corners[2 + axis]) / 2) / travel[axis];
        return IntStream.range(0, 4)
                .mapToDouble(i -> corners[i] + share * travel[i % 2])
                .toArray();
    }

    private static String path(double[] points, double zoom) {
        return Arrays.stream(points).mapToObj(value -> at(value * zoom)).collect(Collectors.joining(" ", "M", ""));
    }

    /** Dark on white, with each pixel the mean of a square of the original's. */
    private String png(int square, int columns, int rows) {
        int width = (columns - 1) / square + 1;
        double[] sums = new double[width * ((rows - 1) / square + 1)];
        double highest = Double.MIN_NORMAL;
        for (int i = 0; i < levels.values().length; i++) {
            int at = i / columns / square * width + i % columns / square;
            sums[at] += Float.isNaN(levels.values()[i]) ? 0 : Math.abs(levels.values()[i] - footprint.background());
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
