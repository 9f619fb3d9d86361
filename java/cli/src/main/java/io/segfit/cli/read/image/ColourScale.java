package io.segfit.cli.read.image;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Evenly spaced colours from no pressure to full scale, with straight blends between them. */
public final class ColourScale {
    private static final Map<String, String> NAMED = Map.of(
            "jet", "000080,0000ff,0080ff,00ffff,80ff80,ffff00,ff8000,ff0000,800000",
            "hot", "000000,550000,aa0000,ff0000,ff5500,ffaa00,ffff00,ffff80,ffffff",
            "grey", "000000,ffffff",
            "gray", "000000,ffffff");

    private final double[][] colours;

    private ColourScale(double[][] colours) {
        this.colours = colours;
    }

    /** Where on the scale a colour lies, from 0 to 1, and how far off it. */
    record Match(double level, double distance) {}

    public static ColourScale parse(String text) {
        String list = NAMED.getOrDefault(text.toLowerCase(Locale.ROOT), text)
                .replace("#", "")
                .replace(" ", "");
        if (!list.matches("\\p{XDigit}{6}(,\\p{XDigit}{6}){1,255}")) {
            throw new IllegalArgumentException(
                    "give jet, hot, grey, or two or more colours such as #000080,#ff0000, not '" + text + "'");
        }
        return new ColourScale(Arrays.stream(list.split(",", -1))
                .map(hex -> IntStream.of(16, 8, 0)
                        .mapToDouble(shift -> (Integer.parseInt(hex, 16) >> shift & 0xff) / 255.0)
                        .toArray())
                .toArray(double[][]::new));
    }

    /** Whether the scale only says to read brightness. */
    boolean isGrey() {
        return Arrays.deepEquals(colours, parse("grey").colours);
    }

    Match match(double[] colour) {
        double level = 0;
        double nearest = Double.POSITIVE_INFINITY;
        for (int i = 0; i + 1 < colours.length; i++) {
            double along = 0;
            double length = Double.MIN_NORMAL;
            for (int c = 0; c < Pixels.CHANNELS; c++) {
                double rise = colours[i + 1][c] - colours[i][c];
                along += (colour[c] - colours[i][c]) * rise;
                length += rise * rise;
            }
            double share = Math.max(0, Math.min(1, along / length));
            double squared = 0;
            for (int c = 0; c < Pixels.CHANNELS; c++) {
                double miss = colour[c] - colours[i][c] - share * (colours[i + 1][c] - colours[i][c]);
                squared += miss * miss;
            }
            if (squared < nearest) {
                nearest = squared;
                level = (i + share) / (colours.length - 1);
            }
        }
        return new Match(level, Math.sqrt(nearest));
    }
}
