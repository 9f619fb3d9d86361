package io.segfit.cli;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.util.Random;
import javax.imageio.ImageIO;

/**
 * A tire's footprint whose figures are known, in millimetres. As a program, it draws the manual's example into the
 * file that it is given.
 *
 * @param ramp the distance over which the pressure rises at each end
 * @param squareness the power of the outline's superellipse, which is 2 for an ellipse
 * @param skew in degrees, clockwise
 */
record DrawnTire(double overallLength, double width, double ramp, double squareness, double skew, Pattern pattern) {
    static final DrawnTire EXAMPLE = new DrawnTire(180, 150, 18, 6, 4, Pattern.BLOCKS);
    static final double PAPER = 245;
    static final double INK = 170;

    /** Where a tread has grooves. */
    enum Pattern {
        SLICK,
        RIBS,
        BLOCKS,
        BARS,
        SIPES,
        LUGS,
        CHANNEL;

        boolean isGroove(double across, double along, double width) {
            double aside = Math.abs(across);
            boolean betweenRibs = Math.abs(aside - 0.1 * width) < 3 || Math.abs(aside - 0.3 * width) < 3;
            long rib = Math.round(5 * across / width);
            return switch (this) {
                case SLICK -> false;
                case RIBS -> betweenRibs;
                case BLOCKS -> betweenRibs || recurs(along + 0.4 * across + 11 * rib, 27, 3.5);
                case BARS -> betweenRibs || recurs(along + 7, 29, 4.5);
                case SIPES -> betweenRibs || recurs(along + 0.2 * across + 3 * rib, 7, 0.8);
                case LUGS -> recurs(along + 0.8 * aside + (across > 0 ? 18 : 0), 36, 13);
                case CHANNEL -> aside < 0.13 * width || recurs(along + 0.5 * aside, 25, 4);
            };
        }

        private static boolean recurs(double place, double pitch, double width) {
            return place - pitch * Math.floor(place / pitch) < width;
        }
    }

    /** Pressures from 0 to about 1, by the distances to the right of a picture's middle and below it. */
    interface Scene {
        double pressure(double x, double y);

        /** Grey levels of a square picture. Each pixel is the mean of 16 places, with grain in the ink and the paper. */
        default float[] levels(double side, double pixelWidth, double pixelHeight, double noise, Random random) {
            int columns = (int) (side / pixelWidth);
            float[] levels = new float[columns * (int) (side / pixelHeight)];
            for (int i = 0; i < levels.length; i++) {
                int row = i / columns;
                double sum = 0;
                for (double down = 0.125; down < 1; down += 0.25) {
                    for (double right = 0.125; right < 1; right += 0.25) {
                        sum += pressure(
                                (i % columns + right) * pixelWidth - side / 2, (row + down) * pixelHeight - side / 2);
                    }
                }
                double ink = INK * sum / 16 * (1 + 0.05 * random.nextGaussian());
                levels[i] = (float) (PAPER - ink + noise * random.nextGaussian());
            }
            return levels;
        }
    }

    public static void main(String[] arguments) throws IOException {
        ImageIO.write(example(), "png", new File(arguments[0]));
    }

    /** At half a millimetre to the pixel. */
    static BufferedImage example() {
        float[] levels = EXAMPLE.scene().levels(220, 0.5, 0.5, 2, new Random(1));
        BufferedImage image = new BufferedImage(440, 440, BufferedImage.TYPE_BYTE_GRAY);
        image.getRaster().setPixels(0, 0, 440, 440, levels);
        return image;
    }

    /** Between the ramps, on the centre line. */
    double length() {
        return overallLength - 2 * ramp;
    }

    double contactArea() {
        Scene scene = scene();
        Random random = new Random(0);
        int reach = (int) Math.hypot(overallLength, width) / 2;
        int area = 0;
        for (int x = -reach; x <= reach; x++) {
            for (int y = -reach; y <= reach; y++) {
                area += scene.pressure(x + random.nextDouble(), y + random.nextDouble()) > 0 ? 1 : 0;
            }
        }
        return area;
    }

    Scene scene() {
        double cos = StrictMath.cos(Math.toRadians(skew));
        double sin = StrictMath.sin(Math.toRadians(skew));
        return (x, y) -> pressure(x * cos + y * sin, y * cos - x * sin);
    }

    private double pressure(double across, double along) {
        double aside = Math.abs(2 * across / width);
        if (aside >= 1 || Math.abs(along) >= overallLength / 2 || pattern.isGroove(across, along, width)) {
            return 0;
        }
        double end = overallLength / 2 * Math.pow(1 - Math.pow(aside, squareness), 1 / squareness);
        return Math.max(0, Math.min(1, (end - Math.abs(along)) / ramp));
    }
}
