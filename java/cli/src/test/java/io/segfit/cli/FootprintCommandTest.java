package io.segfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FootprintCommandTest {
    private static final int COLUMNS = 120;
    private static final int ROWS = 200;

    @TempDir
    Path folder;

    /** Three ribs, 80 pixels across, with a plateau from row 50 to row 150; and a speck in the corner. */
    private static double pressure(int column, int row) {
        if (column >= 3 && column < 6 && row >= 4 && row < 7) {
            return 0.9;
        }
        boolean onRib = column >= 20 && column < 100 && (column - 20) % 28 < 24;
        double ramp = Math.max(0, Math.min(1, Math.min(row - 25, 175 - row) / 25.0));
        return onRib ? ramp * (0.7 + 0.03 * Math.sin(row * row * 0.37)) : 0;
    }

    private static int grey(double level) {
        return new Color((float) level, (float) level, (float) level).getRGB();
    }

    private static int jet(double level) {
        float[] rgb = new float[3];
        for (int c = 0; c < 3; c++) {
            rgb[c] = (float) Math.max(0, Math.min(1, 1.5 - Math.abs(4 * level - 3 + c)));
        }
        return new Color(rgb[0], rgb[1], rgb[2]).getRGB();
    }

    @Test
    void everyKindOfImageGivesTheSameFootprint() throws IOException {
        BufferedImage deep = new BufferedImage(COLUMNS, ROWS, BufferedImage.TYPE_USHORT_GRAY);
        IntStream.range(0, COLUMNS * ROWS)
                .forEach(i -> deep.getRaster()
                        .setSample(i % COLUMNS, i / COLUMNS, 0, 200 * pressure(i % COLUMNS, i / COLUMNS)));

        Run run = Run.of(
                "footprint",
                "--format",
                "csv",
                "--pixel-size",
                0.5,
                image("dark.png", false, FootprintCommandTest::grey),
                image("light.bmp", false, p -> grey(1 - p)),
                image("lossy.jpg", false, p -> grey(1 - p)),
                image("red.tiff", false, p -> new Color(1, (float) (1 - p), (float) (1 - p)).getRGB()),
                image("ink.png", true, p -> (int) (255 * p) << 24),
                image("cut-light.png", true, p -> p == 0 ? 0 : grey(1 - p)),
                image("cut-dark.png", true, p -> p == 0 ? 0 : grey(p)),
                write("deep.png", deep),
                write("deep.tiff", deep),
                Files.writeString(folder.resolve("grid.csv"), grid("")));
        assertThat(run.rows()).hasSize(10).allSatisfy(row -> assertMeasures(row, 50, 40));
    }

    @Test
    void aPipedGridMayBeLongerThanWhatIsKeptOfAStream() {
        String grid = grid(" ".repeat(400));
        assertThat(grid.length()).isGreaterThan(8 << 20);
        assertMeasures(
                Run.withInput(grid, "footprint", "-", "--format", "csv").rows().get(0), 100, 80);
    }

    @Test
    void slicesAndDirectionsKeepTheLength() throws IOException {
        Path image = image("a.png", false, FootprintCommandTest::grey);
        Path curve = folder.resolve("curve.csv");
        assertMeasures(
                Run.of(
                                "footprint",
                                image,
                                "--format",
                                "csv",
                                "--direction",
                                "up",
                                "--dpi",
                                2,
                                "--full-scale",
                                1000,
                                "--slice",
                                0.75,
                                "--curve",
                                curve)
                        .rows()
                        .get(0),
                50,
                40);
        assertThat(new Run(0, Files.readString(curve), "")
                        .column("y").stream()
                                .mapToDouble(Double::parseDouble)
                                .max()
                                .orElseThrow())
                .isBetween(700.0, 740.0);
        assertThat(Run.of("footprint", image, "--format", "csv", "--direction", "left", "--average", "width")
                        .column("width"))
                .containsExactly("149.0");
    }

    @Test
    void falseColourNeedsItsScale() throws IOException {
        Path onBlue = image("blue.png", false, FootprintCommandTest::jet);
        Path onPaper = image("paper.png", false, p -> p == 0 ? -1 : jet(p));
        assertThat(Run.of("footprint", onBlue, onPaper, "--format", "csv").column("status"))
                .containsOnly("false_colour");
        assertThat(Run.of("footprint", onBlue, onPaper, "--format", "csv", "--colour-scale", "jet")
                        .rows())
                .allSatisfy(row -> assertMeasures(row, 100, 80));
    }

    @Test
    void badImagesGetAStatusAndTheOthersAreDone() throws IOException {
        byte[] huge = Files.readAllBytes(image("huge.png", false, FootprintCommandTest::grey));
        ByteBuffer.wrap(huge).putInt(16, 25_000).putInt(20, 25_000);
        Run run = Run.of(
                "footprint",
                "--format",
                "csv",
                image("blank.png", false, p -> -1),
                cut("cut.png"),
                cut("cut.jpg"),
                Files.write(folder.resolve("huge.png"), huge),
                image("good.png", false, FootprintCommandTest::grey));
        assertThat(run.status()).isEqualTo(3);
        assertThat(run.column("status")).containsExactly("blank", "unreadable", "unreadable", "too_large", "ok");
    }

    private static void assertMeasures(Map<String, String> row, double length, double width) {
        assertThat(row.get("status")).as(row.toString()).isEqualTo("ok");
        assertThat(Double.parseDouble(row.get("length"))).as(row.get("id")).isCloseTo(length, within(0.02 * length));
        assertThat(Double.parseDouble(row.get("width"))).as(row.get("id")).isCloseTo(width, within(0.04 * width));
    }

    private static String grid(String padding) {
        return IntStream.range(0, ROWS)
                .mapToObj(row -> IntStream.range(0, COLUMNS)
                        .mapToObj(column -> 30 * pressure(column, row) + padding)
                        .collect(Collectors.joining(";")))
                .collect(Collectors.joining("\n"));
    }

    private Path cut(String name) throws IOException {
        byte[] whole = Files.readAllBytes(image(name, false, FootprintCommandTest::grey));
        return Files.write(folder.resolve(name), Arrays.copyOf(whole, whole.length * 2 / 3));
    }

    private Path image(String name, boolean alpha, DoubleToIntFunction colour) throws IOException {
        BufferedImage image =
                new BufferedImage(COLUMNS, ROWS, alpha ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB);
        IntStream.range(0, COLUMNS * ROWS)
                .forEach(i ->
                        image.setRGB(i % COLUMNS, i / COLUMNS, colour.applyAsInt(pressure(i % COLUMNS, i / COLUMNS))));
        return write(name, image);
    }

    private Path write(String name, BufferedImage image) throws IOException {
        assertThat(ImageIO.write(
                        image,
                        name.substring(name.indexOf('.') + 1),
                        folder.resolve(name).toFile()))
                .isTrue();
        return folder.resolve(name);
    }
}
