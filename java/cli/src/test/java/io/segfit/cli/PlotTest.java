package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.segfit.Curve;
import io.segfit.Fit;
import io.segfit.Fitter;
import io.segfit.Interval;
import io.segfit.Intervals;
import io.segfit.Model;
import io.segfit.Piece;
import io.segfit.Simulation;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads a plot as the eye does, by its ticks, and holds what it shows to the library's fit. */
class PlotTest {
    /** Coordinates are rounded to a tenth of a pixel, and so are the ticks that they are read by. */
    private static final double PIXELS = 0.2;

    private String svg = "";

    @Test
    void thinningKeepsASpikeThatASlopeWouldHide(@TempDir Path folder) throws IOException {
        StringBuilder ramp = new StringBuilder("x,y\n");
        for (int i = 0; i < 20_000; i++) {
            ramp.append(i + "," + (i + (i % 2) * 0.1 + (i == 10_099 ? 50 : 0)) + "\n");
        }
        Path report = folder.resolve("ramp.html");
        Run.withInput(ramp.toString(), "fit", "-", "--segments", "L", "--report", report);
        svg = Files.readString(report).replaceFirst("(?s).*>Residuals<", "");
        double[] up = scale(paths("grid"), 1, "tick end");
        double[] dots = paths("dots \\w+").get(0);
        assertAt(
                IntStream.range(0, dots.length / 3)
                        .mapToDouble(i -> dots[3 * i + 1])
                        .min()
                        .orElseThrow(),
                up,
                50.05);
    }

    @Test
    void aPngHasEachPieceInItsPlaceAndColour(@TempDir Path folder) throws IOException {
        Path plot = folder.resolve("plot.PNG");
        assertThat(Run.withInput(Run.of("simulate").out(), "fit", "-", "--plot", plot)
                        .status())
                .isZero();
        BufferedImage image = ImageIO.read(plot.toFile());
        int width = image.getWidth();
        int[] pixels = image.getRGB(0, 0, width, image.getHeight(), null, 0, width);
        assertThat(IntStream.of(0xff0072b2, 0xffd55e00, 0xff009e73)
                        .mapToDouble(colour -> IntStream.range(0, pixels.length)
                                .filter(i -> pixels[i] == colour)
                                .mapToDouble(i -> (double) (i % width) / width)
                                .average()
                                .orElseThrow())
                        .toArray())
                .containsExactly(new double[] {0.15, 0.52, 0.89}, within(0.05));
    }

    @Test
    void pointsPiecesBandsChangePointsAndIntervalsLieWhereTheFitHasThem(@TempDir Path folder) throws IOException {
        Path plot = folder.resolve("plot.svg");
        Run.withInput(
                Run.of("simulate").out(), "fit", "-", "--segments", "LQL", "--intervals", "profile", "--plot", plot);
        svg = Files.readString(plot);
        double[] x = Simulation.trapezoid().x(120);
        Curve curve = Curve.of(x, Simulation.trapezoid().y(x, 1, 0));
        double[] across = scale(paths("axis"), 0, "tick middle");
        double[] up = scale(paths("grid"), 1, "tick end");
        try (Fitter fitter = Fitter.create()) {
            Fit fit = fitter.fit(Model.of("LQL"), curve);
            double[] dots = paths("dots \\w+").get(0);
            assertThat(dots).hasSize(3 * x.length);
            for (int i = 0; i < x.length; i++) {
                assertAt(dots[3 * i], across, x[i]);
                assertAt(dots[3 * i + 1], up, curve.y(i));
            }
            for (int s = 0; s < 3; s++) {
                Piece piece = fit.pieces().get(s);
                double[] line = paths("line c" + s).get(0);
                double[] band = paths("band c" + s).get(0);
                for (int i = 0; i < line.length; i += 2) {
                    double at = piece.from() + (piece.to() - piece.from()) * i / (line.length - 2);
                    assertAt(line[i], across, at);
                    assertAt(line[i + 1], up, piece.predict(at));
                    assertAt(band[i + 1], up, piece.predict(at) + 2 * Math.sqrt(piece.variance()));
                }
            }
            List<Interval> intervals =
                    Intervals.profile().around(fitter, fit, curve).changePoints();
            for (int c = 0; c < 2; c++) {
                assertAt(paths("rule").get(c)[0], across, fit.changePoints()[c]);
                assertAt(paths("span").get(c)[0], across, intervals.get(c).lower());
                assertAt(paths("span").get(c)[2], across, intervals.get(c).upper());
            }
        }
    }

    private static void assertAt(double pixel, double[] scale, double value) {
        assertThat(pixel).isCloseTo(scale[0] + scale[1] * value, within(PIXELS));
    }

    /** The pixel of zero and the pixels to a unit, from the first and the last tick. */
    private double[] scale(List<double[]> marks, int coordinate, String labels) {
        List<Double> values = find("class=\"" + labels + "\"[^>]*>([^<]*)")
                .map(Double::valueOf)
                .toList();
        int last = values.size() - 1;
        double slope = (marks.get(last)[coordinate] - marks.get(0)[coordinate]) / (values.get(last) - values.get(0));
        return new double[] {marks.get(0)[coordinate] - slope * values.get(0), slope};
    }

    /** The numbers of each path in a style. */
    private List<double[]> paths(String style) {
        return find("class=\"" + style + "\" d=\"M([^\"]*)")
                .map(steps -> Stream.of(steps.split("[A-Za-z ]"))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    private Stream<String> find(String pattern) {
        return Pattern.compile(pattern).matcher(svg).results().map(match -> match.group(1));
    }
}
